package dev.canvass.formula.variable;

import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * R's {@code ns}: cubic splines that are straight from the boundary on. With the B-splines' second
 * derivatives at the two ends as C = QR, they are Q'b(x) less its first two elements. Q is
 * Householder's with LINPACK's signs, which makes the columns R's.
 */
final class NaturalSplines implements Basis {
  private final BSplines cubic;
  private final double lower;
  private final double upper;

  /** Each reflection is I - 2 v v' / v'v. */
  private final List<double[]> reflections = new ArrayList<>();

  NaturalSplines(Call call, Arithmetic arithmetic) {
    this.cubic = BSplines.of(call, arithmetic, 3, 1);
    this.lower = cubic.knots()[0];
    this.upper = cubic.knots()[cubic.knots().length - 1];
    for (double end : new double[] {lower, upper}) {
      int pivot = reflections.size();
      double[] v = reflect(cubic.at(end, 2));
      Arrays.fill(v, 0, pivot, 0);
      v[pivot] += (v[pivot] < 0 ? -1 : 1) * Math.sqrt(Vectors.dot(v, v, v.length));
      reflections.add(v);
    }
  }

  @Override
  public int size() {
    return cubic.size() - reflections.size();
  }

  @Override
  public double[] at(double x) {
    double nearest = Math.max(lower, Math.min(upper, x));
    double[] b = cubic.at(nearest);
    if (nearest != x) {
      Vectors.addScaled(b, x - nearest, cubic.at(nearest, 1), b.length);
    }
    return Arrays.copyOfRange(reflect(b), reflections.size(), b.length);
  }

  private double[] reflect(double[] b) {
    for (double[] v : reflections) {
      int n = v.length;
      Vectors.addScaled(b, -2 * Vectors.dot(v, b, n) / Vectors.dot(v, v, n), v, n);
    }
    return b;
  }
}
