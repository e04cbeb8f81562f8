package dev.canvass.sampler.gaussian;

import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.EffectRegression;
import dev.canvass.sampler.covariance.Rectangle;
import dev.canvass.sampler.covariance.RowMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a term nested in another can make up for a change in the outer one's effects, so that no
 * linear predictor moves. Where the data pin the sum of the two down, only this lets an outer
 * standard deviation near zero mix.
 *
 * <p>Within inner level k an outer column is m_k times an inner one. If its effect gains a, the
 * inner effect loses m_k a, and what resists that is the inner effects' prior.
 *
 * @param parent each inner level's outer level
 * @param innerEffect for each outer effect, the inner one that can make up for it, or -1
 * @param multipliers m, for each outer effect that has one
 */
public record Exchange(
    int outer, int inner, int[] parent, int[] innerEffect, double[][] multipliers) {
  private static final double ROUNDING = 1e-12;

  /** One for each pair of terms that allows it. */
  public static List<Exchange> all(Sample sample) {
    List<Exchange> found = new ArrayList<>();
    List<RandomTerm> terms = sample.terms();
    for (int outer = 0; outer < terms.size(); outer++) {
      for (int inner = 0; inner < terms.size(); inner++) {
        if (inner != outer
            && terms.get(inner).isNestedIn(terms.get(outer))
            && terms.get(inner).structure().isIndependent()) {
          found.add(between(sample, outer, inner));
        }
      }
    }
    return found.stream().filter(exchange -> exchange.outerEffects().length > 0).toList();
  }

  /** Those that can be made up for. */
  public int[] outerEffects() {
    return IntStream.range(0, innerEffect.length).filter(i -> innerEffect[i] >= 0).toArray();
  }

  /** One chain's regression, for maps of one row. */
  public EffectRegression regression(Effects effects, CovarianceParameter innerDelta) {
    return new Regression(this, effects, innerDelta);
  }

  private static Exchange between(Sample sample, int outer, int inner) {
    Layout layout = sample.layout();
    RandomTerm coarse = sample.terms().get(outer);
    RandomTerm fine = sample.terms().get(inner);
    int[] innerEffect = new int[layout.effects(outer)];
    double[][] multipliers = new double[innerEffect.length][0];
    Arrays.fill(innerEffect, -1);
    for (int column = 0; column < layout.width(outer); column++) {
      for (int twin = 0; twin < layout.width(inner) && innerEffect[column] < 0; twin++) {
        double[] m = multipliers(coarse.z()[column], fine.z()[twin], fine);
        for (int equation = 0; m.length > 0 && equation < layout.equations(); equation++) {
          innerEffect[layout.effect(outer, equation, column)] =
              layout.effect(inner, equation, twin);
          multipliers[layout.effect(outer, equation, column)] = m;
        }
      }
    }
    return new Exchange(
        outer,
        inner,
        Arrays.copyOf(Nesting.parents(coarse.level(), fine.level()), fine.count()),
        innerEffect,
        multipliers);
  }

  /** Empty unless the one column is a multiple of the other within each level. */
  private static double[] multipliers(double[] outer, double[] inner, RandomTerm term) {
    double[] m = new double[term.count()];
    for (int row = 0; row < outer.length; row++) {
      if (inner[row] != 0) {
        m[term.level()[row]] = outer[row] / inner[row];
      }
    }
    return IntStream.range(0, outer.length)
            .allMatch(
                row ->
                    Math.abs(outer[row] - m[term.level()[row]] * inner[row])
                        <= ROUNDING * Math.abs(outer[row]))
        ? m
        : new double[0];
  }

  /**
   * With inner effects v, their precision P and the twin j of row r, the gradient in N[r, c] is the
   * sum of m (P v)[j] u[c] over the inner levels, and the curvature that of m^2 P[j, j] u u'.
   */
  private static final class Regression implements EffectRegression {
    private final Exchange exchange;
    private final Effects effects;
    private final CovarianceParameter innerDelta;
    private final double[] pv;
    private final double[] pull;
    private final double[] weight;
    private final double[] scratch;

    Regression(Exchange exchange, Effects effects, CovarianceParameter innerDelta) {
      this.exchange = exchange;
      this.effects = effects;
      this.innerDelta = innerDelta;
      this.pv = new double[exchange.parent.length];
      this.pull = new double[effects.get()[exchange.outer][0].length];
      this.weight = new double[pull.length];
      this.scratch = new double[pull.length];
    }

    @Override
    public void regress(Rectangle entries, double[] precision, double[] gradient) {
      int twin = exchange.innerEffect[entries.firstRow()];
      double[] m = exchange.multipliers[entries.firstRow()];
      double[][] u = effects.get()[exchange.outer];
      double[][] v = effects.get()[exchange.inner];
      CovarianceMatrix delta = innerDelta.current();
      Arrays.fill(pv, 0);
      for (int i = 0; i < v.length; i++) {
        Vectors.addScaled(pv, delta.precision(twin, i), v[i], pv.length);
      }
      Arrays.fill(pull, 0);
      Arrays.fill(weight, 0);
      for (int k = 0; k < pv.length; k++) {
        pull[exchange.parent[k]] += m[k] * pv[k];
        weight[exchange.parent[k]] += m[k] * m[k];
      }
      for (int c = 0; c < entries.columns(); c++) {
        double[] regressor = u[entries.firstColumn() + c];
        gradient[c] += Vectors.dot(pull, regressor, pull.length);
        Vectors.multiply(scratch, weight, regressor, pull.length);
        for (int other = 0; other <= c; other++) {
          precision[c * entries.columns() + other] +=
              delta.precision(twin, twin)
                  * Vectors.dot(scratch, u[entries.firstColumn() + other], pull.length);
        }
      }
    }

    @Override
    public void transform(RowMap map) {
      double[][][] values = effects.edit();
      double[] m = exchange.multipliers[map.firstRow()];
      double[] v = values[exchange.inner][exchange.innerEffect[map.firstRow()]];
      map.increments(values[exchange.outer], scratch);
      Vectors.addScaled(values[exchange.outer][map.firstRow()], 1, scratch, scratch.length);
      for (int k = 0; k < v.length; k++) {
        v[k] -= m[k] * scratch[exchange.parent[k]];
      }
    }
  }
}
