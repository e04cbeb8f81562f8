package dev.canvass.support;

import dev.canvass.Design;
import dev.canvass.Frame;
import dev.canvass.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A simulated population of 30 areas in 10 regions, with a covariate x, for tests of adaptive fits.
 * Each unit has a normal "score" with an area's effect, from which a test derives its responses.
 */
public final class Township {
  public static final int AREAS = 30;

  private Township() {}

  public static Columns population(int units, long seed) {
    RandomGenerator random = Simulation.random(seed);
    double[] effects =
        DoubleStream.generate(() -> 0.3 * random.nextGaussian()).limit(AREAS).toArray();
    List<List<Object>> rows = new ArrayList<>();
    for (int id = 0; id < units; id++) {
      int area = id % AREAS;
      double x = random.nextGaussian();
      rows.add(
          List.of(
              id,
              "A" + area,
              "R" + area / 3,
              x,
              0.5 * x + effects[area] + 0.7 * random.nextGaussian(),
              random.nextGaussian()));
    }
    return Columns.of(List.of("id", "area", "region", "x", "score", "noise"), rows);
  }

  /** The population with a response "y". */
  public static Columns with(Columns population, DoubleUnaryOperator ofScore) {
    return population.with("y", row -> ofScore.applyAsDouble(population.number("score", row)));
  }

  /** A short adaptive fit to a weighted sample, with the linked census. */
  public static Survey survey(String formula, Columns sample, Columns population) {
    return Survey.of(formula, sample.data())
        .unit("id")
        .weight("weight")
        .design(Design.of())
        .population(Frame.census(population.data()))
        .chains(1)
        .warmup(60)
        .draws(300)
        .thin(1);
  }

  /** Equal chances. */
  public static Columns sample(Columns population, int size) {
    return Designs.poisson(population, row -> 1, size, new Random(1));
  }

  public static double[] values(Columns columns, String name) {
    return IntStream.range(0, columns.rows())
        .mapToDouble(row -> columns.number(name, row))
        .toArray();
  }
}
