package dev.canvass.check.prediction;

import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * Leaves out an outlier that decides the variance v of its level of the spread. Given v its
 * importance weights are too uneven, so v is integrated out in place of the effects. The unit's m
 * residuals then follow Student's t:
 *
 * <pre>
 * p(e | others) = c |P|^(1/2) Gamma(A + m/2) / Gamma(A) B^A / (B + e'P e / 2)^(A + m/2)
 * </pre>
 *
 * <p>P is their precision at v = 1, and given the level's other units v is inverse-gamma(A, B).
 * Draws with the weights 1 / p and a new v from that distribution are of the posterior without the
 * unit.
 */
final class FreedVariance {
  private FreedVariance() {}

  /** Whether the level has a variance, and the weights 1 / p hold at the unit's latent values. */
  static boolean applies(Sample sample, ObservedUnit unit) {
    return sample.spread().hasLevels()
        && IntStream.range(0, unit.items())
            .allMatch(
                item -> {
                  ResponseScale scale = sample.scales().get(unit.response()[item]);
                  double y = sample.y()[unit.response()[item]][unit.row()[item]];
                  return scale.hasResidual()
                      && scale.censoring(y) == 0
                      && !(scale.isLatent(y)
                          && (scale.learnsLambda()
                              || Double.isInfinite(scale.latentTo(y) - scale.latentFrom(y))));
                });
  }

  static DeletedUnit delete(Posterior full, ObservedUnit unit, RandomGenerator random) {
    Sample sample = full.sample();
    DrawArrays arrays = new DrawArrays(full, new int[0]);
    int level = sample.spread().level()[unit.row()[0]];
    int place = full.places().spreadVariance(level);
    double[] v = full.drawsOf(place);
    double[] shapes = full.drawsOf(full.places().spreadShape());
    double[] rates = shapes.clone();
    for (int[] rows : sample.units()) {
      if (sample.spread().level()[rows[0]] == level
          && Arrays.stream(rows).noneMatch(row -> row == unit.row()[0])) {
        ObservedUnit normal = ObservedUnit.of(sample, rows).part(sample.layout(), false);
        Vectors.setAffine(shapes, 1, shapes, normal.items() / 2.0, v.length);
        Vectors.addScaled(rates, 0.5, squares(arrays, normal, v), v.length);
      }
    }
    double half = unit.items() / 2.0;
    double[] squares = squares(arrays, unit, v);
    double[] logDeterminants = new double[v.length];
    Stacks.invert(arrays.precision(unit), logDeterminants);
    double[] logRatios = new double[v.length];
    Arrays.setAll(
        logRatios,
        draw ->
            logDeterminants[draw] / 2
                + half * Math.log(v[draw])
                + Gamma.logGamma(shapes[draw] + half)
                - Gamma.logGamma(shapes[draw])
                + shapes[draw] * Math.log(rates[draw])
                - (shapes[draw] + half) * Math.log(rates[draw] + squares[draw] / 2));
    arrays.addJacobians(unit, logRatios);
    Vectors.scale(logRatios, -1, v.length);

    double[] freed = new double[v.length];
    Arrays.setAll(freed, draw -> rates[draw] / Variates.gamma(shapes[draw], random));
    int length = full.drawsPerChain();
    Posterior.Values values =
        (chain, draw, at) ->
            at == place ? freed[chain * length + draw] : full.values().get(chain, draw, at);
    return ClusterDeletion.ofUnseen(
        new Posterior(
            sample, full.places(), values, full.chains(), length, full.thin(), full.seconds()),
        unit,
        ParetoSmoothing.of(logRatios, new RadixSort()));
  }

  /** e'P e at each draw, where the arrays' precision is P / v. */
  private static double[] squares(DrawArrays arrays, ObservedUnit unit, double[] v) {
    double[] squares = new double[v.length];
    if (unit.items() > 0) {
      double[][] residuals = arrays.residuals(unit);
      double[][] weighted = Stacks.times(arrays.precision(unit), residuals);
      for (int item = 0; item < residuals.length; item++) {
        Vectors.addProduct(squares, residuals[item], weighted[item], v.length);
      }
    }
    Vectors.multiply(squares, squares, v, v.length);
    return squares;
  }
}
