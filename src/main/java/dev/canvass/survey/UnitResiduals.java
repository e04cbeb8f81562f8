package dev.canvass.survey;

import dev.canvass.math.Vectors;
import java.util.Arrays;

/** Workspace for e = y - Xb - Zu, unit by unit, in the patterns whose responses change. */
final class UnitResiduals {
  private final double[][][] residuals;

  UnitResiduals(SurveyModel model) {
    residuals =
        Arrays.stream(model.patterns)
            .map(pattern -> new double[pattern.items][pattern.changes ? pattern.units : 0])
            .toArray(double[][][]::new);
  }

  /** One pattern's latest residuals, as {@code [item][unit]}. */
  double[][] of(int pattern) {
    return residuals[pattern];
  }

  void compute(ChainState state) {
    int terms = state.model.layout.fixedTerms().size();
    int slopes = state.model.layout.randomTerms().size();
    double[][] effects = state.effects.values();
    for (int g = 0; g < residuals.length; g++) {
      Pattern pattern = state.model.patterns[g];
      ClusterSums sums = state.rows.sums()[g];
      for (int item = 0; pattern.changes && item < pattern.items; item++) {
        double[] residual = residuals[g][item];
        System.arraycopy(state.responses.values[g][item], 0, residual, 0, pattern.units);
        for (int c = 0; c < terms; c++) {
          double b = state.coefficients[pattern.slot[item] * terms + c];
          Vectors.addScaled(
              residual, -b, pattern.x[pattern.visit[item] * terms + c], pattern.units);
        }
        for (int t = 0; t < slopes; t++) {
          double[] z = pattern.z[pattern.visit[item] * slopes + t];
          double[] effect = effects[pattern.slot[item] * slopes + t];
          for (int unit = 0; unit < pattern.units; unit++) {
            residual[unit] -= z[unit] * effect[sums.rows()[sums.entry()[unit]]];
          }
        }
      }
    }
  }
}
