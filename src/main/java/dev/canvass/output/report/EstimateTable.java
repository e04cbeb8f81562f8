package dev.canvass.output.report;

import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.population.statistic.Target;
import dev.canvass.runtime.parallel.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Estimates beside the direct ones: Nandram's Table 1a, for the population or for domains. */
final class EstimateTable {
  static final String EXACT = "exact";
  static final String WITHHELD = "withheld";

  /** For a share of 0 or 1 in every draw, which an unsampled unit could still belie. */
  static final String NEAR_CERTAIN = "near certain";

  private static final int DENSITY_POINTS = 64;

  private EstimateTable() {}

  /** The whole population's rows of one quantity. */
  static HtmlTable ofPopulation(Results results, List<EstimateRow> rows) {
    String occasion = results.job().specification().model().occasion();
    HtmlTable table =
        new HtmlTable(1, header(occasion == null ? "" : Wording.of(results).name(occasion)));
    Rounding rounding = rounding(results, rows);
    for (EstimateRow row : rows) {
      Target target = row.target();
      table.add(
          new HtmlTable.Row(
              cells(
                  results,
                  row,
                  occasion == null
                      ? "Whole population"
                      : Wording.period(target) + Cautions.prediction(List.of(row)),
                  target.isChange() ? rounding.ofDifferences() : rounding,
                  Double.NaN),
              density(results, row),
              !Cautions.of(row).isEmpty()));
    }
    return table;
  }

  /** One quantity's rows for the domains of one grouping. */
  static HtmlTable ofDomains(
      Results results, LeaveOneOut leaveOneOut, List<EstimateRow> rows, boolean withDensities) {
    String[] densities = new String[rows.size()];
    Workers.forEach(
        rows.size(),
        results.job().specification().run().threads(),
        i -> densities[i] = withDensities ? density(results, rows.get(i)) : "");
    HtmlTable table = new HtmlTable(1, header(Wording.of(results).grouping(rows.get(0).target())));
    Rounding rounding = rounding(results, rows);
    for (int i = 0; i < rows.size(); i++) {
      EstimateRow row = rows.get(i);
      table.add(
          new HtmlTable.Row(
              cells(
                  results,
                  row,
                  row.target().domain(),
                  rounding,
                  leaveOneOut.shrinkage(row.direct())),
              densities[i],
              !Cautions.of(row).isEmpty()));
    }
    return table;
  }

