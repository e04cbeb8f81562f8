package dev.canvass.numerics.math;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** Neal's (2003) slice sampler for one variable, which shrinks a window of fixed width. */
public final class Slice {
  private Slice() {}

  /**
   * A move from 0 that leaves the density invariant. The density was last evaluated at the result.
   *
   * @param width the window's width, which must not depend on the variable
   */
  public static double move(DoubleUnaryOperator logDensity, double width, RandomGenerator random) {
    double height = logDensity.applyAsDouble(0) - random.nextExponential();
    if (!Double.isFinite(height)) {
      return 0;
    }
    double lower = -width * random.nextDouble();
    double upper = lower + width;
    while (true) {
      double candidate = lower + (upper - lower) * random.nextDouble();
      if (logDensity.applyAsDouble(candidate) >= height) {
        return candidate;
      }
      if (candidate < 0) {
        lower = candidate;
      } else {
        upper = candidate;
      }
    }
  }
}
