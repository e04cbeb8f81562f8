package dev.canvass.population;

import dev.canvass.hull.Hull;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.Sample;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How many of the population's units lie outside the sample's {@link Hull}, on their own occasion,
 * or beyond a term's range.
 *
 * @param byChance how many a simple random sample of this size may leave outside, on average
 * @param farthest the largest standard error of a unit's fitted mean, over the largest in the
 *     sample
 */
public record OutsideUnits(long units, long outside, double byChance, double farthest) {
  private static final int CHUNK = 16_384;

  /** Chance gives five times the average less than once in 100 samples. */
  private static final double MANY = 5;

  private static final double FAR = 2;

  /** Empty for a model without covariates. */
  public static Optional<OutsideUnits> of(Population population, Posterior posterior) {
    if (population.sample.roles().covariates().isEmpty()) {
      return Optional.empty();
    }
    Sample sample = posterior.sample();
    Frame frame = population.frame;
    Members members = population.listing.members();
    List<Hull> hulls =
        IntStream.range(0, frame.occasions())
            .mapToObj(occasion -> hull(posterior, occasion))
            .toList();
    List<DoubleSummaryStatistics> ranges =
        Stream.of(sample.x(), sample.z())
            .flatMap(Arrays::stream)
            .map(term -> Arrays.stream(term).summaryStatistics())
            .toList();
    long units = 0;
    long outside = 0;
    double farthest = 0;
    for (int from = 0; from < members.frameRows().length; from += CHUNK) {
      for (int j = 0; j < hulls.size(); j++) {
        int occasion = j;
        int[] places =
            IntStream.range(from, Math.min(from + CHUNK, members.frameRows().length))
                .filter(
                    at ->
                        members.frameRows()[at] != Members.NONE
                            && frame.occasion()[members.frameRows()[at]] == occasion)
                .toArray();
        Hull hull = hulls.get(occasion);
        if (places.length == 0) {
          continue;
        }
        double[][] design =
            population
                .listing
                .design()
                .apply(Arrays.stream(places).map(at -> members.frameRows()[at]).toArray());
        double[] variances = hull.variances(design);
        for (int i = 0; i < places.length; i++) {
          int count = members.count(places[i] / members.visits());
          units += count;
          outside += hull.contains(variances[i]) && isWithin(ranges, design, i) ? 0 : count;
          farthest = Math.max(farthest, variances[i] / hull.limit());
        }
      }
    }
    return Optional.of(
        new OutsideUnits(
            units,
            outside,
            (double) units
                * (hulls.size() + 2 * population.sample.roles().covariates().size())
                / sample.rows(),
            Math.sqrt(farthest)));
  }

  /** Whether more units are outside than chance explains, or some are far outside. */
  public boolean isWorrying() {
    return outside > MANY * byChance || farthest > FAR;
  }

  public String describe() {
    String count =
        "The model extrapolates to %d of the population's %d units, whose covariates lie outside the sample's hull or ranges."
            .formatted(outside, units);
    return isWorrying()
        ? count
            + String.format(
                Locale.ROOT,
                " Chance might leave about %.0f outside, and the farthest has %.1f times the"
                    + " standard error of any sampled unit. Their estimates rest on the formula's"
                    + " form: check the covariates' units and coding in both files, or transform"
                    + " them.",
                byChance,
                farthest)
        : count;
  }

  /** The hull is an ellipsoid, which reaches far past data that form two clumps. */
  private static boolean isWithin(
      List<DoubleSummaryStatistics> ranges, double[][] design, int row) {
    for (int c = 0; c < design.length; c++) {
      double slack = 1e-5 * (ranges.get(c).getMax() - ranges.get(c).getMin());
      if (design[c][row] < ranges.get(c).getMin() - slack
          || design[c][row] > ranges.get(c).getMax() + slack) {
        return false;
      }
    }
    return true;
  }

  /** With the first response's ratio of variances between and within clusters. */
  private static Hull hull(Posterior posterior, int occasion) {
    Sample sample = posterior.sample();
    int slot = sample.layout().slot(occasion, 0);
    int intercept = sample.layout().randomTerms().indexOf("(Intercept)");
    int effect = slot * sample.z().length + intercept;
    double ratio =
        intercept < 0
            ? 0
            : IntStream.range(0, posterior.draws())
                .mapToDouble(
                    draw ->
                        posterior.get(draw, posterior.places().delta(effect, effect))
                            / posterior.unitVariance(draw, slot))
                .average()
                .orElseThrow();
    int[] rows =
        IntStream.range(0, sample.rows())
            .filter(row -> sample.occasion()[row] == occasion)
            .toArray();
    return Hull.ofRandomIntercept(
        Stream.of(sample.x(), sample.z())
            .flatMap(Arrays::stream)
            .map(column -> Sample.pick(column, rows))
            .toArray(double[][]::new),
        Arrays.stream(rows).map(row -> sample.cluster()[row]).toArray(),
        ratio);
  }
}
