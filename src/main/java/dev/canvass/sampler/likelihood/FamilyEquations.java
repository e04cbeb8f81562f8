package dev.canvass.sampler.likelihood;

import dev.canvass.family.Family;
import dev.canvass.family.FamilyRows;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.gaussian.Effects;
import dev.canvass.sampler.gaussian.GaussianBlock;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.Arrays;
import java.util.List;

/**
 * The equations of one chain's families: their exact likelihood, and its {@link
 * NormalApproximation}.
 */
public final class FamilyEquations {
  private static final int MOST_ITERATIONS = 40;

  /**
   * Newton's method stops at a step in eta of this size, since the next would be about its square.
   */
  private static final double TOLERANCE = 0.02;

  /** Newton's method overshoots where the weights are tiny, so no eta moves further in a step. */
  private static final double LONGEST_STEP = 2;

  final CellLikelihood[] likelihoods;
  final NormalApproximation[] approximations;
  final GaussianBlock block;
  final Tracked<double[]> coefficients;
  final Effects effects;
  private final BlockVector unknowns;

  /** It advances with the families' parameters and the values. */
  private final Revision revision = new Revision();

  private final Derived evaluation;

  public FamilyEquations(
      Sample sample,
      PatternUnits[] patterns,
      WorkingResponses responses,
      RowWeights weights,
      GaussianBlock block,
      Tracked<double[]> coefficients,
      Effects effects) {
    this.likelihoods =
        Arrays.stream(sample.layout().firstEquations())
            .filter(
                equation ->
                    !sample.layout().hasResidual(sample.layout().responseOfEquation(equation)))
            .mapToObj(
                equation ->
                    new CellLikelihood(
                        sample, sample.layout().outcomeOf(equation), patterns, responses))
            .toArray(CellLikelihood[]::new);
    this.approximations =
        Arrays.stream(likelihoods)
            .map(cells -> new NormalApproximation(cells, responses, weights))
            .toArray(NormalApproximation[]::new);
    this.block = block;
    this.coefficients = coefficients;
    this.effects = effects;
    this.unknowns = new BlockVector(coefficients.get(), effects.get());
    this.evaluation =
        new Derived(this::evaluate, coefficients.revision, effects.revision, revision);
  }

  public List<CellLikelihood> all() {
    return List.of(likelihoods);
  }

  /** One of the family's parameters in the equation of a first predictor. */
  public double parameter(int equation, int index) {
    return of(equation).parameters[index];
  }

  public void setParameter(int equation, int index, double value) {
    revision.advance();
    of(equation).parameters[index] = value;
  }

  /** Replaces the values of an equation's cells. */
  public void setValues(int equation, double[] y) {
    revision.advance();
    System.arraycopy(y, 0, of(equation).y, 0, y.length);
  }

  /** An equation's cells at the chain's unknowns, to read. */
  public FamilyRows rows(int equation) {
    refresh();
    return of(equation).current.rows;
  }

  /** Has later searches for the mode start each further predictor at its present mean. */
  public void startFromHere() {
    refresh();
    for (CellLikelihood cells : likelihoods) {
      Arrays.setAll(cells.furtherStarts, k -> Moments.mean(cells.current.eta[k]));
    }
  }

  /**
   * Approximates each cell about its own value, as glm() starts, with further predictors at their
   * starts.
   */
  public void approximateAtValues() {
    for (int i = 0; i < likelihoods.length; i++) {
      CellLikelihood cells = likelihoods[i];
      Family family = cells.family;
      for (int k = 1; k < cells.equations.length; k++) {
        Arrays.fill(cells.proposed.eta[k], cells.furtherStarts[k]);
      }
      Arrays.setAll(
          cells.proposed.eta[0],
          cell -> family.link().of(cells.y[cell], cells.units.cells.n()[cell], family.support()));
      approximateAtProposal(i);
    }
  }

  /**
   * A further predictor has no value of its own to start near, and may have no curvature where it
   * starts. Its weights are raised until no cell asks for more than a unit step.
   */
  private void approximateAtProposal(int i) {
    CellLikelihood.Point point = likelihoods[i].proposed;
    likelihoods[i].differentiate(point, false);
    for (int k = 1; k < point.weight.length; k++) {
      double[] weight = point.weight[k];
      double[] score = point.score[k];
      Arrays.setAll(weight, cell -> Math.max(weight[cell], Math.abs(score[cell])));
    }
    approximations[i].set(point);
  }

  /**
   * Moves the coefficients and effects to their mode given the rest, by iteratively reweighted
   * least squares, and leaves Laplace's approximation there.
   */
  public void moveToMode() {
    approximateAtValues();
    double longest = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS && longest > TOLERANCE; iteration++) {
      block.integrateEffects();
      block.mean(edit());
      longest = 0;
      for (int i = 0; i < likelihoods.length; i++) {
        CellLikelihood.Point point = likelihoods[i].proposed;
        likelihoods[i].predict(unknowns, point.eta);
        for (int k = 0; k < point.eta.length; k++) {
          longest =
              Math.max(
                  longest,
                  shorten(approximations[i].centre.eta[k], point.eta[k], likelihoods[i].scales[k]));
        }
        approximateAtProposal(i);
      }
    }
  }

  /** What the exact log likelihood has beyond its approximation, at the chain's unknowns. */
  public double remainder() {
    refresh();
    return remainder(false);
  }

  /** The same at others, which it can then {@link #accept}. */
  public double remainderAt(BlockVector proposal) {
    for (CellLikelihood cells : likelihoods) {
      cells.predict(proposal, cells.proposed.eta);
      cells.differentiate(cells.proposed, true);
    }
    return remainder(true);
  }

  /** Moves to the unknowns of the proposed points. */
  public void accept(BlockVector proposal) {
    edit().set(proposal);
    for (CellLikelihood cells : likelihoods) {
      cells.acceptProposal();
    }
    markCurrent();
  }

  double remainder(boolean proposed) {
    double sum = 0;
    for (int i = 0; i < likelihoods.length; i++) {
      sum +=
          approximations[i].remainder(proposed ? likelihoods[i].proposed : likelihoods[i].current);
    }
    return sum;
  }

  CellLikelihood of(int equation) {
    int i = 0;
    while (likelihoods[i].equations[0] != equation) {
      i++;
    }
    return likelihoods[i];
  }

  /** The coefficients and the effects, to read. */
  public BlockVector read() {
    effects.get();
    return unknowns;
  }

  BlockVector edit() {
    coefficients.edit();
    effects.edit();
    return unknowns;
  }

  /** Brings each likelihood's current point up to date. */
  void refresh() {
    evaluation.refresh();
  }

  /** For an update that has changed the unknowns and the current points alike. */
  void markCurrent() {
    evaluation.markCurrent();
  }

  /** Computes the current points afresh, without the rounding that updates have added to them. */
  void evaluate() {
    for (CellLikelihood cells : likelihoods) {
      cells.predict(read(), cells.current.eta);
      cells.differentiate(cells.current, true);
    }
  }

  /** Returns the longest step before it was shortened, in units of the scale. */
  private static double shorten(double[] from, double[] to, double scale) {
    double longest = 0;
    for (int i = 0; i < to.length; i++) {
      double step = (to[i] - from[i]) / scale;
      longest = Math.max(longest, Math.abs(step));
      to[i] = from[i] + scale * Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
    }
    return longest;
  }
}
