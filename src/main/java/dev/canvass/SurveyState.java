package dev.canvass;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * One chain of the survey model, as a step that {@link Survey#add adds} to the sweep or {@link
 * Survey#replace replaces} a part of it sees it. Only Canvass extends it.
 *
 * <p>Every array that it returns is new, but for {@link #memory}. Unknowns are on the transformed
 * scale, and run by occasion, response and column. Matrices are row-major. The methods for clusters
 * serve a model with one random term.
 */
public abstract class SurveyState {
  protected SurveyState() {}

  /** The responses' names. A response's number is its place in this list. */
  public abstract List<String> responses();

  /** The names of the fixed terms' columns, likewise. */
  public abstract List<String> columns();

  /** The random terms' names, likewise. */
  public abstract List<String> terms();

  /**
   * A response in each fitted row of the sample, on its original scale. It is NaN where missing.
   */
  public abstract double[] values(int response);

  /** One of the {@link #columns} in each of those rows. */
  public abstract double[] covariate(int column);

  /** The number of each row's occasion. */
  public abstract int[] occasionOfRows();

  /** Each row's place among a term's {@link #levelLabels}. */
  public abstract int[] levelOfRows(int term);

  public abstract List<String> levelLabels(int term);

  /** Any parameter, by its name in parameters.csv. */
  public abstract double parameter(String name);

  public abstract void setParameter(String name, double value);

  /** All of beta. */
  public abstract double[] coefficients();

  public abstract void setCoefficients(double[] beta);

  /** One level's effects, in the order of Delta's rows. */
  public abstract double[] effects(int term, int level);

  public abstract void setEffects(int term, int level, double[] values);

  /**
   * The number of a term's levels that have effects: the sampled ones, or all of a structured term.
   */
  public abstract int levels(int term);

  /** A term's Delta. */
  public abstract double[] effectCovariance(int term);

  public abstract void setEffectCovariance(int term, double[] matrix);

  /** The sum of u u' over a term's levels, or U'KU for a structured term. */
  public abstract double[] effectScatter(int term);

  /** The number of sampled clusters. */
  public int clusters() {
    return levels(onlyTerm());
  }

  /** Delta. */
  public double[] clusterCovariance() {
    return effectCovariance(onlyTerm());
  }

  public void setClusterCovariance(double[] matrix) {
    setEffectCovariance(onlyTerm(), matrix);
  }

  /** The sum of u u' over the sampled clusters. */
  public double[] clusterScatter() {
    return effectScatter(onlyTerm());
  }

  /**
   * How many matrices Sigma there are: one for each occasion, or one in all for a panel or where
   * occasions share it.
   */
  public abstract int blocks();

  /** The number of sampled units that share a block's Sigma. */
  public abstract int units(int block);

  /** A block's Sigma. */
  public abstract double[] unitCovariance(int block);

  public abstract void setUnitCovariance(int block, double[] matrix);

  /**
   * The sum of e e' over a block's units, with their missing items drawn given the rest. Under a
   * spread, each e is divided by the root of its h.
   */
  public abstract double[] unitScatter(int block, RandomGenerator random);

  /**
   * This chain's own instance of what a function makes, such as a step's scratch arrays. It is made
   * once for each function object, so keep the function in a field.
   */
  public abstract <T> T workspace(Function<SurveyState, T> maker);

  /**
   * An array that belongs to this chain and a name, for unknowns that a step carries from one sweep
   * to the next. It starts full of NaN, and checkpoints save it.
   */
  public abstract double[] memory(String name, int length);

  private int onlyTerm() {
    if (terms().size() > 1) {
      throw new IllegalStateException(
          "The model has the terms "
              + terms()
              + ". Use levels, effectCovariance, setEffectCovariance and effectScatter, which take"
              + " a term's number.");
    }
    return 0;
  }
}
