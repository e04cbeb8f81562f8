package dev.canvass.gibbs;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Limit;
import java.util.Locale;
import java.util.function.IntFunction;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The outcome of a {@link Checks check}. A correct update fails about once in 10,000 seeds, however
 * many statistics were compared.
 */
public final class CheckResult {
  private static final double FALSE_ALARM_RATE = 1e-4;

  private final String worst;
  private final double largestZ;
  private final double limit;

  /** Takes {@code [statistic][batch]} means that are independent and have expectation zero. */
  CheckResult(double[][] batchMeans, IntFunction<String> names) {
    int batches = batchMeans[0].length;
    int worstIndex = 0;
    double largest = 0;
    for (int i = 0; i < batchMeans.length; i++) {
      double mean = Moments.mean(batchMeans[i]);
      double z = mean == 0 ? 0 : Math.abs(mean) / Moments.sd(batchMeans[i]) * Math.sqrt(batches);
      if (Double.compare(z, largest) > 0) {
        largest = z;
        worstIndex = i;
      }
    }
    this.worst = names.apply(worstIndex);
    this.largestZ = largest;
    this.limit =
        new TDistribution(batches - 1)
            .inverseCumulativeProbability(1 - FALSE_ALARM_RATE / (2 * batchMeans.length));
  }

  public boolean passed() {
    return largestZ <= limit;
  }

  /** The largest discrepancy, in Monte Carlo standard errors. */
  public double largestZ() {
    return largestZ;
  }

  @Override
  public String toString() {
    String figure = "%." + Limit.atMost(limit).decimals(largestZ, 1) + "f";
    return String.format(
        Locale.ROOT,
        "%s: %s is off by " + figure + " standard errors, and the limit is " + figure,
        passed() ? "passed" : "FAILED",
        worst,
        largestZ,
        limit);
  }
}
