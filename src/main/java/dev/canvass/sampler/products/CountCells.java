package dev.canvass.sampler.products;

import dev.canvass.math.Vectors;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One discrete equation's rows, with those that share their predictor added up. So a sweep costs
 * the same for people as for their table of cells.
 *
 * @param rows one of each cell's
 * @param y each cell's count
 * @param n each cell's units
 */
public record CountCells(int[] rows, double[] y, double[] n) {
  static final CountCells NONE = new CountCells(new int[0], new double[0], new double[0]);

  /** A cell for each row. */
  static CountCells ofRows(Sample sample, int equation) {
    int response = sample.layout().responseOf(equation);
    int[] rows = sample.rowsOfEquation(equation);
    return new CountCells(
        rows, Vectors.pick(sample.y()[response], rows), sample.trials(response, rows));
  }

  /** In the order of their units, which lets neighbours share a logarithm. */
  static CountCells merged(Sample sample, int equation) {
    CountCells all = ofRows(sample, equation);
    Comparator<Integer> byPredictor =
        byPredictor(sample.levelsOf(all.rows), Vectors.pick(sample.design(), all.rows));
    List<Integer> firsts = new ArrayList<>();
    for (Integer i : IntStream.range(0, all.rows.length).boxed().sorted(byPredictor).toList()) {
      Integer first = firsts.isEmpty() ? null : firsts.get(firsts.size() - 1);
      if (first != null && byPredictor.compare(first, i) == 0) {
        all.y[first] += all.y[i];
        all.n[first] += all.n[i];
      } else {
        firsts.add(i);
      }
    }
    int[] cells =
        firsts.stream()
            .sorted(Comparator.comparingDouble(i -> all.n[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new CountCells(
        Vectors.pick(all.rows, cells), Vectors.pick(all.y, cells), Vectors.pick(all.n, cells));
  }

  private static Comparator<Integer> byPredictor(int[][] levels, double[][] design) {
    return (a, b) -> {
      int order = 0;
      for (int term = 0; order == 0 && term < levels.length; term++) {
        order = Integer.compare(levels[term][a], levels[term][b]);
      }
      for (int c = 0; order == 0 && c < design.length; c++) {
        order = Double.compare(design[c][a], design[c][b]);
      }
      return order;
    };
  }
}
