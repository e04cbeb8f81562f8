package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.GroupEffects;
import dev.canvass.multilevel.MixedDesign;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Classified mixed model prediction. A set joins the group i whose theta_i = x' beta + z' u_i
 * minimises theta_i^2 - 2 theta_i y, the paper's (6), and so lies nearest its mean response y. Here
 * x and z are the means over the set's rows.
 */
final class SetClassifier {
  /** The prediction, and the group it comes from unless it is the regression's. */
  record Match(double estimate, OptionalInt group) {}

  private final MixedDesign newRows;
  private final double[] coefficients;
  private final double[][] z;

  /** For each group, the effects of all terms in turn. */
  private final double[][] effects;

  /** All the model's terms must have the same groups. */
  SetClassifier(MixedModel model, MixedDesign newRows, int groups) {
    this.newRows = newRows;
    coefficients = model.fixedEffects();
    z =
        newRows.random().stream()
            .flatMap(term -> Arrays.stream(term.columns()))
            .toArray(double[][]::new);
    GroupEffects predicted = model.groupEffects();
    effects = new double[groups][];
    Arrays.setAll(
        effects,
        group ->
            IntStream.range(0, newRows.random().size())
                .boxed()
                .flatMapToDouble(term -> Arrays.stream(predicted.mean(term, group)))
                .toArray());
  }

  /** x' beta. */
  Match regression(int[] set) {
    return new Match(
        Vectors.dot(means(newRows.fixed(), set), coefficients, coefficients.length),
        OptionalInt.empty());
  }

  /** If unmatched, the set may belong to no group, and the regression competes with the groups. */
  Match classify(int[] set, boolean unmatched) {
    Match regression = regression(set);
    double gap = means(new double[][] {newRows.response()}, set)[0] - regression.estimate();
    double[] meanZ = means(z, set);
    double[] shifts =
        Arrays.stream(effects).mapToDouble(u -> Vectors.dot(u, meanZ, u.length)).toArray();
    int best = 0;
    for (int group = 1; group < shifts.length; group++) {
      best = Math.abs(shifts[group] - gap) < Math.abs(shifts[best] - gap) ? group : best;
    }
    boolean groupsAlike = Arrays.stream(shifts).allMatch(shift -> shift == 0);
    return groupsAlike || (unmatched && Math.abs(gap) <= Math.abs(shifts[best] - gap))
        ? regression
        : new Match(regression.estimate() + shifts[best], OptionalInt.of(best));
  }

  static double[] means(double[][] columns, int[] rows) {
    return Arrays.stream(columns)
        .mapToDouble(
            column -> Arrays.stream(rows).mapToDouble(row -> column[row]).sum() / rows.length)
        .toArray();
  }
}
