package dev.canvass.design.calibration;

import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * Tests whether the weights tell of a response beyond the fixed terms. The statistic is the sum of
 * products of two residuals on the fixed columns, that of the log weight and that of the working
 * value, over its sandwich standard error.
 */
final class Informativeness {
  private Informativeness() {}

  /**
   * The size of the statistic over all occasions. It is 0 where the fixed terms explain the
   * weights.
   */
  static double of(Sample sample, int response, double[] weights, int[] clusters) {
    double[] scores = new double[Arrays.stream(clusters).max().orElseThrow() + 1];
    for (int occasion = 0; occasion < sample.layout().occasions().size(); occasion++) {
      int[] rows = sample.rowsOf(sample.layout().outcome(occasion, response));
      Orthogonaliser fixed =
          Orthogonaliser.of(
              Vectors.pick(
                  Arrays.copyOf(sample.x(), sample.layout().written().fixedColumns()), rows));
      fixed.add(Vectors.ones(rows.length));
      double[] logs = Arrays.stream(rows).mapToDouble(row -> Math.log(weights[row])).toArray();
      if (!fixed.spans(logs)) {
        double[] values =
            fixed.residual(
                Arrays.stream(rows)
                    .mapToDouble(row -> sample.netOfOffset(response, row))
                    .toArray());
        Vectors.scatterProduct(scores, Vectors.pick(clusters, rows), fixed.residual(logs), values);
      }
    }
    double mean =
        Moments.mean(
            Arrays.stream(clusters).distinct().mapToDouble(each -> scores[each]).toArray());
    double squares =
        Arrays.stream(clusters)
            .distinct()
            .mapToDouble(each -> Math.pow(scores[each] - mean, 2))
            .sum();
    return squares > 0 ? Math.abs(Vectors.sum(scores, 0, scores.length)) / Math.sqrt(squares) : 0;
  }
}
