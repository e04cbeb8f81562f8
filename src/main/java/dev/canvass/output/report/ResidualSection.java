package dev.canvass.output.report;

import dev.canvass.check.Assessment;
import dev.canvass.check.prediction.DeletedUnit;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.fit.Results;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Limit;
import dev.canvass.output.report.PooledResiduals.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Nandram's Figure 1 for each response, and the rows of the largest residuals. */
final class ResidualSection {
  /** Ordinary points, shared among the responses. Outliers are drawn besides. */
  private static final int POINTS = 4_000;

  private static final int LEAST_POINTS = 300;
  private static final int MOST_LISTED = 10;

  /** One observed value of a unit. */
  private record Item(DeletedUnit unit, int index) {
    double residual() {
      return unit.residual()[index];
    }

    Point point() {
      double limit = Assessment.LARGEST_RESIDUAL_SHOWN;
      return new Point(unit.predictor()[index], Math.max(-limit, Math.min(limit, residual())));
    }

    int row() {
      return unit.unit().row()[index];
    }

    int response() {
      return unit.unit().response()[index];
    }

    boolean isOutlier() {
      return unit.isOutlier(index);
    }
  }

  private final Html html;
  private final Wording wording;
  private final SampleTable table;
  private final Sample sample;
  private final LeaveOneOut leaveOneOut;
  private final int leastRespondents;

  private ResidualSection(Html html, Results results, LeaveOneOut leaveOneOut) {
    this.html = html;
    this.wording = Wording.of(results);
    this.table = results.job().sample();
    this.sample = table.sample();
    this.leaveOneOut = leaveOneOut;
    this.leastRespondents = results.job().withholding().leastRespondents();
  }

  static void write(Html html, Results results, LeaveOneOut leaveOneOut) {
    html.section(
        "residuals", "Residuals", new ResidualSection(html, results, leaveOneOut)::content);
  }

  private void content() {
    html.note(
        "Each "
            + (sample.layout().areaLevel() ? "direct estimate" : "sampled unit")
            + " is predicted from all the others. If the model fits, the residuals form"
            + " a level band, about 3 in 1,000 lie beyond 3, and the normal plot mostly"
            + " stays within its dashed 95% pointwise bands. A residual beyond "
            + Rounding.count(Assessment.LARGEST_RESIDUAL_SHOWN)
            + " is drawn at that limit.");
    List<Item> items = new ArrayList<>();
    for (DeletedUnit unit : leaveOneOut.units()) {
      for (int index = 0; index < unit.unit().items(); index++) {
        items.add(new Item(unit, index));
      }
    }
    items.stream()
        .collect(Collectors.groupingBy(Item::response, TreeMap::new, Collectors.toList()))
        .forEach((response, own) -> figures(sample.scales().get(response), own));
    largest(items.stream().filter(Item::isOutlier).toList());
  }

  private void figures(ResponseScale scale, List<Item> items) {
    html.element("h3", wording.name(scale.name()));
    List<Item> defined = items.stream().filter(item -> Double.isFinite(item.residual())).toList();
    if (defined.size() < items.size()) {
      html.note(
          "Residuals that could not be computed, and are not drawn: %d of %d."
              .formatted(items.size() - defined.size(), items.size()));
    }
    if (defined.isEmpty()) {
      return;
    }
    int most = Math.max(LEAST_POINTS, POINTS / sample.scales().size());
    double[] sorted =
        Moments.sorted(defined.stream().mapToDouble(item -> item.point().residual()).toArray());
    double[] uncapped = defined.stream().mapToDouble(Item::residual).toArray();
    html.grid(
        2,
        () -> {
          scatter(scale, defined, most);
          NormalPlot.of(sorted, most / 2)
              .addTo(
                  html,
                  "Normal plot",
                  "Mean %s, SD %s.%s"
                      .formatted(
                          Rounding.fixed(Moments.mean(uncapped), 2),
                          Rounding.fixed(Moments.sd(uncapped), 2),
                          sorted.length > most / 2
                              ? " All beyond 3 are drawn, and others evenly along the axis."
                              : ""));
        });
  }

  private void scatter(ResponseScale scale, List<Item> items, int most) {
    List<Point> points =
        PooledResiduals.of(items.stream().map(Item::point).toList(), leastRespondents);
    Predicate<Point> isFar = point -> Math.abs(point.residual()) > DeletedUnit.OUTLIER;
    List<Point> outliers = points.stream().filter(isFar).toList();
    List<Point> ordinary =
        points.stream()
            .filter(isFar.negate())
            .sorted(Comparator.comparingDouble(Point::predictor))
            .toList();
    List<Point> drawn = new ArrayList<>(outliers);
    Thinning.evenly(ordinary.size(), most).forEach(i -> drawn.add(ordinary.get(i)));
    String caption =
        "%s, %s beyond 3. %s: %s."
            .formatted(
                Rounding.count(items.size(), "value"),
                Rounding.count((double) items.stream().filter(Item::isOutlier).count()),
                scale.hasResidual() || scale.hasEffectiveSizes() ? "Scale" : "Family",
                scale.describe());
    if (leastRespondents > 1) {
      caption +=
          " Each point is the mean of at least %d that lie close together, so that none shows a respondent's value."
              .formatted(leastRespondents);
    }
    if (scale.isCount() || scale.hasEffectiveSizes()) {
      caption += " The residuals are randomised, so that a true model's are normal.";
    }
    if (drawn.size() < points.size()) {
      caption +=
          (outliers.isEmpty()
                  ? " Only %s are drawn."
                  : " All beyond 3 are drawn but only %s of the rest, so the red points look"
                      + " commoner than they are.")
              .formatted(Rounding.count(most));
    }
    new Chart("residuals")
        .with("limit", DeletedUnit.OUTLIER)
        .with("scale", !scale.hasResidual() ? "original" : "transformed")
        .with("predictor", drawn.stream().mapToDouble(Point::predictor).toArray())
        .with("residual", drawn.stream().mapToDouble(Point::residual).toArray())
        .addTo(html, "Residuals against predictors", caption);
  }

  private void largest(List<Item> outliers) {
    if (outliers.isEmpty()) {
      return;
    }
    HtmlTable largest =
        new HtmlTable(3, List.of("Row", "Occasion", "Response", "Pareto k", "Note"));
    outliers.stream()
        .sorted(Comparator.comparingDouble(item -> -Math.abs(item.residual())))
        .limit(MOST_LISTED)
        .forEach(
            item -> {
              boolean unreliable = item.unit().isUnreliable(leaveOneOut.draws());
              largest.add(
                  unreliable,
                  List.of(
                      Integer.toString(table.table().rowNumber(item.row())),
                      sample.layout().occasions().get(sample.occasion()[item.row()]),
                      sample.layout().responses().get(item.response()),
                      Rounding.fixed(
                          item.unit().paretoK(),
                          2,
                          Limit.atMost(ParetoSmoothing.limit(leaveOneOut.draws()))),
                      unreliable ? "unreliable" : item.unit().refitted() ? "refitted" : ""));
            });
    html.element(
            "h3",
            outliers.size() > MOST_LISTED
                ? "The " + MOST_LISTED + " largest residuals"
                : "Residuals beyond 3")
        .add(largest.html())
        .note("The largest comes first. Look up these rows in residuals.csv for their values.");
  }
}
