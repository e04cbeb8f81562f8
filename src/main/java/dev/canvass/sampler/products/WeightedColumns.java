package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/** One pattern's X, Z and Y, each unit's multiplied by the root of its weight. */
final class WeightedColumns {
  final double[][] x;
  final double[][][] z;
  private final double[][] y;
  private final PatternUnits units;

  WeightedColumns(PatternUnits units) {
    this.units = units;
    this.x = Vectors.copy(units.x);
    this.z = Arrays.stream(units.z).map(Vectors::copy).toArray(double[][][]::new);
    this.y = Vectors.copy(units.y);
  }

  /** The roots are {@code [wave][unit]}. */
  void weighDesign(double[][] roots) {
    weigh(x, units.x, roots);
    for (int term = 0; term < z.length; term++) {
      weigh(z[term], units.z[term], roots);
    }
  }

  /** Returns an array that the next call reuses. */
  double[][] weighResponses(double[][] responses, double[][] roots) {
    for (int item = 0; item < y.length; item++) {
      Vectors.multiply(y[item], responses[item], roots[units.pattern.wave[item]], units.units);
    }
    return y;
  }

  private void weigh(double[][] target, double[][] columns, double[][] roots) {
    int perWave = columns.length / roots.length;
    for (int c = 0; c < columns.length; c++) {
      Vectors.multiply(target[c], columns[c], roots[c / perWave], units.units);
    }
  }
}
