package dev.canvass.model.response;

import dev.canvass.numerics.math.Vectors;

/**
 * A smooth scale u(y) = +-g(y + shift), with the sign that makes it rise. A {@link Piecewise}
 * transformation is linear in it between its knots and beyond them.
 */
public record BaseScale(Transformation g, double shift) {
  public double sign() {
    return g.increases() ? 1 : -1;
  }

  public double of(double y) {
    return sign() * g.apply(y + shift);
  }

  void invert(double[] values, double[] scratch, int n) {
    if (!g.increases()) {
      Vectors.scale(values, -1, n);
    }
    g.invert(values, scratch, n);
    Vectors.setAffine(values, 1, values, -shift, n);
  }
}
