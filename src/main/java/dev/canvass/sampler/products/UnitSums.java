package dev.canvass.sampler.products;

import dev.canvass.math.Vectors;

/** One pattern's X'X, X'Y and Y'Y. */
public record UnitSums(double[][] xx, double[][] xy, double[][] yy) {
  static UnitSums of(PatternUnits pattern) {
    double[][] xx = new double[pattern.x.length][pattern.x.length];
    for (int a = 0; a < xx.length; a++) {
      for (int b = 0; b <= a; b++) {
        xx[a][b] = Vectors.dot(pattern.x[a], pattern.x[b], pattern.units);
        xx[b][a] = xx[a][b];
      }
    }
    int items = pattern.items;
    UnitSums sums = new UnitSums(xx, new double[xx.length][items], new double[items][items]);
    sums.setResponses(pattern, pattern.y);
    return sums;
  }

  /** A copy whose sums over the responses can change. */
  UnitSums copy() {
    return new UnitSums(xx, Vectors.copy(xy), Vectors.copy(yy));
  }

  void setResponses(PatternUnits pattern, double[][] y) {
    for (int item = 0; item < pattern.items; item++) {
      for (int c = 0; c < xy.length; c++) {
        xy[c][item] = Vectors.dot(pattern.x[c], y[item], pattern.units);
      }
      for (int other = 0; other <= item; other++) {
        yy[item][other] = Vectors.dot(y[item], y[other], pattern.units);
        yy[other][item] = yy[item][other];
      }
    }
  }
}
