package dev.canvass;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.extrapolation.Extrapolator;
import dev.canvass.multilevel.extrapolation.Extrapolator.ProjectedSet;
import dev.canvass.multilevel.extrapolation.OwnMean;
import dev.canvass.multilevel.extrapolation.Reach;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Estimates the mixed effect, x' beta + z' u, of sets of new observations whose group is unknown
 * and whose covariates may lie beyond the training data. Each setter changes this object and
 * returns it.
 *
 * <pre>{@code
 * Extrapolation.Result result =
 *     Extrapolation.of("score ~ age + (1 | school)", Data.file(pupils))
 *         .predict(Data.file(newPupils), "class");
 * }</pre>
 *
 * <p>Data or settings that cannot be used give an {@link dev.canvass.input.InputException}. Nothing
 * is printed.
 */
public final class Extrapolation {
  /** The ways to an estimate. */
  public enum Method {
    /** CMMP inside the hull and the covariates' ranges; else on the nearest cluster, regrouped. */
    PURE,
    /** CMMP on all training rows, regrouped by their responses. */
    REGROUPED,
    /**
     * Classified mixed model prediction: the effect of the training group that fits the set best.
     */
    CMMP,
    /** The fixed effects alone. */
    REGRESSION
  }

  /**
   * One set's estimate. Compare it with the set's own mean.
   *
   * @param group the group it was classified into; empty if none
   * @param newMean the mean of its responses; NaN if it has none
   * @param newMeanError that mean's standard error
   * @param path the method that gave the estimate, which for PURE depends on the set
   * @param trainingRows how many rows the model behind the estimate was fitted to
   * @param hullDistance how far the median variance of its fitted means exceeds the hull's limit
   * @param hullLimit the largest such variance at a training row
   * @param beyondRange the covariates in which most of its rows lie beyond all training rows
   * @param farFromMean whether the estimate is further from newMean than that mean's error explains
   * @param note any fallback that was taken; empty if none
   */
  public record SetEstimate(
      String set,
      double estimate,
      String group,
      double newMean,
      double newMeanError,
      int responses,
      Method path,
      int trainingRows,
      boolean insideHull,
      int rowsOutside,
      double hullDistance,
      double hullLimit,
      List<String> beyondRange,
      boolean farFromMean,
      String note) {}

  /** The sets in the order of their labels, and all that the command line would have warned of. */
  public record Result(List<SetEstimate> sets, List<String> warnings) {}

  private final Formula formula;
  private final Data training;
  private Method method = Method.PURE;
  private boolean unmatched;
  private boolean splineHull;

  private Extrapolation(Formula formula, Data training) {
    this.formula = formula;
    this.training = training;
  }

  /** A formula in lme4's syntax whose random terms all have one grouping, and the training data. */
  public static Extrapolation of(String formula, Data training) {
    return new Extrapolation(Formula.parse(formula), training);
  }

  /** PURE by default. */
  public Extrapolation method(Method method) {
    this.method = method;
    return this;
  }

  /** Whether a set may belong to none of the groups. By default it belongs to one. */
  public Extrapolation unmatched(boolean unmatched) {
    this.unmatched = unmatched;
    return this;
  }

  /** Whether hulls come from an additive spline model. By default they are the linear model's. */
  public Extrapolation splineHull(boolean splineHull) {
    this.splineHull = splineHull;
    return this;
  }

  /** The column says which of the new rows belong together. */
  public Result predict(Data newRows, String setColumn) {
    List<String> warnings = new ArrayList<>();
    ModelFrame frame =
        new ModelFrame(
            formula,
            ModelFrame.CONSTANT_VARIANCE,
            training.source.read(warnings::add),
            warnings::add);
    if (unmatched && method == Method.REGRESSION) {
      warnings.add("unmatched has no effect, since the regression matches no set with a group.");
    }
    Table table = frame.admit(newRows.source.read(warnings::add));
    frame
        .lacking(table)
        .ifPresent(
            name -> warnings.add("%s has no column \"%s\".".formatted(table.source(), name)));
    Extrapolator.Options options =
        new Extrapolator.Options(Extrapolator.Route.valueOf(method.name()), unmatched, splineHull);
    List<SetEstimate> sets =
        Extrapolator.project(frame, table, setColumn, options, warnings::add).stream()
            .map(Extrapolation::flatten)
            .toList();
    sets.stream()
        .map(SetEstimate::note)
        .filter(note -> !note.isEmpty())
        .distinct()
        .forEach(note -> warn(sets, set -> set.note().equals(note), note, warnings));
    warn(
        sets,
        SetEstimate::farFromMean,
        "The estimate lies further from the set's own mean than that mean's error can explain."
            + " The model may not reach so far: prefer the mean.",
        warnings);
    return new Result(sets, warnings.stream().distinct().toList());
  }

  private static void warn(
      List<SetEstimate> sets,
      Predicate<SetEstimate> concerned,
      String text,
      List<String> warnings) {
    List<String> labels = sets.stream().filter(concerned).map(SetEstimate::set).toList();
    if (!labels.isEmpty()) {
      warnings.add(
          "%s %s: %s".formatted(labels.size() == 1 ? "Set" : "Sets", Spelling.list(labels), text));
    }
  }

  private static SetEstimate flatten(ProjectedSet projection) {
    Extrapolator.Outcome outcome = projection.outcome();
    OwnMean own = projection.own();
    Reach reach = projection.reach();
    return new SetEstimate(
        projection.set(),
        outcome.estimate(),
        outcome.group(),
        own.mean(),
        own.standardError(),
        own.responses(),
        Method.valueOf(outcome.route().name()),
        outcome.trainingRows(),
        reach.inside(),
        reach.rowsOutside(),
        reach.distance(),
        reach.limit(),
        projection.beyondRange(),
        own.contradicts(outcome.estimate()),
        outcome.note());
  }
}
