package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.population.statistic.Indicator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A panel's domains by name, from the highest estimate down, beside their direct estimates. */
final class DomainFigure {
  /** Two columns of these fill a printed page. */
  private static final int MOST_NAMED = 120;

  private static final int MOST_IN_ONE_COLUMN = 30;
  private static final int EXTREMES_DRAWN = 30;
  private static final double NORMAL_95 = 1.959964;

  private final Results results;
  private final Panel panel;
  private final Rounding rounding;
  private final int finite;
  private final List<EstimateRow> drawn;

  DomainFigure(Results results, Panel panel) {
    this.results = results;
    this.panel = panel;
    this.rounding = EstimateTable.rounding(results, panel.rows());
    List<EstimateRow> ranked = panel.ranked();
    this.finite = ranked.size();
    this.drawn =
        finite <= MOST_NAMED
            ? ranked
            : Stream.concat(
                    ranked.stream().limit(EXTREMES_DRAWN),
                    ranked.stream().skip(finite - EXTREMES_DRAWN))
                .toList();
  }

  void addTo(Html html) {
    if (drawn.isEmpty()) {
      html.note("Every estimate is withheld or not finite, so there is no figure.");
      return;
    }
    new Chart("domains")
        .with("labels", drawn.stream().map(row -> row.target().domain()).toList())
        .with("columns", columnHeadings())
        .with("tips", drawn.stream().map(this::tip).toList())
        .with("estimate", column(EstimateRow::estimate))
        .with("lower", column(EstimateRow::lower))
        .with("upper", column(EstimateRow::upper))
        .with("unreliable", Cautions.unreliablePlaces(drawn))
        .with("unadjusted", column(row -> row.unadjusted().estimate()))
        .with("direct", column(row -> row.direct().estimate()))
        .with("directLower", column(row -> possible(directEnd(row, -1))))
        .with("directUpper", column(row -> possible(directEnd(row, 1))))
        .with("unit", rounding.unit().ticks())
        .with("axis", rounding.unit().after(panel.target().isChange() ? "Change" : "Estimate"))
        .with("overall", isOnTheScaleOfDomains() ? panel.overall().estimate() : Double.NaN)
        .with("noChange", panel.target().isChange() ? 0 : Double.NaN)
        .addTo(html, "", whatIsDrawn() + directBars() + cautions());
  }

  /** A list and not an array, which would be rounded to its own range. */
  private List<Double> column(ToDoubleFunction<EstimateRow> value) {
    return drawn.stream().map(value::applyAsDouble).toList();
  }

  private List<String> columnHeadings() {
    if (drawn.size() < finite) {
      return List.of("The " + EXTREMES_DRAWN + " highest", "The " + EXTREMES_DRAWN + " lowest");
    }
    return drawn.size() <= MOST_IN_ONE_COLUMN ? List.of("") : List.of("Upper half", "Lower half");
  }

  /** The population's total, and perhaps a user's own function, would dwarf those of domains. */
  private boolean isOnTheScaleOfDomains() {
    Indicator indicator = panel.target().indicator();
    return !indicator.equals(Indicator.Sum.TOTAL) && !(indicator instanceof Indicator.Custom);
  }

  private static double directEnd(EstimateRow row, int side) {
    return row.direct().estimate() + side * NORMAL_95 * row.direct().standardError();
  }

  /** A share's axis has no use for values under 0% or over 100%. A gap can pass 100%. */
  private double possible(double value) {
    boolean isGap =
        panel.target().indicator() instanceof Indicator.AtThreshold at && !at.measure().isShare();
    return rounding.unit().equals(DisplayUnit.PERCENT)
        ? Math.min(Math.max(value, 0), isGap ? Double.POSITIVE_INFINITY : 1)
        : value;
  }

  private String whatIsDrawn() {
    int all = panel.rows().size();
    String count = Rounding.count(all, "domain");
    String text =
        drawn.size() < finite
            ? "Of %s, only the %d highest and the %d lowest are drawn. The %s between them are not."
                .formatted(
                    count, EXTREMES_DRAWN, EXTREMES_DRAWN, Rounding.count(finite - drawn.size()))
            : count + (finite > 1 ? ", from the highest estimate to the lowest." : ".");
    return text
        + (finite < all
            ? " Withheld or not finite, and so not drawn: %d.".formatted(all - finite)
            : "")
        + (finite > 1 ? " Where intervals overlap, the order is uncertain." : "");
  }

  private String directBars() {
    List<Double> ends =
        drawn.stream()
            .flatMap(row -> Stream.of(directEnd(row, -1), directEnd(row, 1)))
            .filter(Double::isFinite)
            .toList();
    boolean cut = ends.stream().anyMatch(end -> possible(end) != end);
    return (drawn.stream().anyMatch(row -> Double.isFinite(row.direct().estimate()))
            ? " A direct estimate uses only its own domain's sample."
            : "")
        + (drawn.stream().anyMatch(row -> row.direct().standardError() > 0)
            ? " Its bar is 1.96 standard errors each way%s."
                .formatted(cut ? ", or as far as is possible" : "")
            : "");
  }

  /** Of the domains that are drawn. */
  private String cautions() {
    long unsampled = drawn.stream().filter(row -> row.target().sampleSize() == 0).count();
    long doubtful = drawn.stream().filter(Cautions::isDoubtful).count();
    String counts =
        (unsampled > 0 && !panel.target().isChange()
                ? " With no sample: %d.".formatted(unsampled)
                : "")
            + Cautions.count(results, drawn)
            + (doubtful > 0
                ? " Estimates that are %s: %d.".formatted(Cautions.doubts(results), doubtful)
                : "");
    return counts.isEmpty() || drawn.size() == panel.rows().size()
        ? counts
        : " These counts are of the %d drawn.%s".formatted(drawn.size(), counts);
  }

  private String tip(EstimateRow row) {
    String direct = rounding.text(row.direct().estimate());
    return rounding.text(row.estimate())
        + " ("
        + EstimateTable.interval(row, rounding)
        + ")"
        + EstimateTable.unadjustedTip(row, rounding)
        + (direct.isEmpty() ? "" : "\nDirect: " + direct)
        + (row.unreliable() ? "\nUnreliable" : "");
  }
}
