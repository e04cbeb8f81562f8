package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.data.table.Numbers;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.Links;
import dev.canvass.model.term.Structure;
import dev.canvass.spec.Edit;
import java.util.List;

/**
 * Tests whether neighbours' residuals are alike, where a term has neighbours and no spatial part.
 * It is Moran's test on each level's sum of scores a: the sum of a a' over the pairs, over the root
 * of the sum of their squares.
 */
final class SpatialProbes {
  /** Below this correlation, a spatial term would gain little from an area's neighbours. */
  private static final double SLIGHT_CORRELATION = 0.05;

  private final Links links;
  private final int[] level;
  private final int[] period;
  private final int periods;

  private SpatialProbes(Sample sample, int term, Links links) {
    this.links = links;
    this.level = sample.terms().get(term).level();
    this.period = sample.periodOfRow();
    this.periods = sample.layout().periods();
  }

  static void add(ProbeList probes, SampleTable table) {
    Roles roles = table.roles();
    Sample sample = table.sample();
    for (int term : table.termsOfDistinctGroupings()) {
      List<String> grouping = roles.grouping(term);
      if (roles.formula().random().stream()
          .anyMatch(bar -> bar.spatialPart() && bar.groupsBy(grouping))) {
        continue;
      }
      String by = String.join(":", grouping);
      Remedy remedy = remedy(table, term);
      table
          .neighbours(term)
          .map(links -> new SpatialProbes(sample, term, links))
          .ifPresent(
              moran ->
                  probes.forEachResponse(
                      residuals -> moran.measure(residuals.clippedScores()),
                      (response, measured) -> {
                        double correlation = Math.max(0, Math.min(measured.excess(1), 0.99));
                        return new Evidence(
                            new Subject(CheckKind.SPATIAL, response, "", by),
                            measured.upperTailOfNormal(),
                            -Math.log1p(-correlation)
                                * sample.terms().get(term).sampled()
                                / sample.rows(),
                            Evidence.Bearing.CAUSE.unless(correlation < SLIGHT_CORRELATION),
                            "The residuals of %s are spatially correlated: neighbours in %s have a correlation of about %s."
                                .formatted(response, by, Numbers.significant(correlation, 2)),
                            remedy);
                      }));
    }
  }

  /** A series keeps its structure, and its areas get a term of their own. */
  private static Remedy remedy(SampleTable table, int term) {
    List<String> grouping = table.roles().grouping(term);
    Advice advice = new Advice(table.roles());
    if (table.sample().terms().get(term).structure().isIndependent()) {
      return advice.structure(grouping, Structure.Dependence.SPATIAL);
    }
    List<String> areas = table.roles().withoutOccasion(grouping);
    return advice.structure(
        areas,
        Structure.Dependence.SPATIAL,
        new Edit.CopyNeighbours(
            String.join(":", areas), table.roles().formula().termNames().get(term)));
  }

  /** The statistic, and the pairs' correlation. */
  private double[] measure(double[] scores) {
    double[][] sums = new double[periods][links.levels()];
    for (int row = 0; row < scores.length; row++) {
      sums[period[row]][level[row]] += scores[row];
    }
    double products = 0;
    double variance = 0;
    double squares = 0;
    for (double[] a : sums) {
      for (int link = 0; link < links.from().length; link++) {
        double first = a[links.from()[link]];
        double second = a[links.to()[link]];
        double product = first * second;
        products += product;
        variance += product * product;
        squares += product == 0 ? 0 : (first * first + second * second) / 2;
      }
    }
    return variance > 0
        ? new double[] {products / Math.sqrt(variance), products / squares}
        : new double[2];
  }
}
