package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How far each normal outcome's respondents lie from all sampled units, as their other outcomes
 * show. A calibration to the respondents alone would undo what the model learns from those, under
 * missing items and in a rotating panel. With P the inverse of a unit's part of Sigma plus the
 * covariance of any {@link UnitEffects}, the mean residual of all units is
 *
 * <pre>m = (sum of a P)^-1 sum of a P e</pre>
 *
 * <p>and an outcome's <em>excess</em> is its respondents' weighted mean residual less its element
 * of m. A panel's unit has the weight a of its first occasion.
 */
final class Nonresponse {
  /**
   * The units that have the same outcomes.
   *
   * @param places {@code [item][unit]}: the place among the outcome's rows
   */
  private record Pattern(int[] outcomes, int[] firstRows, int[][] places) {}

  private final Layout layout;

  /** The patterns of each Sigma on each set of occasions that has more than one. */
  private final List<List<Pattern>> blocks;

  Nonresponse(Sample sample, int[][] rowsOfOutcome) {
    this.layout = sample.layout();
    Map<List<Integer>, List<int[]>> units = new LinkedHashMap<>();
    for (int[] rows : sample.units()) {
      List<Integer> outcomes = new ArrayList<>();
      IntStream.Builder places = IntStream.builder().add(rows[0]);
      for (int row : rows) {
        for (int response = 0; response < sample.y().length; response++) {
          if (layout.hasResidual(response) && sample.isObserved(response, row)) {
            int outcome = layout.outcome(sample.occasion()[row], response);
            outcomes.add(outcome);
            places.add(Arrays.binarySearch(rowsOfOutcome[outcome], row));
          }
        }
      }
      if (!outcomes.isEmpty()) {
        units.computeIfAbsent(outcomes, key -> new ArrayList<>()).add(places.build().toArray());
      }
    }
    this.blocks =
        units.entrySet().stream()
            .map(each -> pattern(each.getKey(), each.getValue()))
            .collect(
                Collectors.groupingBy(
                    pattern -> layout.panel() ? 0 : layout.occasionOf(pattern.outcomes[0])))
            .values()
            .stream()
            .filter(patterns -> patterns.size() > 1)
            .toList();
  }

  /** Each outcome's excess. It is 0 where all units have the same outcomes. */
  double[] excess(SampleAtDraw at) {
    double[] excess = new double[layout.outcomes()];
    for (List<Pattern> patterns : blocks) {
      int[] outcomes =
          patterns.stream()
              .flatMapToInt(each -> Arrays.stream(each.outcomes))
              .distinct()
              .sorted()
              .toArray();
      int n = outcomes.length;
      double[][] residuals =
          Arrays.stream(outcomes).mapToObj(at::residuals).toArray(double[][]::new);
      double[] sigma =
          at.posterior().sigma(at.draw(), layout.blockOf(layout.occasionOf(outcomes[0])));
      double[] information = new double[n * n];
      double[] mean = new double[n];
      for (Pattern pattern : patterns) {
        int[] own =
            Arrays.stream(pattern.outcomes)
                .map(each -> Arrays.binarySearch(outcomes, each))
                .toArray();
        double[] precision = precision(at, sigma, pattern);
        double[] weights = Vectors.pick(at.weights(), pattern.firstRows);
        double total = Vectors.sum(weights, 0, weights.length);
        for (int b = 0; b < own.length; b++) {
          double sum =
              Vectors.dot(
                  weights, Vectors.pick(residuals[own[b]], pattern.places[b]), weights.length);
          for (int a = 0; a < own.length; a++) {
            information[own[a] * n + own[b]] += total * precision[a * own.length + b];
            mean[own[a]] += sum * precision[a * own.length + b];
          }
        }
      }
      Dense.cholesky(information, information, n);
      Dense.solveLower(information, mean, n);
      Dense.solveLowerTransposed(information, mean, n);
      for (int i = 0; i < n; i++) {
        excess[outcomes[i]] = at.meanResidual(outcomes[i]) - mean[i];
      }
    }
    return excess;
  }

  private double[] precision(SampleAtDraw at, double[] sigma, Pattern pattern) {
    int items = pattern.outcomes.length;
    double[] root = new double[items * items];
    Dense.select(
        sigma,
        layout.blockSize(),
        Arrays.stream(pattern.outcomes).map(layout::componentOf).toArray(),
        root);
    for (int i = 0; i < root.length; i++) {
      root[i] +=
          at.unitEffects().covariance(at, pattern.outcomes[i / items], pattern.outcomes[i % items]);
    }
    Dense.cholesky(root, root, items);
    double[] precision = new double[root.length];
    Dense.inverseFromCholesky(root, precision, items);
    return precision;
  }

  /** Each unit is its first row, and then its place in each outcome. */
  private static Pattern pattern(List<Integer> outcomes, List<int[]> units) {
    int[][] columns = new int[outcomes.size() + 1][];
    Arrays.setAll(columns, c -> units.stream().mapToInt(unit -> unit[c]).toArray());
    return new Pattern(
        outcomes.stream().mapToInt(outcome -> outcome).toArray(),
        columns[0],
        Arrays.copyOfRange(columns, 1, columns.length));
  }
}
