package dev.canvass.population;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.hull.ColumnRanges;
import dev.canvass.numerics.hull.Hull;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How many of the population's units lie outside the sample's {@link Hull}, in their own period, or
 * beyond a term's range.
 *
 * @param byChance how many a simple random sample of this size may leave outside, on average
 * @param farthest the largest standard error of a unit's fitted mean, over the largest in the
 *     sample
 * @param counted false if the units outside are estimated from an excerpt of the census
 * @param adaptive whether the fit has curves and a learnt scale, and goes on cautiously beyond the
 *     sample
 */
public record OutsideUnits(
    long units, long outside, double byChance, double farthest, boolean counted, boolean adaptive) {
  private static final int CHUNK = 16_384;

  /** Chance leaves this many times the average outside in fewer than 1 of 100 samples. */
  private static final double MANY = 5;

  private static final double FAR = 2;

  /** Skewed covariates put a few units at over twice the error in ordinary samples. */
  private static final double FAR_IF_ADAPTIVE = 5;

  /** A smaller share of units that are not far cannot move an adaptive fit's figures much. */
  private static final double LEAST_SHARE_IF_ADAPTIVE = 0.01;

  /** Counts the units outside. The result is empty for a model without covariates. */
  public static Optional<OutsideUnits> of(Population population, Posterior posterior) {
    if (population.sample.roles().covariates().isEmpty()) {
      return Optional.empty();
    }
    Sample sample = posterior.sample();
    Layout layout = sample.layout();
    SamplingFrame frame = population.frame;
    Members members = population.listing.members();
    List<Hull> hulls =
        IntStream.range(0, layout.periods()).mapToObj(period -> hull(posterior, period)).toList();
    ColumnRanges ranges =
        new ColumnRanges(written(sample.design(), layout, layout.designColumns().size()));
    BitSet unexposed = population.sample.offset().unexposed(frame.table());
    double units = 0;
    double outside = 0;
    double farthest = 0;
    for (int from = 0; from < members.frameRows().length; from += CHUNK) {
      for (int j = 0; j < hulls.size(); j++) {
        int period = j;
        int[] places =
            IntStream.range(from, Math.min(from + CHUNK, members.frameRows().length))
                .filter(
                    at ->
                        members.frameRows()[at] != Members.NONE
                            && !unexposed.get(members.frameRows()[at])
                            && layout.periodOf(frame.occasion()[members.frameRows()[at]]) == period)
                .toArray();
        Hull hull = hulls.get(period);
        if (places.length == 0) {
          continue;
        }
        double[][] design =
            population.listing.design().apply(Vectors.pick(members.frameRows(), places));
        double[] variances = hull.variances(withoutOffset(design, layout));
        double[][] ranged = written(design, layout, design.length);
        for (int i = 0; i < places.length; i++) {
          double count =
              layout.areaLevel()
                  ? 1
                  : members.count(places[i] / members.waves())
                      * frame.table().standsFor(members.frameRows()[places[i]]);
          units += count;
          outside += hull.contains(variances[i]) && ranges.contains(ranged, i) ? 0 : count;
          farthest = Math.max(farthest, variances[i] / hull.limit());
        }
      }
    }
    return Optional.of(
        new OutsideUnits(
            Math.round(units),
            Math.round(outside),
            units
                * (hulls.size() + 2 * population.sample.roles().covariates().size())
                / sample.rows(),
            Math.sqrt(farthest),
            frame.table().isWhole(),
            population.sample.additions().made()));
  }

  /** Whether more units are outside than chance explains, or some are far outside. */
  public boolean isWorrying() {
    return adaptive
        ? outside > Math.max(MANY * byChance, LEAST_SHARE_IF_ADAPTIVE * units)
            || farthest > FAR_IF_ADAPTIVE
        : outside > MANY * byChance || farthest > FAR;
  }

  /** Describes the finding, with "unit" or "area" as the noun. */
  public String describe(String noun) {
    String count =
        "The model extrapolates to %s%d of the population's %d %ss, whose covariates lie outside the sample's hull or ranges."
            .formatted(counted ? "" : "about ", outside, units, noun);
    return isWorrying()
        ? count
            + String.format(
                Locale.ROOT,
                " Chance might leave about %.0f outside, and the farthest has %.1f times the"
                    + " standard error of any sampled %s. Their estimates rest on the formula's"
                    + " form: check the covariates' units and coding in both files, or transform"
                    + " them.",
                byChance,
                farthest,
                noun)
        : count;
  }

  private static double[][] withoutOffset(double[][] design, Layout layout) {
    return written(design, layout, layout.firstColumn(layout.terms().size()));
  }

  /** The columns before some place that an adaptive fit has not added. */
  private static double[][] written(double[][] design, Layout layout, int end) {
    return IntStream.range(0, end)
        .filter(layout::isWritten)
        .mapToObj(column -> design[column])
        .toArray(double[][]::new);
  }

  /**
   * Returns one period's hull, with the first response's ratio of variances between and within
   * clusters.
   */
  private static Hull hull(Posterior posterior, int period) {
    Sample sample = posterior.sample();
    Layout layout = sample.layout();
    int outcome = layout.outcome(period, 0);
    double ratio = 0;
    double known = layout.componentOf(outcome) == Layout.NONE ? workingVariance(sample) : 0;
    for (int term : sample.clusterTerms()) {
      int intercept = layout.terms().get(term).columns().indexOf(Layout.INTERCEPT);
      if (intercept >= 0) {
        int effect = layout.effect(term, layout.equationOf(outcome), intercept);
        int place = posterior.places().delta(term, effect, effect);
        ratio =
            IntStream.range(0, posterior.draws())
                .mapToDouble(
                    draw ->
                        posterior.get(draw, place)
                            / (known > 0 ? known : posterior.unitVariance(draw, outcome)))
                .average()
                .orElseThrow();
      }
    }
    int[] rows = sample.rowsOfPeriod(period);
    return Hull.ofRandomIntercept(
        Vectors.pick(withoutOffset(sample.design(), layout), rows),
        Vectors.pick(sample.cluster(), rows),
        ratio);
  }

  /** Returns a typical row's variance on eta's scale, for a first response that has no Sigma. */
  private static double workingVariance(Sample sample) {
    int[] rows = sample.observedRows(0).toArray();
    if (sample.layout().hasResidual(0)) {
      return Math.pow(Moments.mean(Vectors.pick(sample.errors()[0], rows)), 2);
    }
    double y = Arrays.stream(rows).mapToDouble(row -> sample.total(0, row)).average().orElseThrow();
    ResponseScale scale = sample.scales().get(0);
    return scale.family().support().whole()
        ? 1 / y + 1 / (scale.greatest() * Moments.mean(sample.sizes(0, rows)) - y)
        : Moments.variance(
            Arrays.stream(rows).mapToDouble(row -> sample.netOfOffset(0, row)).toArray());
  }
}
