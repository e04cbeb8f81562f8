package dev.canvass.sampler.products;

import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of one response in one period. Under an additive family those that share their
 * predictors are added up, so a sweep costs the same for people as for their table of cells.
 *
 * @param rows one of each cell's
 * @param y each cell's value
 * @param n each cell's units
 */
public record FamilyCells(int[] rows, double[] y, double[] n) {
  static final FamilyCells NONE = new FamilyCells(new int[0], new double[0], new double[0]);

  /** A cell for each row. */
  static FamilyCells ofRows(Sample sample, int equation) {
    int response = sample.layout().responseOfEquation(equation);
    int[] rows = sample.rowsOfEquation(equation);
    return new FamilyCells(
        rows,
        Arrays.stream(rows).mapToDouble(row -> sample.total(response, row)).toArray(),
        sample.sizes(response, rows));
  }

  /** In the order of their units, which lets neighbours share a logarithm. */
  static FamilyCells merged(Sample sample, int equation) {
    FamilyCells all = ofRows(sample, equation);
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
    return new FamilyCells(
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
