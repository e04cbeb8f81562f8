package dev.canvass.design.weighting;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the unweighted posterior says of one equation's rows: the moments of each of {@link
 * EquationDraws its stages}, and the expected response at each. Arrays run over those rows.
 */
final class FittedRows {
  /** With this many draws, a mean's Monte Carlo error is a thirtieth of the posterior sd. */
  private static final int MOST_DRAWS = 1000;

  final EquationDraws draws;
  final int size;
  final int lastStage;

  /** {@code [stage][row]}. */
  final double[][] mean;

  final double[][] variance;

  /** {@code [grouping][row]}: the posterior variance of the row's own effect. */
  final double[][] effectVariance;

  /** {@code [grouping][row]}: the variance of a new level's effect. */
  final double[][] newVariance;

  final double[] elsewhere;
  final double[] units;
  final boolean[] observed;

  /** A normal row's variance about its predictor. */
  final double[] unitVariance;

  /**
   * The response, which {@link MissingItems} completes. It is 0 for a normal response, whose stages
   * have it subtracted already.
   */
  final double[] y;

  private final @Nullable Family family;

  /** The posterior medians of the family's own parameters. */
  private final double[] parameters;

  FittedRows(Posterior posterior, EquationDraws draws, int groupings) {
    Sample sample = posterior.sample();
    this.draws = draws;
    this.size = draws.rows.length;
    this.lastStage = groupings;

    this.mean = new double[groupings + 1][size];
    this.variance = new double[groupings + 1][size];
    this.effectVariance = new double[groupings][size];
    this.newVariance = new double[groupings][size];
    this.elsewhere = new double[size];
    this.unitVariance = new double[size];
    this.observed = new boolean[size];
    this.units = new double[size];
    this.y = new double[size];
    this.family = sample.layout().families().get(draws.response);
    this.parameters =
        Arrays.stream(posterior.places().familyParameters(draws.equation))
            .mapToDouble(posterior::median)
            .toArray();
    for (int i = 0; i < size; i++) {
      int row = draws.rows[i];
      observed[i] = sample.isObserved(draws.response, row);
      units[i] = observed[i] ? sample.trials(draws.response, row) : sample.unitsIn(row);
      y[i] = draws.followsFamily && observed[i] ? sample.y()[draws.response][row] : 0;
    }
    int[] used = used(posterior);
    Arrays.stream(used).forEach(draw -> add(posterior, draw, 1.0 / used.length));
    for (int stage = 0; stage <= lastStage; stage++) {
      for (int i = 0; i < size; i++) {
        variance[stage][i] = Math.max(0, variance[stage][i] - mean[stage][i] * mean[stage][i]);
        if (stage > 0) {
          effectVariance[stage - 1][i] =
              Math.max(0, effectVariance[stage - 1][i] - Math.pow(effect(stage - 1, i), 2));
        }
      }
    }
  }

  /** The draws that moments are taken from. */
  static int[] used(Posterior posterior) {
    int count = Math.min(MOST_DRAWS, posterior.draws());
    return IntStream.range(0, count)
        .map(i -> (int) ((long) i * posterior.draws() / count))
        .toArray();
  }

  /** The posterior mean of a row's effect in a grouping. */
  double effect(int grouping, int i) {
    return mean[grouping + 1][i] - mean[grouping][i];
  }

  /** Returns E y at a stage, after its predictor gains a shift and further variance. */
  double expected(int stage, int i, double shift, double moreVariance) {
    double eta = mean[stage][i] + shift;
    return family == null
        ? eta
        : family.moments(Given.of(units[i], eta, parameters), variance[stage][i] + moreVariance)[0];
  }

  /** The derivative of {@link #expected} with respect to the shift. */
  double slope(int stage, int i, double shift, double moreVariance) {
    double step = 1e-3;
    return family == null
        ? 1
        : (expected(stage, i, shift + step, moreVariance)
                - expected(stage, i, shift - step, moreVariance))
            / (2 * step);
  }

  /** The variance of y about the row's own predictor, with a shift. */
  double responseVariance(int i, double shift) {
    return family == null
        ? unitVariance[i]
        : family.variance(Given.of(units[i], mean[lastStage][i] + shift, parameters));
  }

  private void add(Posterior posterior, int draw, double share) {
    EquationDraws.At at = draws.at(draw);
    Vectors.addScaled(elsewhere, share, at.elsewhere(), size);
    for (int stage = 0; stage <= lastStage; stage++) {
      double[] eta = at.eta()[stage];
      for (int i = 0; i < size; i++) {
        mean[stage][i] += share * eta[i];
        variance[stage][i] += share * eta[i] * eta[i];
        if (stage > 0) {
          double effect = eta[i] - at.eta()[stage - 1][i];
          effectVariance[stage - 1][i] += share * effect * effect;
          newVariance[stage - 1][i] += share * at.variances()[stage - 1][i];
        }
      }
    }
    if (family == null) {
      double sigma = share * Math.exp(draws.logVariance(draw));
      double[] h = posterior.sample().spread().varies() ? posterior.spreads(draw) : new double[0];
      for (int i = 0; i < size; i++) {
        unitVariance[i] += h.length > 0 ? sigma * h[draws.rows[i]] : sigma;
      }
    }
  }
}
