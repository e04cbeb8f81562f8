package dev.canvass.check.prediction;

import dev.canvass.model.response.ResponseScale;
import java.util.ArrayList;
import java.util.List;

/**
 * A new unit's rounded response. Each recorded value has the mass of the values behind it.
 *
 * @param unrecorded the distribution before rounding and bounds
 * @param bounded the distribution with the bounds alone
 */
record RoundedPredictive(
    ResponseScale scale, ContinuousPredictive unrecorded, ContinuousPredictive bounded)
    implements Predictive {
  private static final int MOST_VALUES = 200;

  /** The grid leaves this probability beyond each end, and adds it to the end's mass. */
  private static final double TAIL = 1e-7;

  /**
   * Over very many steps, rounding adds Sheppard's step^2 / 12 to the variance and nothing else.
   */
  @Override
  public double[] moments() {
    double first = quantile(TAIL);
    double last = quantile(1 - TAIL);
    double width = scale.step().width();
    if (last - first > MOST_VALUES * width) {
      double[] smooth = bounded.moments();
      double inside = 1 - bounded.massAtLower() - bounded.massAtUpper();
      return new double[] {
        smooth[0], Math.sqrt(smooth[1] * smooth[1] + inside * width * width / 12)
      };
    }
    List<double[]> rows = masses(first, last);
    double mean = rows.stream().mapToDouble(row -> row[0] * row[2]).sum();
    return new double[] {
      mean, Math.sqrt(rows.stream().mapToDouble(row -> Math.pow(row[0] - mean, 2) * row[2]).sum())
    };
  }

  @Override
  public double quantile(double probability) {
    return scale.recorded(unrecorded.quantile(probability));
  }

  @Override
  public double massAtLower() {
    return Double.isFinite(scale.lower()) ? unrecorded.cdf(scale.greatestBehind(scale.lower())) : 0;
  }

  @Override
  public double massAtUpper() {
    return Double.isFinite(scale.upper())
        ? 1 - unrecorded.cdf(scale.leastBehind(scale.upper()))
        : 0;
  }

  @Override
  public double logScore(double y) {
    return y >= scale.lower()
            && y <= scale.upper()
            && (scale.step().has(y) || scale.censoring(y) != 0)
        ? unrecorded.logProbability(scale.leastBehind(y), scale.greatestBehind(y))
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * If there are too many recorded values, the grid skips some and gives their mass to the nearest
   * that it has.
   */
  @Override
  public List<double[]> grid() {
    return masses(quantile(TAIL), quantile(1 - TAIL));
  }

  private List<double[]> masses(double first, double last) {
    double stride =
        scale.step().width()
            * Math.max(1, Math.ceil((last - first) / scale.step().width() / MOST_VALUES));
    List<double[]> rows = new ArrayList<>();
    double below = 0;
    for (double y = first; y < last; ) {
      double next = Math.min(scale.recorded(scale.step().floor(y) + stride), last);
      double upTo =
          unrecorded.cdf(scale.greatestBehind(Math.max(y, scale.step().floor((y + next) / 2))));
      rows.add(new double[] {y, Double.NaN, upTo - below});
      below = upTo;
      y = next;
    }
    rows.add(new double[] {last, Double.NaN, 1 - below});
    return rows;
  }
}
