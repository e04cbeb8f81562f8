package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The predictive distribution of a new row's count, which lies between 0 and any number of trials.
 */
final class CountPredictive implements Predictive {
  private static final int MOST_VALUES = 200;

  /** The grid leaves this probability beyond each end, and adds it to the end's mass. */
  private static final double TAIL = 1e-5;

  /** Beyond this count, doubles skip whole numbers. */
  private static final double LARGEST = 0x1p53;

  private final FamilyMixture mixture;
  private final ParetoSmoothing equal;
  private final double most;
  private final Map<Double, Double> cdfs = new HashMap<>();

  CountPredictive(FamilyMixture mixture) {
    this.mixture = mixture;
    this.equal = ParetoSmoothing.equal(mixture.means().length, 0);
    this.most = mixture.most();
  }

  @Override
  public double[] moments() {
    return mixture.moments(equal.weights());
  }

  /** The least count whose cdf reaches the probability. */
  @Override
  public double quantile(double probability) {
    double below = -1;
    double above = 0;
    while (cdf(above) < probability && above < LARGEST) {
      below = above;
      above = Math.min(4 * above + 1, most);
    }
    while (above - below > 1 && above < LARGEST) {
      double middle = Math.floor((below + above) / 2);
      if (cdf(middle) < probability) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return above;
  }

  @Override
  public double massAtLower() {
    return Math.exp(logScore(0));
  }

  @Override
  public double massAtUpper() {
    return Double.isFinite(most) ? Math.exp(logScore(most)) : 0;
  }

  @Override
  public double logScore(double y) {
    return equal.logMeanExp(mixture.logDensities(y));
  }

  /**
   * Where there are too many counts, they are spaced evenly in log(1 + y), and each stands for
   * those nearest to it.
   */
  @Override
  public List<double[]> grid() {
    double first = quantile(TAIL);
    double last = quantile(1 - TAIL);
    double ratio =
        last - first < MOST_VALUES ? 1 : Math.pow((1 + last) / (1 + first), 1.0 / MOST_VALUES);
    List<double[]> rows = new ArrayList<>();
    double below = 0;
    for (double y = first; y < last; ) {
      double next = Math.min(Math.max(y + 1, Math.rint((1 + y) * ratio - 1)), last);
      double upTo = Math.max(below, cdf(Math.floor((y + next) / 2)));
      rows.add(new double[] {y, Double.NaN, upTo - below});
      below = upTo;
      y = next;
    }
    rows.add(new double[] {last, Double.NaN, 1 - below});
    return rows;
  }

  private double cdf(double y) {
    return y == 0 && most == 1
        ? 1 - moments()[0]
        : cdfs.computeIfAbsent(y, count -> mixture.cdf(count, equal.weights()));
  }
}
