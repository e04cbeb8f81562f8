package dev.canvass.validation;

import dev.canvass.numerics.math.Dense;
import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The PURE paper's simulation: in each group 60% of the rows come from a majority and 40% from a
 * minority, and new sets lie beyond the minority. Each has its own coefficients, intercept first.
 */
public final class TwoPopulations {
  public static final String FORMULA = "y ~ x1 + x2 + x3 + x4 + x5 + (1 | group)";
  private static final double[] MAJORITY_CENTRE = {30, 150, 105, 0, 0};
  private static final double[] FAR_CENTRE = {100, 280, 150, 0, 0};
  private static final double[] MINORITY_CENTRE = {90, 250, 140, 0, 0};
  private static final double[] VARIANCES = {40, 40, 40, 1, 1};
  private static final double GROUP_VARIANCE = 20;

  private static final double[] MAJORITY = {0.5, 0.4, 0.3, 0.2, 0.1, 0};
  private static final double[] MINORITY = {0.55, 0.45, 0.35, 0.2, 0.1, 0};
  private static final double[] NEW = {0.65, 0.2, 0.35, 0.2, 0.1, 0};

  /** The paper's numbers for Case 1, and our own for the cases that it only describes. */
  public record Case(String name, double[] minority, double[] fresh) {}

  public static final List<Case> CASES =
      List.of(
          new Case("1: the paper's", MINORITY, NEW),
          new Case(
              "2: minority nearer the majority", new double[] {0.51, 0.41, 0.31, 0.2, 0.1, 0}, NEW),
          new Case("3: minority as the majority", MAJORITY, NEW),
          new Case(
              "4: new responses far larger",
              MINORITY,
              new double[] {0.65, 0.55, 0.45, 0.2, 0.1, 0}),
          new Case("5: new data as the minority", MINORITY, MINORITY),
          new Case("6: all alike", MAJORITY, MAJORITY));

  private final Case scenario;
  private final RandomGenerator random;
  private final double[] effects;

  public TwoPopulations(Case scenario, int groups, RandomGenerator random) {
    this.scenario = scenario;
    this.random = random;
    effects =
        DoubleStream.generate(() -> Math.sqrt(GROUP_VARIANCE) * random.nextGaussian())
            .limit(groups)
            .toArray();
  }

  /** The column "minority" is 1 or 0. */
  public Columns training(int groupSize) {
    List<List<Object>> rows = new ArrayList<>();
    for (int group = 0; group < effects.length; group++) {
      for (int i = 0; i < groupSize; i++) {
        boolean minority = i >= 0.6 * groupSize;
        double[] x = covariates(minority ? MINORITY_CENTRE : MAJORITY_CENTRE, random);
        double mean = linear(minority ? scenario.minority() : MAJORITY, x) + effects[group];
        rows.add(row(x, mean, group, minority ? 1 : 0));
      }
    }
    return Columns.of(names("group", "minority"), rows);
  }

  /**
   * Sets of the given sizes, each with one x and one group. "truth" is its mixed effect.
   *
   * @param outward where their centre lies: 0 at the majority's, 1 at that of the paper's new data
   */
  public Columns sets(double outward, int... sizes) {
    double[] centre = new double[FAR_CENTRE.length];
    Arrays.setAll(centre, k -> MAJORITY_CENTRE[k] + outward * (FAR_CENTRE[k] - MAJORITY_CENTRE[k]));
    List<List<Object>> rows = new ArrayList<>();
    for (int set = 0; set < sizes.length; set++) {
      double[] x = covariates(centre, random);
      double truth = linear(scenario.fresh(), x) + effects[random.nextInt(effects.length)];
      for (int i = 0; i < sizes[set]; i++) {
        rows.add(row(x, truth, set, truth));
      }
    }
    return Columns.of(names("set", "truth"), rows);
  }

  public static double[] covariates(double[] centre, RandomGenerator random) {
    return IntStream.range(0, centre.length)
        .mapToDouble(k -> centre[k] + Math.sqrt(VARIANCES[k]) * random.nextGaussian())
        .toArray();
  }

  private List<Object> row(double[] x, double mean, Object first, Object second) {
    return List.of(mean + random.nextGaussian(), x[0], x[1], x[2], x[3], x[4], first, second);
  }

  private static List<String> names(String first, String second) {
    return List.of("y", "x1", "x2", "x3", "x4", "x5", first, second);
  }

  private static double linear(double[] coefficients, double[] x) {
    return coefficients[0] + Dense.dot(coefficients, 1, x, 0, x.length);
  }
}
