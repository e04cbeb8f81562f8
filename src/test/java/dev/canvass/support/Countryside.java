package dev.canvass.support;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A simulated population of 600 villages in 30 areas, over two years. Its log-normal "income" has a
 * covariate x, and lasting effects of the area, the village and the unit. "assets" is three times
 * the log income, plus noise, and "rich" tells whether the income is over 1.5. Each method draws a
 * sample that is hard in one way.
 *
 * @param rows each unit's first year, and then its second
 */
public record Countryside(Columns rows, Random random) {
  private static final int AREAS = 30;
  private static final int VILLAGES = 600;
  private static final int IN_VILLAGE = 15;
  private static final String TERMS = " ~ x + (1 | area)";

  public static Countryside of(long seed) {
    RandomGenerator random = Simulation.random(seed);
    double[] areas =
        IntStream.range(0, AREAS).mapToDouble(a -> 0.3 * random.nextGaussian()).toArray();
    List<List<Object>> rows = new ArrayList<>();
    for (int village = 0; village < VILLAGES; village++) {
      double effect = 0.5 * random.nextGaussian();
      for (int unit = village * IN_VILLAGE; unit < (village + 1) * IN_VILLAGE; unit++) {
        double x = random.nextGaussian();
        double lasting = 0.4 * x + areas[village % AREAS] + effect + 0.5 * random.nextGaussian();
        for (int year = 1; year <= 2; year++) {
          double log = lasting + 0.2 * random.nextGaussian();
          rows.add(
              List.of(
                  unit,
                  "A" + village % AREAS,
                  "V" + village,
                  year,
                  x,
                  effect,
                  Math.exp(log),
                  3 * log + random.nextGaussian(),
                  Math.exp(log) > 1.5 ? 1 : 0));
        }
      }
    }
    return new Countryside(
        Columns.of(
            List.of("id", "area", "village", "year", "x", "effect", "income", "assets", "rich"),
            rows),
        new Random(random.nextLong()));
  }

  /** A quarter of 800 units give no income, and nearly all of those with the most assets. */
  public Survey withMissingItems() {
    return survey("cbind(log(income), assets)", oftenWithout("income"), census());
  }

  /** The same units do not say whether they are rich, which is a binomial response. */
  public Survey withMissingAnswers() {
    return survey("cbind(rich, assets)", oftenWithout("rich"), census())
        .response("rich", Response.binomial());
  }

  /**
   * About 1,500 units. In a third of the areas a unit's chance is in proportion to its income, and
   * in the others the chances are equal.
   */
  public Survey withSelectionInSomeAreas() {
    Columns units = firstYear();
    IntToDoubleFunction size = row -> row / IN_VILLAGE % 3 == 0 ? units.number("income", row) : 1;
    return survey("log(income)", Designs.poisson(units, size, 1500, random), census());
  }

  /** A quarter of a panel of 600 units drop out, above all those with a high first income. */
  public Survey withDropout() {
    boolean[] drawn = new boolean[rows.rows()];
    for (int row = 0; row < drawn.length; row += 2) {
      drawn[row] = random.nextInt(IN_VILLAGE) == 0;
      drawn[row + 1] = drawn[row] && !happens(1.5 * (Math.log(rows.number("income", row)) - 1));
    }
    Columns sample = rows.with("weight", row -> IN_VILLAGE).where(row -> drawn[row]);
    return survey("log(income)", sample, rows.only("id", "area", "year", "x"))
        .occasion("year")
        .panel(true);
  }

  /**
   * About ten units in each of 75 villages, for which the formula has no term.
   *
   * @param tilt a village's chance is in proportion to exp(tilt times its effect)
   * @param listed whether the census names the villages
   */
  public Survey inVillages(double tilt, boolean listed) {
    Columns units = firstYear();
    Columns villages =
        Designs.poisson(
            units.where(row -> row % IN_VILLAGE == 0),
            village -> Math.exp(tilt * units.number("effect", village * IN_VILLAGE)),
            75,
            random);
    double[] weights = new double[VILLAGES];
    for (int row = 0; row < villages.rows(); row++) {
      weights[(int) villages.number("id", row) / IN_VILLAGE] = 1.5 * villages.number("weight", row);
    }
    IntPredicate drawn = row -> row % 3 > 0 && weights[row / IN_VILLAGE] > 0;
    return survey(
            "log(income)",
            units.with("weight", row -> weights[row / IN_VILLAGE]).where(drawn),
            listed ? units.only("id", "area", "village", "x") : census())
        .design(Design.of("village"));
  }

  /** The true mean, or its change, that an estimate is of. */
  public double truth(Estimate estimate) {
    return mean(estimate, estimate.occasion())
        - (estimate.baseline().isEmpty() ? 0 : mean(estimate, estimate.baseline()));
  }

  private double mean(Estimate estimate, String year) {
    return IntStream.range(0, rows.rows())
        .filter(row -> (row % 2 == 1) == year.equals("2"))
        .filter(row -> estimate.by().isEmpty() || rows.text("area", row).equals(estimate.domain()))
        .mapToDouble(row -> rows.number(estimate.response(), row))
        .average()
        .orElseThrow();
  }

  private Columns firstYear() {
    return rows.where(row -> row % 2 == 0);
  }

  private Columns census() {
    return firstYear().only("id", "area", "x");
  }

  private Columns oftenWithout(String item) {
    Columns sample = Designs.poisson(firstYear(), row -> 1, 800, random);
    return sample.with(
        item, row -> happens(sample.number("assets", row) - 2) ? "" : sample.text(item, row));
  }

  private boolean happens(double logit) {
    return random.nextDouble() < 1 / (1 + Math.exp(-logit));
  }

  private static Survey survey(String responses, Columns sample, Columns census) {
    return Survey.of(responses + TERMS, sample.data())
        .unit("id")
        .weight("weight")
        .design(Design.of())
        .population(Frame.census(census.data()))
        .estimate(Statistic.mean().by("area"))
        .leastRespondents(1)
        .threads(1);
  }
}