  /** The whole population's rows, with each quantity's levels and changes together. */
  static List<List<EstimateRow>> byQuantity(List<EstimateRow> whole) {
    return List.copyOf(
        whole.stream()
            .collect(
                Collectors.groupingBy(
                    row -> List.of(row.target().response(), row.target().indicator()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values());
  }

  /** For a row of the whole population: as in its table, wherever it is shown. */
  static Rounding rounding(Results results, EstimateRow row, List<EstimateRow> whole) {
    Rounding levels =
        rounding(results, whole.stream().filter(other -> isSameQuantity(row, other)).toList());
    return row.target().isChange() ? levels.ofDifferences() : levels;
  }

  /**
   * One number of decimals for a table's rows, in the unit of the first. It gives three quarters of
   * the sds two significant digits, and has one more if the least sd would otherwise have none.
   */
  static Rounding rounding(Results results, List<EstimateRow> rows) {
    List<EstimateRow> uncertain =
        rows.stream().filter(row -> !row.isWithheld() && spread(row) != 0).toList();
    int[] needed =
        (uncertain.isEmpty() ? rows : uncertain)
            .stream()
                .map(
                    row ->
                        Rounding.of(
                            Double.isFinite(row.estimate()) ? row.estimate() : row.lower(),
                            spread(row)))
                .mapToInt(Rounding::decimals)
                .sorted()
                .toArray();
    int common = needed[3 * needed.length / 4];
    return new Rounding(needed[needed.length - 1] > common + 1 ? common + 1 : common)
        .in(Wording.of(results).unit(rows.get(0).target()));
  }

  private static boolean isSameQuantity(EstimateRow a, EstimateRow b) {
    return a.target().response().equals(b.target().response())
        && a.target().indicator().equals(b.target().indicator());
  }

  /** Of a change; otherwise empty. */
  static String probabilityOfRise(Results results, EstimateRow row) {
    return isExact(row)
        ? Rounding.fixed(row.probabilityPositive(), 3)
        : Rounding.probability(row.probabilityPositive(), results.posterior().draws());
  }

  /** Whether it is the same in every draw, or fixed by a benchmark. */
  static boolean isExact(EstimateRow row) {
    return row.summary().isConstant() || Benchmarking.fixes(row);
  }

  static String interval(EstimateRow row, Rounding rounding) {
    if (!isExact(row)) {
      return rounding.interval(row.lower(), row.upper());
    }
    return Benchmarking.fixes(row) || row.target().sampleSize() >= row.target().populationSize()
        ? EXACT
        : NEAR_CERTAIN;
  }

  /** The estimate with its unit and any interval, for a sentence. */
  static String inWords(EstimateRow row, Rounding rounding) {
    return isExact(row)
        ? rounding.inWords(row.estimate())
        : rounding.inWords(quotable(row), row.lower(), row.upper());
  }

  /** The posterior mean, or the median where that is unstable. */
  static double quotable(EstimateRow row) {
    return Cautions.isUnstable(row) ? row.summary().median() : row.estimate();
  }

  /** A line to append to a tooltip, if the row is benchmarked. */
  static String unadjustedTip(EstimateRow row, Rounding rounding) {
    return row.isBenchmarked() ? "\nUnadjusted: " + rounding.text(row.unadjusted().estimate()) : "";
  }

  /** The sd, unless a few wild draws have made it larger than the interval is wide. */
  private static double spread(EstimateRow row) {
    double width = row.upper() - row.lower();
    return !isExact(row) && width > 0 && !(row.sd() < width)
        ? width
        : Benchmarking.roundingScale(row);
  }

  private static List<String> header(String label) {
    return List.of(
        label,
        "Estimate",
        "Median",
        "95% interval",
        "SD",
        "CV",
        "P(rise)",
        "Unadjusted",
        "Direct",
        "Direct SE",
        "Shrinkage",
        "Gain",
        "Sample",
        "Population",
        "Caution");
  }

  private static List<String> cells(
      Results results, EstimateRow row, String label, Rounding rounding, double shrinkage) {
    Target target = row.target();
    boolean areaLevel = results.posterior().sample().layout().areaLevel();
    return List.of(
        label,
        row.isWithheld()
            ? WITHHELD
            : Double.isNaN(row.estimate()) ? "undefined" : rounding.text(row.estimate()),
        !isExact(row) && Cautions.isUnstable(row) ? rounding.text(row.summary().median()) : "",
        interval(row, rounding),
        rounding.ofDifferences().positive(isExact(row) ? 0 : row.sd()),
        target.isChange()
            ? ""
            : Rounding.cv(
                Benchmarking.fixes(row) ? 0 : row.coefficientOfVariation(),
                results.job().specification().report().cvLimit()),
        probabilityOfRise(results, row),
        rounding.text(row.unadjusted().estimate()),
        row.withheld() == Withheld.DIRECT ? WITHHELD : rounding.text(row.direct().estimate()),
        rounding.ofDifferences().text(row.direct().standardError()),
        Rounding.fixed(shrinkage, 2),
        areaLevel && !isExact(row) ? Rounding.fixed(row.precisionGain(), 1) : "",
        Rounding.count(target.sampleSize()),
        Rounding.count(target.populationSize()),
        Cautions.of(row));
  }

  private static String density(Results results, EstimateRow row) {
    return Curve.of(results, row, DENSITY_POINTS).map(curve -> Chart.json(curve.data())).orElse("");
  }
}
