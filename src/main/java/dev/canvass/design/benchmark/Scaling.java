package dev.canvass.design.benchmark;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Moves some domains' means so that their mean by size is a target, within the means' limits.
 *
 * <p>Their distances from a limit are multiplied by one factor, and between two limits their odds
 * are. Without a limit each moves in proportion to its absolute value, which for positive means is
 * one factor too.
 */
record Scaling(double lower, double upper) {
  private static final int HALVINGS = 60;
  private static final double LARGEST_LOG_FACTOR = 30;

  boolean admits(double mean) {
    return mean >= lower && mean <= upper;
  }

  /** Moves the means in place. A target beyond a limit is taken as that limit. */
  void apply(double[] means, double[] sizes, double wanted) {
    double target = Math.max(lower, Math.min(upper, wanted));
    if (means.length == 1) {
      means[0] = target;
    } else if (Double.isFinite(lower) && Double.isFinite(upper)) {
      scaleOdds(means, sizes, target);
      // What is left is rounding, unless the means that are not on a limit cannot carry it all.
      double limit = target > average(means, sizes) ? upper : lower;
      move(means, sizes, target, mean -> Math.abs(limit - mean));
    } else {
      double origin = Double.isFinite(lower) ? lower : Double.isFinite(upper) ? upper : 0;
      move(means, sizes, target, mean -> Math.abs(mean - origin));
    }
  }

  private void move(double[] means, double[] sizes, double target, DoubleUnaryOperator room) {
    double gap = target - average(means, sizes);
    double total = average(Arrays.stream(means).map(room).toArray(), sizes);
    Arrays.setAll(
        means,
        d ->
            Math.max(
                lower,
                Math.min(
                    upper,
                    means[d] + (total > 0 ? gap * room.applyAsDouble(means[d]) / total : gap))));
  }

  private void scaleOdds(double[] means, double[] sizes, double target) {
    double[] before = means.clone();
    double least = -LARGEST_LOG_FACTOR;
    double most = LARGEST_LOG_FACTOR;
    for (int step = 0; step < HALVINGS; step++) {
      double middle = (least + most) / 2;
      double factor = Math.exp(middle);
      for (int d = 0; d < means.length; d++) {
        double above = factor * Math.max(0, before[d] - lower);
        means[d] = lower + (upper - lower) * above / (above + Math.max(0, upper - before[d]));
      }
      if (average(means, sizes) < target) {
        least = middle;
      } else {
        most = middle;
      }
    }
  }

  private static double average(double[] means, double[] sizes) {
    return Vectors.dot(means, sizes, means.length) / Vectors.sum(sizes, 0, sizes.length);
  }
}
