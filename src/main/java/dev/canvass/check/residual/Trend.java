package dev.canvass.check.residual;

import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Whether values v follow some orthonormal columns c. The statistic is the sum over the columns of
 * (c'v)^2 / sum c^2 v^2, whose denominator keeps unequal variances and long tails from passing for
 * a trend.
 *
 * @param observations how many independent values bear on it
 */
record Trend(double[][] columns, int observations) {
  private static final double ALIASED = 1e-4;

  /** What the columns add to a basis. Empty if that is nothing. */
  static Optional<Trend> beyond(
      Orthogonaliser basis, double[][] columns, int[] cluster, int clusters) {
    Orthogonaliser own = new Orthogonaliser(ALIASED);
    List<double[]> added = new ArrayList<>();
    for (double[] column : columns) {
      double[] centred = new double[column.length];
      double mean = Moments.mean(column);
      Arrays.setAll(centred, row -> column[row] - mean);
      double[] rest = own.residual(basis.residual(centred));
      double length = Math.sqrt(Vectors.dot(rest, rest, rest.length));
      if (length > ALIASED * Math.sqrt(Vectors.dot(centred, centred, rest.length))
          && own.add(rest)) {
        Vectors.scale(rest, 1 / length, rest.length);
        added.add(rest);
      }
    }
    boolean between =
        Arrays.stream(columns).allMatch(column -> isConstantWithin(column, cluster, clusters));
    return added.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Trend(added.toArray(double[][]::new), between ? clusters : cluster.length));
  }

  /** What a constant adds to a basis. Empty if that is nothing. */
  static Optional<Trend> ofConstant(Orthogonaliser basis, int rows, int clusters) {
    double[] rest = basis.residual(Vectors.ones(rows));
    double length = Math.sqrt(Vectors.dot(rest, rest, rows));
    Vectors.scale(rest, 1 / length, rows);
    return length > ALIASED * Math.sqrt(rows)
        ? Optional.of(new Trend(new double[][] {rest}, clusters))
        : Optional.empty();
  }

  double[] measure(double[] values) {
    double statistic = 0;
    double explained = 0;
    double product = 0;
    for (double[] column : columns) {
      double squares = 0;
      product = 0;
      for (int row = 0; row < values.length; row++) {
        double term = column[row] * values[row];
        product += term;
        squares += term * term;
      }
      statistic += squares > 0 ? product * product / squares : 0;
      explained += product * product;
    }
    return new double[] {statistic, explained, product};
  }

  double pValue(Probe.Measured measured) {
    return measured.upperTailOfChiSquare(0, columns.length);
  }

  /** The share of the values' variance that the columns explain, beyond chance. */
  double size(Probe.Measured measured) {
    return Math.max(0, measured.excess(1) / measured.expected(1) * columns.length / observations)
        * measured.sizeFactor();
  }

  /** Tests each response's scores for it. A trend is trivial below the size {@code slight}. */
  void probeScores(
      ProbeList probes,
      CheckKind kind,
      String statistic,
      double slight,
      BiFunction<String, Probe.Measured, String> finding,
      Remedy remedy) {
    probes.forEachResponse(
        residuals -> measure(residuals.scores()),
        (response, measured) -> {
          double size = size(measured);
          return new Evidence(
              new Subject(kind, response, statistic, ""),
              pValue(measured),
              -Math.log1p(-Math.min(size, 0.99)),
              Evidence.Bearing.CAUSE.unless(size < slight),
              finding.apply(response, measured),
              remedy);
        });
  }

  /** Whether the values rise with the last column. */
  static boolean rises(Probe.Measured measured) {
    return measured.observed()[2] > 0;
  }

  private static boolean isConstantWithin(double[] column, int[] cluster, int clusters) {
    double[] last = new double[clusters];
    for (int row = 0; row < column.length; row++) {
      last[cluster[row]] = column[row];
    }
    return Arrays.equals(column, Vectors.pick(last, cluster));
  }
}
