package dev.canvass.design;

import dev.canvass.data.table.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Scales the weights to the population, on each occasion where their sum is far from its size. */
public final class WeightScaling {
  private WeightScaling() {}

  /** Gives one note if it scales any. */
  public static SampleDesign apply(
      SampleDesign design,
      PopulationSize population,
      List<String> occasions,
      Consumer<String> notes) {
    double[] factors = new double[occasions.size()];
    Arrays.setAll(factors, j -> factor(design, population, j));
    int[] scaled = IntStream.range(0, factors.length).filter(j -> factors[j] != 1).toArray();
    if (scaled.length > 0) {
      double size = population.members()[scaled[0]];
      notes.accept(
          "The weights add up to %s%s, where the population has %s. For the direct totals they are scaled to the population's size%s."
              .formatted(
                  Numbers.significant(size / factors[scaled[0]], 6),
                  occasions.size() == 1 ? "" : " on occasion " + occasions.get(scaled[0]),
                  Numbers.significant(size, 10),
                  scaled.length == 1 ? "" : ", on %d occasions in all".formatted(scaled.length)));
    }
    return design.withScales(factors);
  }

  /** Weights that were adjusted for nonresponse add up to the size over the respondents alone. */
  private static double factor(SampleDesign design, PopulationSize population, int occasion) {
    int[] rows =
        IntStream.range(0, design.weights().length)
            .filter(row -> design.occasion()[row] == occasion && design.weight(row) > 0)
            .toArray();
    int[] answered =
        Arrays.stream(rows)
            .filter(row -> Arrays.stream(design.y()).anyMatch(values -> !Double.isNaN(values[row])))
            .toArray();
    if (answered.length == 0) {
      return 1;
    }
    double size = population.members()[occasion];
    WeightSum sum = WeightSum.of(design, rows, occasion);
    boolean far =
        sum.total() > 0
            && size > 0
            && sum.isFarFrom(size, population.relativeError())
            && WeightSum.of(design, answered, occasion).isFarFrom(size, population.relativeError());
    return far ? size / sum.total() : 1;
  }
}
