package dev.canvass.check;

import dev.canvass.check.CovariateComparison.Difference;
import dev.canvass.check.finding.Advice;
import dev.canvass.data.table.Numbers;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds a code such as 999 for "unknown" among the population's numbers. A few such rows leave the
 * shares alone, and still move every estimate. A code is one value that recurs in several groups,
 * farther from the sample's range than that range is wide. It is seen and not inferred.
 */
final class FarValues {
  private static final int LEAST_GROUPS = 3;

  /** The units that have one far value, and the first few of their groups. */
  private static final class Holders {
    double units;
    final Set<Integer> groups = new HashSet<>();
  }

  private FarValues() {}

  /** Its size is how far it moves the population's mean, in the sample's sds. */
  static Optional<Difference> of(
      String name, double[] sampled, double[] listed, SamplingFrame frame) {
    DoubleSummaryStatistics range = Arrays.stream(sampled).summaryStatistics();
    double width = range.getMax() - range.getMin();
    Map<Double, Holders> far = new HashMap<>();
    double units = 0;
    for (int row = 0; row < listed.length; row++) {
      units += frame.count(row);
      if (listed[row] < range.getMin() - width || listed[row] > range.getMax() + width) {
        Holders holders = far.computeIfAbsent(listed[row], value -> new Holders());
        holders.units += frame.count(row);
        if (holders.groups.size() < LEAST_GROUPS) {
          holders.groups.add(frame.group()[row]);
        }
      }
    }
    double all = units;
    double sd = Moments.sd(sampled);
    return far.entrySet().stream()
        .filter(each -> each.getValue().groups.size() == LEAST_GROUPS)
        .map(
            each -> {
              double share = each.getValue().units / all;
              double shift = share * Math.abs(each.getKey() - range.getAverage()) / sd;
              return new Difference(
                  0,
                  shift,
                  false,
                  "%s of the population has %s = %s, which looks like a code: it lies far beyond all the sample's values."
                      .formatted(Advice.percent(share), name, Numbers.format(each.getKey())));
            })
        .filter(difference -> difference.size() > CovariateComparison.SLIGHT)
        .max(Comparator.comparingDouble(Difference::size));
  }
}
