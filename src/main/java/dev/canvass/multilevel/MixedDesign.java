package dev.canvass.multilevel;

import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The numbers of the model y = X beta + sum Z u + e, with log var(e) = W alpha. Matrices are {@code
 * [column][row]}.
 *
 * @param response less any offset; NaN where a new row has none
 * @param variance W without its intercept; no columns for a constant variance
 */
public record MixedDesign(
    double[] response,
    List<String> fixedNames,
    double[][] fixed,
    List<RandomDesign> random,
    List<String> varianceNames,
    double[][] variance) {
  public int rows() {
    return response.length;
  }

  public MixedDesign withRandom(List<RandomDesign> terms) {
    return new MixedDesign(response, fixedNames, fixed, terms, varianceNames, variance);
  }

  /** The same design without some of X's columns. */
  public MixedDesign withoutFixed(List<Integer> dropped) {
    List<Integer> kept =
        IntStream.range(0, fixed.length).boxed().filter(c -> !dropped.contains(c)).toList();
    return new MixedDesign(
        response,
        kept.stream().map(fixedNames::get).toList(),
        kept.stream().map(c -> fixed[c]).toArray(double[][]::new),
        random,
        varianceNames,
        variance);
  }

  /** Some rows, with the groups that remain renumbered. */
  public MixedDesign select(int[] rows) {
    List<RandomDesign> terms = new ArrayList<>();
    for (RandomDesign term : random) {
      int[] groups = Vectors.pick(term.groups(), rows);
      terms.add(term.withColumns(Vectors.pick(term.columns(), rows)).withGroups(groups));
    }
    return new MixedDesign(
        Vectors.pick(response, rows),
        fixedNames,
        Vectors.pick(fixed, rows),
        terms,
        varianceNames,
        Vectors.pick(variance, rows));
  }
}
