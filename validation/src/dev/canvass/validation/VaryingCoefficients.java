package dev.canvass.validation;

import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Chung et al.'s simulated data: balanced groups with a varying intercept and varying slopes on
 * covariates x1, x2, ... that are centred in each group. Fixed effects are 0, the residual sd is 1.
 *
 * @param correlation that of any two varying coefficients, from 0
 */
public record VaryingCoefficients(
    int groups, int size, int dimension, double sd, double correlation) {
  public String formula() {
    String terms =
        IntStream.range(1, dimension)
            .mapToObj(k -> " + x" + k)
            .collect(Collectors.joining("", "1", ""));
    return "y ~ %s + (%s | group)".formatted(terms, terms);
  }

  public Columns draw(RandomGenerator random) {
    List<List<Object>> rows = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      double common = Math.sqrt(correlation) * random.nextGaussian();
      double[] effects = new double[dimension];
      Arrays.setAll(
          effects, k -> sd * (common + Math.sqrt(1 - correlation) * random.nextGaussian()));
      double[][] x = new double[dimension][];
      for (int k = 1; k < dimension; k++) {
        double[] raw = DoubleStream.generate(random::nextGaussian).limit(size).toArray();
        double mean = Arrays.stream(raw).sum() / size;
        x[k] = Arrays.stream(raw).map(value -> value - mean).toArray();
      }
      for (int i = 0; i < size; i++) {
        List<Object> row = new ArrayList<>(List.of(group));
        double y = effects[0] + random.nextGaussian();
        for (int k = 1; k < dimension; k++) {
          y += effects[k] * x[k][i];
          row.add(x[k][i]);
        }
        row.add(y);
        rows.add(row);
      }
    }
    List<String> names = new ArrayList<>(List.of("group"));
    IntStream.range(1, dimension).forEach(k -> names.add("x" + k));
    names.add("y");
    return Columns.of(names, rows);
  }
}
