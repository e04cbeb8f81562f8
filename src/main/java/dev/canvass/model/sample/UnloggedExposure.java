package dev.canvass.model.sample;

import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.LogExposure;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the offset of a count that is an exposure itself, where its logarithm belongs. */
public final class UnloggedExposure {
  /** The logarithm of any real exposure is smaller: exp(50) is 5e21. */
  private static final double LARGEST_LOGARITHM = 50;

  /** The fall in deviance, in units of the dispersion, that chance does not explain. */
  private static final double CLEAR_FALL = 20;

  private static final int MOST_ITERATIONS = 60;
  private static final double SETTLED = 0.01;

  private UnloggedExposure() {}

  /**
   * Refuses an offset that is too large to be a logarithm. A smaller one is suspect if the counts
   * follow its logarithm clearly better than they follow it. It is then refused if its values are
   * whole numbers, which logarithms are not, and otherwise it gets a warning.
   */
  public static void check(SampleTable table, Consumer<String> warnings) {
    Sample sample = table.sample();
    List<Expression> parts =
        table.roles().formula().offset().terms().stream().flatMap(List::stream).toList();
    DoubleSummaryStatistics range = Arrays.stream(sample.offset()).summaryStatistics();
    if (parts.isEmpty()
        || parts.stream().anyMatch(LogExposure::takesLogarithm)
        || range.getMin() < 0
        || range.getMin() == range.getMax()) {
      return;
    }
    for (int response = 0; response < sample.y().length; response++) {
      if (!sample.scales().get(response).hasLogLink()) {
        continue;
      }
      boolean huge = range.getMax() > LARGEST_LOGARITHM;
      if (huge || followsLogarithm(sample, response)) {
        String message = message(parts, sample.scales().get(response).name(), huge);
        if (huge || Arrays.stream(sample.offset()).allMatch(value -> value == Math.rint(value))) {
          throw new InputException(message);
        }
        warnings.accept(message);
      }
    }
  }

  private static String message(List<Expression> parts, String response, boolean huge) {
    return "The offset is added to the logarithm of the mean of \"%s\". %s, so %s is likely meant."
        .formatted(
            response,
            huge
                ? "Its values are too large for the logarithm of an exposure"
                : "The counts are in proportion to it rather than to its exponential",
            String.join(
                " + ",
                parts.stream()
                    .map(part -> "offset(log(" + ((Expression.Call) part).first().label() + "))")
                    .toList()));
  }

  private static boolean followsLogarithm(Sample sample, int response) {
    double[] all = sample.y()[response];
    // Cases at an offset of 0 show that it is the logarithm of 1, and no exposure.
    if (sample.observedRows(response).anyMatch(row -> sample.offset(row) == 0 && all[row] > 0)) {
      return false;
    }
    int[] rows = sample.observedRows(response).filter(row -> sample.offset(row) > 0).toArray();
    double[] y = Vectors.pick(all, rows);
    double[][] x = Vectors.pick(sample.x(), rows);
    double[] offset = Vectors.pick(sample.offset(), rows);
    double logged = deviance(y, x, Arrays.stream(offset).map(Math::log).toArray());
    return deviance(y, x, offset) - logged > CLEAR_FALL * Math.max(1, logged / rows.length);
  }

  /** The deviance of a Poisson regression on the fixed terms, by reweighted least squares. */
  private static double deviance(double[] y, double[][] x, double[] offset) {
    double[] eta = Arrays.stream(y).map(count -> Math.log(count + 0.5)).toArray();
    double deviance = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] root = Arrays.stream(eta).map(value -> Math.exp(value / 2)).toArray();
      double[] working = new double[y.length];
      Arrays.setAll(working, i -> root[i] * (eta[i] - offset[i] - 1) + y[i] / root[i]);
      Orthogonaliser basis = new Orthogonaliser();
      for (double[] column : x) {
        basis.add(IntStream.range(0, y.length).mapToDouble(i -> root[i] * column[i]).toArray());
      }
      double[] residual = basis.residual(working);
      Arrays.setAll(eta, i -> offset[i] + (working[i] - residual[i]) / root[i]);
      double before = deviance;
      deviance = IntStream.range(0, y.length).mapToDouble(i -> deviance(y[i], eta[i])).sum();
      if (Math.abs(before - deviance) < SETTLED) {
        break;
      }
    }
    return deviance;
  }

  private static double deviance(double y, double eta) {
    return 2 * ((y > 0 ? y * (Math.log(y) - eta) : 0) - y + Math.exp(eta));
  }
}
