package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Table;
import dev.canvass.design.DesignSettings;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Ranking;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.spec.Specification;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The random intercept for the design's primary sampling units, whose members are alike. */
public final class SamplingUnitTerm {
  /** Below this share of its variance within the clusters, a response belongs to them. */
  private static final double LEAST_WITHIN = 0.01;

  private SamplingUnitTerm() {}

  /**
   * A response that hardly varies within the clusters, as when persons have their household's
   * income. The term would leave it no residual.
   */
  static Optional<String> responseAlikeWithin(Sample sample, int[] clusters) {
    Layout layout = sample.layout();
    return IntStream.range(0, layout.outcomes())
        .filter(outcome -> isAlikeWithin(sample, outcome, clusters))
        .mapToObj(outcome -> layout.responses().get(layout.responseOf(outcome)))
        .findFirst();
  }

  /** It compares ranks, so that a few large values cannot decide. */
  private static boolean isAlikeWithin(Sample sample, int outcome, int[] clusters) {
    int[] rows = sample.rowsOf(outcome);
    int[] cluster = Vectors.pick(clusters, rows);
    int[][] members = Ordering.runs(Ordering.by(cluster), cluster);
    if (members.length == rows.length) {
      return false;
    }
    double[] ranks =
        Ranking.normalScores(Vectors.pick(sample.y()[sample.layout().responseOf(outcome)], rows));
    double squares =
        Arrays.stream(members)
            .filter(own -> own.length > 1)
            .mapToDouble(own -> (own.length - 1) * Moments.variance(Vectors.pick(ranks, own)))
            .sum();
    return squares / (rows.length - members.length) < LEAST_WITHIN * Moments.variance(ranks);
  }

  /**
   * The columns that tell those units apart, with the strata's if their labels recur. It is empty
   * unless the model is adaptive and its design has such units.
   */
  public static List<String> grouping(Specification specification, Table sample) {
    DesignSettings design = specification.estimates().design();
    if (!specification.model().adaptive() || design == null || design.stages().isEmpty()) {
      return List.of();
    }
    List<String> units = design.stages().get(0);
    boolean recur =
        !design.strata().isEmpty()
            && !Nesting.nests(
                Levels.of(design.strata(), sample).codes(), Levels.of(units, sample).codes());
    return specification
        .model()
        .roles()
        .withoutOccasion(
            recur
                ? Stream.concat(design.strata().stream(), units.stream()).distinct().toList()
                : units);
  }
}
