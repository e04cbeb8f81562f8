package dev.canvass.fit;

import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.fit.disclosure.WithheldCoefficients;
import dev.canvass.fit.disclosure.WithheldEstimates;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.population.Estimates;
import dev.canvass.population.frame.Breakdown;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Takes the figures that are just a few respondents' values out of a fit's results. Every output is
 * made from what is left.
 */
public final class Withholding {
  private final SampleTable sample;
  private final int least;
  private final WithheldCoefficients coefficients;

  /**
   * @param weights the fitted rows' in a weighted fit, and otherwise empty
   */
  Withholding(SampleTable sample, double[] weights, int leastRespondents) {
    this.sample = sample;
    this.least = sample.sample().layout().areaLevel() ? 1 : leastRespondents;
    this.coefficients = new WithheldCoefficients(sample, weights, least);
  }

  /** It is 1 for an area-level sample, whose rows are not respondents. */
  public int leastRespondents() {
    return least;
  }

  /** Whether the parameter at this place of a draw is withheld. */
  public boolean withholdsParameter(int place) {
    return coefficients.contains(place);
  }

  List<Summary> parameters(List<Summary> all) {
    return IntStream.range(0, all.size())
        .mapToObj(
            place ->
                withholdsParameter(place)
                    ? Summary.undefined(all.get(place).variable())
                    : all.get(place))
        .toList();
  }

  /**
   * The rows as they may be shown. Those whose domains are named by ids are left out.
   *
   * @param ofBenchmarks the levels that a benchmark's target would give away
   */
  List<EstimateRow> rows(
      List<EstimateRow> all,
      Estimates estimates,
      Set<Estimates.TargetSource> ofBenchmarks,
      Consumer<String> warnings) {
    if (least == 1) {
      return all;
    }
    List<Breakdown> breakdowns = estimates.population.frame.breakdowns();
    List<Boolean> byIds =
        breakdowns.stream().map(each -> sample.roles().namesUnits(each.columns())).toList();
    IntStream.range(0, byIds.size())
        .filter(byIds::get)
        .forEach(each -> warnings.accept(warningOfIds(breakdowns.get(each).columns())));
    WithheldEstimates rule = new WithheldEstimates(estimates.population, coefficients, least);
    Set<Estimates.TargetSource> levels = new HashSet<>(ofBenchmarks);
    List<EstimateRow> shown = new ArrayList<>();
    // A domain's changes come after its levels.
    for (EstimateRow row : all) {
      Estimates.TargetSource source = estimates.sources.get(row.index());
      if (byIds.get(source.series().breakdown())) {
        continue;
      }
      if (!row.target().isChange() && withholdsLevel(rule, estimates, row)) {
        levels.add(source);
      }
      if (IntStream.of(source.cell(), source.baselineCell())
          .anyMatch(
              cell -> levels.contains(new Estimates.TargetSource(source.series(), cell, -1)))) {
        shown.add(row.withoutFigures());
      } else {
        shown.add(row.direct().restsOnFewerThan(least) ? row.withoutDirect() : row);
      }
    }
    return shown;
  }

  private static boolean withholdsLevel(
      WithheldEstimates rule, Estimates estimates, EstimateRow row) {
    Estimates.TargetSource source = estimates.sources.get(row.index());
    return rule.contains(
        source.series(),
        source.cell(),
        row.isBenchmarked() ? row.unadjusted().estimate() : row.summary().mean(),
        row.isBenchmarked() ? row.unadjusted().sd() : row.summary().sd(),
        row.target().populationSize(),
        () -> estimates.draws(source));
  }

  static String warningOfIds(List<String> by) {
    return "The estimates by %s are left out, since their labels are respondents' ids. To get them, set least_respondents = 1 under [report]."
        .formatted(String.join(":", by));
  }

  /** A sentence that counts what is withheld, if anything is. */
  List<String> describe(List<EstimateRow> rows) {
    return describe(rows.stream().map(EstimateRow::withheld).toList(), coefficients.count(), least);
  }

  static List<String> describe(List<Withheld> rows, int coefficients, int least) {
    List<String> counts = new ArrayList<>();
    count(counts, Collections.frequency(rows, Withheld.ESTIMATE), "estimate");
    count(counts, Collections.frequency(rows, Withheld.DIRECT), "direct estimate");
    count(counts, coefficients, "coefficient");
    return counts.isEmpty()
        ? List.of()
        : List.of(
            "Withheld for resting on fewer than %d respondents: %s. The limit is least_respondents under [report]."
                .formatted(least, String.join(", ", counts)));
  }

  private static void count(List<String> counts, int count, String noun) {
    if (count > 0) {
      counts.add(count + " " + noun + (count == 1 ? "" : "s"));
    }
  }
}
