package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.formula.Nesting;
import dev.canvass.model.Spread;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Orthogonaliser;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Tests of whether the residuals' magnitudes follow a covariate or a level, as Levene's does. */
final class SpreadProbes {
  /**
   * Turns a share of the magnitudes' variance into a size: twice the variance of a normal's |z| /
   * E|z|.
   */
  private static final double TO_SIZE = Math.PI - 2;

  private static final Remedy APART =
      Remedy.of("All responses share one spread, so fit those that need another apart.");

  private SpreadProbes() {}

  static void add(
      ProbeList probes, SampleTable table, List<Covariate> covariates, Suspects suspects) {
    Sample sample = table.sample();
    Roles roles = table.roles();
    Advice advice = new Advice(roles);
    Adapted adapted = new Adapted(table);
    Orthogonaliser allowed = new Orthogonaliser(1e-8);
    Arrays.stream(sample.spread().w()).forEach(allowed::add);
    for (Covariate covariate : covariates) {
      boolean modelled =
          adapted.hasSpreadByCovariates() || covariate.isAmong(roles.spread().terms().columns());
      if (!modelled || sample.layout().normalResponses() > 1) {
        Remedy remedy = advice.spreadWith(covariate.label());
        // Every row has a magnitude of its own, also where the covariate is the cluster's.
        Trend.beyond(
                modelled ? new Orthogonaliser(1e-8) : allowed,
                covariate.columns(),
                IntStream.range(0, sample.rows()).toArray(),
                sample.rows())
            .ifPresent(
                trend ->
                    withCovariate(
                        probes,
                        trend,
                        covariate,
                        modelled ? APART : covariate.isFactor() ? remedy : remedy.needingUnits()));
      }
    }
    // A spread has one random term, so advising another would take the added one away.
    if (adapted.hasSpreadByArea()) {
      return;
    }
    Map<List<String>, int[]> groupings = new LinkedHashMap<>();
    for (int term : table.termsOfDistinctGroupings()) {
      groupings.put(roles.grouping(term), sample.terms().get(term).level());
    }
    for (Suspects.Domains domains : suspects.domains()) {
      String by = domains.column();
      if (!suspects.oneGrouping()
          && table.table().find(by).isPresent()
          && !roles.covariates().contains(by)
          && !by.equals(roles.occasion())
          && groupings.values().stream()
              .noneMatch(level -> Codes.groupAlike(level, domains.ofRow()))) {
        groupings.put(List.of(by), domains.ofRow());
      }
    }
    groupings.forEach(
        (grouping, level) -> {
          Spread spread = sample.spread();
          boolean modelled =
              roles.spread().terms().columns().containsAll(grouping)
                  || (spread.hasLevels() && Nesting.nests(level, spread.level()));
          if (!modelled) {
            Likeness.of(level, sample.unitOfRow())
                .ifPresent(
                    likeness -> byLevel(probes, likeness, grouping, advice.spreadBy(grouping)));
          }
        });
  }

  private static void withCovariate(
      ProbeList probes, Trend trend, Covariate covariate, Remedy remedy) {
    probes.forEachNormalResponse(
        residuals -> trend.measure(residuals.magnitudes()),
        (response, measured) -> {
          double size = TO_SIZE * trend.size(measured);
          return new Evidence(
              new Subject(CheckKind.SPREAD_BY_COVARIATE, response, covariate.label(), ""),
              trend.pValue(measured),
              Math.log1p(size),
              Evidence.Bearing.CAUSE.unless(size < Evidence.SLIGHT),
              "The spread of %s varies with %s.".formatted(response, covariate.label()),
              remedy);
        });
  }

  private static void byLevel(
      ProbeList probes, Likeness likeness, List<String> grouping, Remedy remedy) {
    String by = String.join(":", grouping);
    probes.forEachNormalResponse(
        residuals -> likeness.measure(residuals.magnitudes()),
        (response, measured) -> {
          double size = TO_SIZE * Likeness.size(measured);
          return new Evidence(
              new Subject(CheckKind.SPREAD_BY_LEVEL, response, "", by),
              measured.upperTailOfNormal(),
              Math.log1p(size),
              Evidence.Bearing.CAUSE.unless(size < Evidence.SLIGHT),
              "The spread of %s varies by %s.".formatted(response, by),
              remedy);
        });
  }
}
