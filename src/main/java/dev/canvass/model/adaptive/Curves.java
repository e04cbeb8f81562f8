package dev.canvass.model.adaptive;

import dev.canvass.model.added.Continuation;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** Lays out the {@link CovariateCurve} of a covariate. */
final class Curves {
  /** The most covariates that get one. */
  static final int MOST = 8;

  /** The quantiles at which a curve bends, unless it is a {@link FineCurve}. */
  static final List<Double> KNOTS = List.of(0.1, 0.35, 0.65, 0.9);

  private static final int FEWEST_VALUES = 4;

  /**
   * A covariate is taken in logs if its largest value is this many times as far above its median as
   * its least is below.
   */
  private static final double SKEW = 5;

  private Curves() {}

  /**
   * The fixed columns that may bend. The occasion's is not among them, since a forecast would
   * follow its last bend.
   */
  static int[] candidates(SampleTable table) {
    return Arrays.stream(table.fixed().plainNumbers(table.roles().occasion()))
        .filter(
            column ->
                Arrays.stream(table.sample().x()[column]).distinct().limit(FEWEST_VALUES).count()
                    == FEWEST_VALUES)
        .toArray();
  }

  /** All the columns that a covariate's curve could have. */
  static List<double[]> columns(int column, List<Double> quantiles, double[][] design) {
    List<double[]> columns = new ArrayList<>();
    of("", Continuation.of(column, design[column], false), quantiles, design, columns::add);
    return columns;
  }

  /** The curve with those bends whose columns are admitted. */
  static CovariateCurve of(
      String name,
      Continuation continuation,
      List<Double> quantiles,
      double[][] design,
      Predicate<double[]> admits) {
    double[] x = design[continuation.column()];
    double[] sorted = Moments.sorted(x);
    double least = sorted[0];
    double median = Moments.quantile(sorted, 0.5);
    boolean skewed = least >= 0 && sorted[x.length - 1] - median > SKEW * (median - least);
    Double shift = skewed ? Double.valueOf(shiftOfLog(sorted)) : null;
    CovariateCurve curve = new CovariateCurve(name, continuation, shift, List.of());
    double[] rising = Arrays.stream(sorted).map(curve::u).toArray();
    // A knot at the least value gives the log itself.
    double[] knots =
        DoubleStream.concat(
                DoubleStream.of(rising[0]),
                quantiles.stream().mapToDouble(share -> Moments.quantile(rising, share)))
            .filter(knot -> knot < rising[x.length - 1] && (skewed || knot > rising[0]))
            .distinct()
            .toArray();
    List<CovariateCurve.Bend> bends = new ArrayList<>();
    for (double knot : knots) {
      double[] hinge = curve.column(new CovariateCurve.Bend(knot, 0, 0), design);
      double slope = Moments.covariance(hinge, x) / Moments.variance(x);
      CovariateCurve.Bend bend =
          new CovariateCurve.Bend(knot, Moments.mean(hinge) - slope * Moments.mean(x), slope);
      if (admits.test(curve.column(bend, design))) {
        bends.add(bend);
      }
    }
    return new CovariateCurve(name, continuation, shift, List.copyOf(bends));
  }

  /** It is 0 unless the least value is, and then the lower quartile of the others. */
  private static double shiftOfLog(double[] sorted) {
    return sorted[0] > 0
        ? 0
        : Moments.quantile(Arrays.stream(sorted).filter(value -> value > 0).toArray(), 0.25);
  }
}
