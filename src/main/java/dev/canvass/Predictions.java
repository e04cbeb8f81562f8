package dev.canvass;

import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.NewRows;
import dev.canvass.multilevel.StudentT;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** The results of {@link MultilevelFit#predict}: a Student's t density for each new row. */
public final class Predictions {
  /** How a row's group enters its prediction. */
  public enum Rule {
    /** With the group's predicted effects. In a new group this is the prior rule. */
    MULTILEVEL,
    /** With the fixed effects alone, as for a new group. */
    PRIOR,
    /** By a regression within the row's group alone. */
    OLS
  }

  /**
   * One row's density, which is that of location + scale t.
   *
   * @param row its line in the file, or its position from 1
   * @param rule the one that gave it, which differs from the one asked for if that has no density
   * @param observed the row's response, or NaN
   * @param logDensity at that response, or NaN
   * @param insideHull whether its fitted mean has no more variance than some training row's
   * @param beyondRange the covariates in which it lies beyond all training rows
   */
  public record Row(
      int row,
      Rule rule,
      double location,
      double scale,
      int degreesOfFreedom,
      double lower,
      double upper,
      double observed,
      double logDensity,
      boolean insideHull,
      List<String> beyondRange) {}

  private final List<Row> rows;
  private final List<String> warnings = new ArrayList<>();

  Predictions(ModelFrame frame, MixedModel model, Data data, Rule rule, double level) {
    if (!(level > 0 && level < 1)) {
      throw new InputException(
          "The intervals' level is %s. Give a number between 0 and 1, such as 0.95."
              .formatted(level));
    }
    Table table = frame.admit(data.source.read(warnings::add));
    Map<Integer, Double> criticalValues = new HashMap<>();
    IntToDoubleFunction critical =
        df -> criticalValues.computeIfAbsent(df, absent -> StudentT.criticalValue(df, level));
    rows =
        NewRows.predict(
                frame, model, table, NewRows.PredictionRule.valueOf(rule.name()), warnings::add)
            .stream()
            .map(row -> withInterval(row, critical))
            .toList();
  }

  /** In the order of the new data. */
  public List<Row> rows() {
    return rows;
  }

  /** Of new groups, rows outside the hull, and rows that needed another rule. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private static Row withInterval(NewRows.PredictedRow row, IntToDoubleFunction critical) {
    StudentT density = row.density();
    double margin = density.scale() * critical.applyAsDouble(density.degreesOfFreedom());
    return new Row(
        row.number(),
        Rule.valueOf(row.rule().name()),
        density.location(),
        density.scale(),
        density.degreesOfFreedom(),
        density.location() - margin,
        density.location() + margin,
        row.observed(),
        density.logDensity(row.observed()),
        row.insideHull(),
        row.beyondRange());
  }
}
