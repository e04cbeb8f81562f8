package dev.canvass.model.adaptive;

import dev.canvass.model.added.Index;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The closer knots that the weightiest covariate gets where the covariates leave little noise. What
 * an ordinary curve misses is then as large as the residuals, and decides the shares at a
 * threshold.
 */
record FineCurve(int bends) {
  /** For each residual sd in the sd of the fitted values. */
  private static final double BENDS_FOR_SIGNAL = 2.5;

  private static final int MOST_BENDS = 20;
  private static final int ROWS_FOR_BEND = 50;

  /** It is absent if it would have no more bends than an ordinary curve. */
  static Optional<FineCurve> of(double signalToNoise, int rows) {
    int bends =
        Math.min(
            (int) (BENDS_FOR_SIGNAL * signalToNoise), Math.min(MOST_BENDS, rows / ROWS_FOR_BEND));
    return bends > Curves.KNOTS.size() ? Optional.of(new FineCurve(bends)) : Optional.empty();
  }

  /** The quantiles at which it bends. */
  List<Double> knots() {
    return IntStream.range(0, bends).mapToObj(k -> (k + 0.5) / bends).toList();
  }

  /**
   * Stretches of the covariate, which give the spread half as many bends. Each has equally many
   * rows, and the highest is left to the covariate itself.
   */
  Stream<Index> pieces(String name, int column, double[][] x, double reach) {
    Index whole = Index.ofColumn(name, column, x, Double.POSITIVE_INFINITY);
    double[] sorted = Moments.sorted(whole.in(x));
    double[] ends =
        IntStream.rangeClosed(0, bends / 2)
            .mapToDouble(k -> sorted[(int) ((sorted.length - 1L) * k / (bends / 2 + 1))])
            .distinct()
            .toArray();
    return IntStream.range(1, ends.length)
        .mapToObj(k -> whole.between("curve(" + name + ")" + k, ends[k - 1], ends[k], x, reach));
  }
}
