package dev.canvass.multilevel.extrapolation;

import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.input.InputException;
import dev.canvass.multilevel.MixedDesign;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.NewCovariates;
import dev.canvass.multilevel.extrapolation.SetClassifier.Match;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Takes each set of new rows down the path that the PURE algorithm gives it. */
public final class Extrapolator {
  /** The ways to an estimate. */
  public enum Route {
    PURE,
    REGROUPED,
    CMMP,
    REGRESSION
  }

  /** The method is the route to take where the data allow it. */
  public record Options(Route method, boolean unmatched, boolean splineHull) {}

  /**
   * A set's estimate.
   *
   * @param group the group it was classified into; empty if none
   * @param trainingRows how many rows the model behind it was fitted to
   * @param note why the route is not the method's; empty if it is
   */
  public record Outcome(Route route, double estimate, String group, int trainingRows, String note) {
    Outcome shifted(double amount) {
      return new Outcome(route, estimate + amount, group, trainingRows, note);
    }
  }

  /** All that is known of a set. */
  public record ProjectedSet(
      String set, Outcome outcome, OwnMean own, Reach reach, List<String> beyondRange) {}

  private final Options options;
  private final Consumer<String> warnings;
  private final Levels grouping;
  private final CodedRows training;
  private final CodedRows fresh;
  private final double[] offsets;
  private final double residualSd;
  private final SetClassifier classifier;
  private final Territory territory;
  private final NewCovariates covariates;
  private final Map<Set<Integer>, Refit> minorityRefits = new HashMap<>();
  private @Nullable Refit wholeRefit;
  private @Nullable Populations populations;

  private Extrapolator(ModelFrame frame, Table table, Options options, Consumer<String> warnings) {
    this.options = options;
    this.warnings = warnings;
    grouping = frame.grouping(0);
    if (IntStream.range(0, frame.design().random().size())
        .anyMatch(t -> frame.grouping(t) != grouping)) {
      throw new InputException(
          "The formula has several groupings, but a set is classified into one. Keep the random"
              + " terms of one grouping.");
    }
    training = CodedRows.of(frame.design(), frame, frame.table());
    fresh = CodedRows.of(frame.ungrouped(table), frame, table);
    offsets = frame.offsets(table);
    MixedModel model = MixedModel.fit(training.design(), true, Optional.empty());
    model.warnings().forEach(warnings);
    model
        .variances()
        .singularities()
        .forEach(fault -> warnings.accept("The fit is singular: " + fault + "."));
    if (options.splineHull() && Territory.smoothable(training).isEmpty()) {
      warnings.accept(
          "No covariate has the %d distinct values that a spline needs, so the hull is linear."
              .formatted(Spline.KNOTS));
    }
    residualSd = Math.exp(model.variances().logVariance()[0] / 2);
    classifier = new SetClassifier(model, fresh.design(), grouping.count());
    territory = territoryOf(training);
    covariates = new NewCovariates(frame, table);
  }

  /** The sets in the order of their labels. */
  public static List<ProjectedSet> project(
      ModelFrame frame, Table table, String setColumn, Options options, Consumer<String> warnings) {
    Factor sets = table.column(setColumn).factor();
    Extrapolator extrapolator = new Extrapolator(frame, table, options, warnings);
    int[][] members = Ordering.groups(sets.codesAmong(sets.levels()), sets.levels().size());
    return IntStream.range(0, members.length)
        .mapToObj(set -> extrapolator.project(sets.levels().get(set), members[set]))
        .toList();
  }

  private ProjectedSet project(String label, int[] all) {
    double[] response = fresh.design().response();
    int[] observed = Arrays.stream(all).filter(row -> !Double.isNaN(response[row])).toArray();
    OwnMean own = OwnMean.of(Vectors.pick(response, observed), residualSd);
    int[] used = observed.length == 0 ? all : observed;
    Reach reach = territory.reach(used);
    List<String> beyond = covariates.beyond(used);
    Outcome outcome;
    if (observed.length == 0) {
      outcome =
          regression(
              all, "There is no response to classify by, so the estimate is the regression's.");
    } else {
      String note = observed.length < all.length ? "Rows without a response are left out. " : "";
      outcome =
          switch (options.method()) {
            case PURE ->
                reach.inside() && beyond.isEmpty() ? cmmp(observed, note) : pure(observed, note);
            case REGROUPED -> regrouped(observed, note);
            case CMMP -> cmmp(observed, note);
            case REGRESSION -> regression(observed, note);
          };
    }
    double offset = StatUtils.mean(Vectors.pick(offsets, used));
    return new ProjectedSet(label, outcome.shifted(offset), own.shifted(offset), reach, beyond);
  }

  private Outcome regression(int[] set, String note) {
    Match match = classifier.regression(set);
    return outcome(Route.REGRESSION, match, grouping::label, training.design().rows(), note);
  }

  private Outcome cmmp(int[] set, String note) {
    Match match = classifier.classify(set, options.unmatched());
    return outcome(Route.CMMP, match, grouping::label, training.design().rows(), note);
  }

  private Outcome pure(int[] set, String note) {
    if (populations == null) {
      populations = new Populations(training, this::territoryOf, warnings);
    }
    Populations found = populations;
    Set<Integer> minority = found.minority(set);
    if (found.isEverything(minority)) {
      String cause =
          found.count() == 1
              ? "The training covariates form one cluster"
              : "No cluster is over 5% nearer than the rest";
      return regrouped(set, note + cause + ", so all rows stand in for the minority. ");
    }
    Refit refit =
        minorityRefits.computeIfAbsent(
            minority, part -> refit(training.design().select(found.rows(part))));
    return classify(Route.PURE, refit, set, note);
  }

  private Outcome regrouped(int[] set, String note) {
    if (wholeRefit == null) {
      wholeRefit = refit(training.design());
    }
    return classify(Route.REGROUPED, wholeRefit, set, note);
  }

  private Outcome classify(Route route, Refit refit, int[] set, String note) {
    if (refit instanceof Refit.Fitted fitted) {
      Match match = fitted.classifier().classify(set, options.unmatched());
      return outcome(route, match, group -> "regrouped-" + (group + 1), fitted.rows(), note);
    }
    return cmmp(set, note + ((Refit.Impossible) refit).reason() + " The estimate is plain CMMP's.");
  }

  private Refit refit(MixedDesign rows) {
    return Refit.of(rows, grouping.count(), fresh.design());
  }

  private Territory territoryOf(CodedRows rows) {
    return new Territory(rows, fresh, options.splineHull(), warnings);
  }

  private static Outcome outcome(
      Route route, Match match, IntFunction<String> labels, int rows, String note) {
    String group = match.group().isPresent() ? labels.apply(match.group().getAsInt()) : "";
    return new Outcome(route, match.estimate(), group, rows, note.strip());
  }
}
