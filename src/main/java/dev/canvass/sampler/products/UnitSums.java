package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Gram;
import dev.canvass.numerics.math.Vectors;

/** One pattern's X'X, X'Y and Y'Y. */
public record UnitSums(double[][] xx, double[][] xy, double[][] yy) {
  static UnitSums of(PatternUnits pattern) {
    int columns = pattern.x.length;
    int items = pattern.items;
    UnitSums sums =
        new UnitSums(
            new double[columns][columns], new double[columns][items], new double[items][items]);
    sums.setDesign(pattern.x);
    sums.setResponses(pattern.x, pattern.y);
    return sums;
  }

  /** A copy whose sums over the responses can change, and under weights all of them. */
  UnitSums copy(boolean weighted) {
    return new UnitSums(weighted ? Vectors.copy(xx) : xx, Vectors.copy(xy), Vectors.copy(yy));
  }

  void setDesign(double[][] x) {
    Gram.lower(x, x, x.length == 0 ? 0 : x[0].length, xx);
    for (int a = 0; a < xx.length; a++) {
      for (int b = 0; b < a; b++) {
        xx[b][a] = xx[a][b];
      }
    }
  }

  void setResponses(double[][] x, double[][] y) {
    for (int item = 0; item < y.length; item++) {
      for (int c = 0; c < xy.length; c++) {
        xy[c][item] = Vectors.dot(x[c], y[item], y[item].length);
      }
      for (int other = 0; other <= item; other++) {
        yy[item][other] = Vectors.dot(y[item], y[other], y[item].length);
        yy[other][item] = yy[item][other];
      }
    }
  }
}
