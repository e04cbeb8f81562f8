package dev.canvass.multilevel;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Predictive densities for the rows of a new table, and what the user should know of them. */
public final class NewRows {
  /** How a row's group enters its prediction. */
  public enum PredictionRule {
    MULTILEVEL,
    PRIOR,
    OLS
  }

  /**
   * One row's density.
   *
   * @param rule the one that gave it, which differs from the one asked for if that has none
   * @param observed NaN where the table has no response
   */
  public record PredictedRow(
      int number,
      PredictionRule rule,
      StudentT density,
      double observed,
      boolean insideHull,
      List<String> beyondRange) {}

  private NewRows() {}

  public static List<PredictedRow> predict(
      ModelFrame frame,
      MixedModel model,
      Table table,
      PredictionRule rule,
      Consumer<String> warnings) {
    MixedDesign design =
        rule == PredictionRule.PRIOR ? frame.ungrouped(table) : frame.grouped(table);
    MultilevelRule multilevel = new MultilevelRule(model, design);
    IntFunction<Optional<StudentT>> ols =
        rule == PredictionRule.OLS
            ? new OlsRule(frame, table, design)::density
            : row -> Optional.empty();
    ModelHull hull = model.hull();
    double[] variances = hull.variances(design);
    NewCovariates covariates = new NewCovariates(frame, table);
    double[] offsets = frame.offsets(table);
    double[] observed = frame.responses(table);
    List<PredictedRow> rows = new ArrayList<>();
    for (int index = 0; index < table.rows(); index++) {
      int row = index;
      Optional<StudentT> own = ols.apply(row);
      boolean unseen =
          design.random().stream().allMatch(t -> t.groups()[row] == RandomDesign.UNSEEN);
      rows.add(
          new PredictedRow(
              table.rowNumber(row),
              own.isPresent()
                  ? PredictionRule.OLS
                  : unseen ? PredictionRule.PRIOR : PredictionRule.MULTILEVEL,
              own.orElseGet(() -> multilevel.density(row)).shifted(offsets[row]),
              observed[row],
              hull.contains(variances[row]),
              covariates.beyond(row)));
    }
    if (rule != PredictionRule.PRIOR) {
      warnOfNewGroups(frame, table, design, warnings);
    }
    some(table, row -> rule == PredictionRule.OLS && rows.get(row).rule() != rule)
        .map(
            which ->
                which
                    + " have no OLS density: their group is new, or too small or uniform for a"
                    + " regression of its own. They get the multilevel rule, or in a new group the"
                    + " prior rule.")
        .ifPresent(warnings);
    some(table, row -> !rows.get(row).insideHull())
        .map(
            which ->
                which
                    + " lie outside the hull of the training data. Their predictions are"
                    + " extrapolations, and hold only if the model does there too.")
        .ifPresent(warnings);
    some(table, row -> rows.get(row).insideHull() && !rows.get(row).beyondRange().isEmpty())
        .map(
            which ->
                which
                    + " lie inside the hull but beyond a covariate's range, so they are"
                    + " extrapolations.")
        .ifPresent(warnings);
    return rows;
  }

  private static void warnOfNewGroups(
      ModelFrame frame, Table table, MixedDesign design, Consumer<String> warnings) {
    Set<Levels> told = new HashSet<>();
    for (int t = 0; t < design.random().size(); t++) {
      RandomDesign term = design.random().get(t);
      IntPredicate unseen = row -> term.groups()[row] == RandomDesign.UNSEEN;
      OptionalInt first = IntStream.range(0, table.rows()).filter(unseen).findFirst();
      if (first.isPresent() && told.add(frame.grouping(t))) {
        warnings.accept(
            "%s are in new groups of \"%s\", whose effects are unknown.%s"
                .formatted(
                    some(table, unseen).orElseThrow(),
                    term.name(),
                    frame.grouping(t).misspelling(table, first.getAsInt())));
      }
    }
  }

  private static Optional<String> some(Table table, IntPredicate chosen) {
    int[] rows = IntStream.range(0, table.rows()).filter(chosen).toArray();
    return rows.length == 0
        ? Optional.empty()
        : Optional.of(
            "%d of the %d rows of %s (first at row %d)"
                .formatted(rows.length, table.rows(), table.source(), table.rowNumber(rows[0])));
  }
}
