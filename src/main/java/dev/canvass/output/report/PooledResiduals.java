package dev.canvass.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Microaggregates a residual plot, since a unit's predictor and residual together give its value.
 * The points are cut into strips by their predictors, and each strip into pools by their residuals.
 * A pool's points lie close together, so the pools' means keep the plot's shape.
 */
final class PooledResiduals {
  record Point(double predictor, double residual) {}

  private PooledResiduals() {}

  /** The means of pools of at least so many points; none if there are fewer in all. */
  static List<Point> of(List<Point> points, int least) {
    Point[] sorted = points.toArray(Point[]::new);
    Arrays.sort(sorted, Comparator.comparingDouble(Point::predictor));
    int pools = sorted.length / least;
    if (pools > 0) {
      pullInEnds(sorted, least);
    }
    int poolsInStrip = (int) Math.ceil(Math.sqrt(pools));
    List<Point> means = new ArrayList<>();
    for (int pool = 0; pool < pools; pool++) {
      int from = start(pool, pools, sorted.length);
      if (pool % poolsInStrip == 0) {
        int end = start(Math.min(pools, pool + poolsInStrip), pools, sorted.length);
        Arrays.sort(sorted, from, end, Comparator.comparingDouble(Point::residual));
      }
      means.add(mean(Arrays.copyOfRange(sorted, from, start(pool + 1, pools, sorted.length))));
    }
    return means;
  }

  /** A pool's mean would still show a lone far predictor, which may be its unit's own value. */
  private static void pullInEnds(Point[] sorted, int least) {
    int last = sorted.length - 1;
    int inner = Math.min(least - 1, last / 2);
    for (int i = 0; i < inner; i++) {
      sorted[i] = new Point(sorted[inner].predictor(), sorted[i].residual());
      sorted[last - i] = new Point(sorted[last - inner].predictor(), sorted[last - i].residual());
    }
  }

  private static int start(int pool, int pools, int points) {
    return (int) ((long) pool * points / pools);
  }

  private static Point mean(Point[] pool) {
    double predictors = 0;
    double residuals = 0;
    for (Point point : pool) {
      predictors += point.predictor();
      residuals += point.residual();
    }
    return new Point(predictors / pool.length, residuals / pool.length);
  }
}
