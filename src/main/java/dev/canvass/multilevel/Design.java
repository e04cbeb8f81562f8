package dev.canvass.multilevel;

import dev.canvass.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The numbers of the model y = X beta + sum Z u + e, with log var(e) = W alpha. Matrices are {@code
 * [column][row]}.
 *
 * @param response less any offset; NaN where a new row has none
 * @param variance W without its intercept; no columns for a constant variance
 */
public record Design(
    double[] response,
    List<String> fixedNames,
    double[][] fixed,
    List<RandomDesign> random,
    List<String> varianceNames,
    double[][] variance) {
  public int rows() {
    return response.length;
  }

  public Design withRandom(List<RandomDesign> terms) {
    return new Design(response, fixedNames, fixed, terms, varianceNames, variance);
  }

  /** Without some of X's columns. */
  public Design withoutFixed(List<Integer> dropped) {
    List<Integer> kept =
        IntStream.range(0, fixed.length).boxed().filter(c -> !dropped.contains(c)).toList();
    return new Design(
        response,
        kept.stream().map(fixedNames::get).toList(),
        kept.stream().map(c -> fixed[c]).toArray(double[][]::new),
        random,
        varianceNames,
        variance);
  }

  /** Some rows, with the groups that remain renumbered. */
  public Design select(int[] rows) {
    List<RandomDesign> terms = new ArrayList<>();
    for (RandomDesign term : random) {
      int[] groups = Arrays.stream(rows).map(row -> term.groups()[row]).toArray();
      terms.add(term.withColumns(select(term.columns(), rows)).withGroups(groups));
    }
    return new Design(
        select(response, rows),
        fixedNames,
        select(fixed, rows),
        terms,
        varianceNames,
        select(variance, rows));
  }

  public static double[][] select(double[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> select(column, rows)).toArray(double[][]::new);
  }

  public static double[] select(double[] column, int[] rows) {
    double[] selected = new double[rows.length];
    Vectors.gather(selected, column, rows);
    return selected;
  }
}
