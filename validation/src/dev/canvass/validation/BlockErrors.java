package dev.canvass.validation;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the block means of a streamed census's slices change in its quantiles and inequality. */
public final class BlockErrors {
  private static final int SLICES = 10;
  private static final int UNITS = 500_000;
  private static final int DRAWS = 20;
  private static final Map<String, Indicator.Ordered> INDICATORS =
      new TreeMap<>(
          Map.of(
              "10% point", new Indicator.Quantile(0.1),
              "50% point", new Indicator.Quantile(0.5),
              "99% point", new Indicator.Quantile(0.99),
              "Gini", new Indicator.Gini(),
              "Quintile share ratio", new Indicator.QuintileShareRatio()));

  private BlockErrors() {}

  public static void main(String[] arguments) {
    RandomGenerator random = Simulation.random(1);
    List<Indicator.Ordered> indicators = List.copyOf(INDICATORS.values());
    double[][] errors = new double[indicators.size()][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      List<double[]> slices =
          IntStream.range(0, SLICES).mapToObj(slice -> incomes(slice, random)).toList();
      double[] all = slices.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
      BlockMeans merged =
          BlockMeans.merge(
              slices.stream().map(own -> BlockMeans.of(own, UNITS, random.nextDouble())).toList());
      for (int i = 0; i < errors.length; i++) {
        errors[i][draw] = indicators.get(i).of(merged) / indicators.get(i).of(all, all.length) - 1;
      }
    }
    System.out.println("| Statistic | Mean relative error | Largest |");
    List<String> names = List.copyOf(INDICATORS.keySet());
    for (int i = 0; i < errors.length; i++) {
      System.out.printf(
          "| %s | %.1e | %.1e |%n",
          names.get(i),
          Moments.mean(errors[i]),
          Arrays.stream(errors[i]).map(Math::abs).max().orElseThrow());
    }
  }

  /** Log-normal, and higher from slice to slice. */
  private static double[] incomes(int slice, RandomGenerator random) {
    return DoubleStream.generate(() -> Math.exp(0.05 * slice + 0.7 * random.nextGaussian()))
        .limit(UNITS)
        .sorted()
        .toArray();
  }
}
