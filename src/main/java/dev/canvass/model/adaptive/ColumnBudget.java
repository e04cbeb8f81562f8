package dev.canvass.model.adaptive;

import dev.canvass.model.Layout;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.ModelLimits;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Admits added fixed columns, as long as there is room and every equation can tell each from those
 * before it.
 */
final class ColumnBudget {
  private static final int ROWS_FOR_COLUMN = 10;

  /** The added coefficients of all equations, which bounds the cost of a sweep. */
  private static final int MOST_COEFFICIENTS = 200;

  /** A column needs this share of its length outside the earlier ones. */
  private static final double LEAST_NEW = 0.01;

  private final List<int[]> rows = new ArrayList<>();
  private final List<Orthogonaliser> bases = new ArrayList<>();
  private int room;

  /** Values that a scale censors hold no coefficient, so their rows do not count. */
  ColumnBudget(Sample sample, List<ResponseScale> scales) {
    this.room = room(sample);
    for (int equation : sample.layout().firstEquations()) {
      int response = sample.layout().responseOfEquation(equation);
      int[] own =
          Arrays.stream(sample.rowsOfEquation(equation))
              .filter(row -> scales.get(response).censoring(sample.y()[response][row]) == 0)
              .toArray();
      rows.add(own);
      bases.add(Orthogonaliser.of(Vectors.pick(sample.x(), own)));
    }
  }

  /** How many columns may be added. */
  static int room(Sample sample) {
    Layout layout = sample.layout();
    int rows =
        Arrays.stream(layout.firstEquations())
            .map(equation -> sample.rowsOfEquation(equation).length)
            .min()
            .orElseThrow();
    int coefficients =
        Math.min(MOST_COEFFICIENTS, ModelLimits.MOST_COEFFICIENTS - layout.coefficients());
    return Math.min(rows / ROWS_FOR_COLUMN, coefficients / layout.equations());
  }

  boolean admit(double[] column) {
    List<double[]> parts = rows.stream().map(own -> Vectors.pick(column, own)).toList();
    if (room == 0
        || !IntStream.range(0, parts.size())
            .allMatch(
                e ->
                    squares(bases.get(e).residual(parts.get(e)))
                        > LEAST_NEW * LEAST_NEW * squares(parts.get(e)))) {
      return false;
    }
    IntStream.range(0, parts.size()).forEach(e -> bases.get(e).add(parts.get(e)));
    room--;
    return true;
  }

  private static double squares(double[] column) {
    return Vectors.dot(column, column, column.length);
  }
}
