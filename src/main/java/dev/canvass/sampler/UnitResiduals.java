package dev.canvass.sampler;

import dev.canvass.model.LinearPredictor;
import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.gaussian.Effects;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.LevelSums;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.Arrays;

/** Workspace for e = (y - eta) / sqrt(h), unit by unit, in the patterns that change. */
final class UnitResiduals {
  /** {@code [pattern][item][unit]}, for a proposed change of the responses. */
  final double[][][] changes;

  private final PatternUnits[] patterns;
  private final LinearPredictor predictor;
  private final WorkingResponses responses;
  private final Tracked<double[]> coefficients;
  private final Effects effects;
  private final RowWeights spread;
  private final double[][][] residuals;

  /** {@code [pattern][term][unit]}: the level among those that the sweeps know. */
  private final int[][][] levels;

  UnitResiduals(
      CrossProducts products,
      WorkingResponses responses,
      Tracked<double[]> coefficients,
      Effects effects,
      RowWeights spread) {
    this.spread = spread;
    this.patterns = products.patterns;
    this.predictor = new LinearPredictor(products.layout);
    this.responses = responses;
    this.coefficients = coefficients;
    this.effects = effects;
    this.residuals =
        Arrays.stream(patterns)
            .map(units -> new double[units.items][units.changes ? units.units : 0])
            .toArray(double[][][]::new);
    this.changes = Arrays.stream(residuals).map(Vectors::copy).toArray(double[][][]::new);
    this.levels = new int[patterns.length][products.terms()][0];
    for (int g = 0; g < patterns.length; g++) {
      for (int term = 0; patterns[g].changes && term < products.terms(); term++) {
        LevelSums sums = products.levels(term, g);
        levels[g][term] = Vectors.pick(sums.levels(), sums.entry());
      }
    }
  }

  /** One pattern's residuals, as {@code [item][unit]}, in an array that the next call reuses. */
  double[][] compute(int g) {
    double[][] e = unscaled(g);
    for (int item = 0; item < e.length; item++) {
      double[] roots = spread.roots(g)[patterns[g].pattern.wave[item]];
      Vectors.multiply(e[item], e[item], roots, e[item].length);
    }
    return e;
  }

  /** The same without the division by sqrt(h). */
  double[][] unscaled(int g) {
    ResponsePattern pattern = patterns[g].pattern;
    for (int item = 0; item < pattern.items; item++) {
      double[] residual = residuals[g][item];
      Arrays.fill(residual, 0);
      predictor.add(
          pattern.equation[item],
          patterns[g].design[pattern.wave[item]],
          levels[g],
          coefficients.get(),
          effects.get(),
          residual);
      double[] y = responses.of(g)[item];

      for (int unit = 0; unit < y.length; unit++) {
        residual[unit] = y[unit] - residual[unit];
      }
    }
    return residuals[g];
  }
}
