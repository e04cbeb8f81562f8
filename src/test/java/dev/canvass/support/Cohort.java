package dev.canvass.support;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A simulated population that is followed over some years, and whose units have lasting traits. Its
 * columns are id, area, year, x, a yes or no "works", a count "visits" and a normal "score".
 */
public record Cohort(Columns rows, int years) {
  private static final int UNITS_IN_AREA = 200;

  /**
   * An area has an sd of 0.5 and changes of 0.3 on the logit scale, where a unit has an sd of 2.5.
   * The count's and the score's predictors are 0.3 times that logit.
   */
  public static Cohort of(int areas, int years, RandomGenerator random) {
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < areas; area++) {
      double[] effects = new double[years];
      effects[0] = -1 + 0.5 * random.nextGaussian();
      for (int year = 1; year < years; year++) {
        effects[year] = effects[year - 1] + 0.2 + 0.3 * random.nextGaussian();
      }
      for (int unit = 0; unit < UNITS_IN_AREA; unit++) {
        int x = random.nextInt(2);
        double trait = 2.5 * random.nextGaussian();
        for (int year = 0; year < years; year++) {
          double logit = effects[year] + x + trait;
          rows.add(
              List.of(
                  "u" + (area * UNITS_IN_AREA + unit),
                  "A" + area,
                  year + 1,
                  x,
                  Family.binomial().draw(Given.of(1, logit), random),
                  Family.poisson().draw(Given.of(1, 1 + 0.3 * logit), random),
                  0.3 * logit + 0.5 * random.nextGaussian()));
        }
      }
    }
    return new Cohort(
        Columns.of(List.of("id", "area", "year", "x", "works", "visits", "score"), rows), years);
  }

  /** The first units of each area. If they rotate, each of them misses one of the years. */
  public Columns sample(int inArea, boolean rotates) {
    return rows.where(
        row ->
            row / years % UNITS_IN_AREA < inArea
                && !(rotates && row / years % years == row % years));
  }

  public Columns census() {
    return rows.only("id", "area", "year", "x");
  }

  /** The panel's survey of some responses, with the areas' means and the linked census. */
  public Survey survey(Columns sample, String... responses) {
    Survey survey =
        Survey.of(
                "cbind(%s) ~ x + (1 | area)".formatted(String.join(", ", responses)), sample.data())
            .occasion("year")
            .unit("id")
            .panel(true)
            .population(Frame.census(census().data()))
            .estimate(Statistic.mean().by("area"))
            .threads(1);
    Map<String, Response> families =
        Map.of("works", Response.binomial(), "visits", Response.poisson());
    Arrays.stream(responses)
        .filter(families::containsKey)
        .forEach(name -> survey.response(name, families.get(name)));
    return survey;
  }

  /** The true mean or change that an estimate is of. */
  public double truth(Estimate estimate) {
    return mean(estimate, estimate.occasion())
        - (estimate.baseline().isEmpty() ? 0 : mean(estimate, estimate.baseline()));
  }

  private double mean(Estimate estimate, String year) {
    return IntStream.range(0, rows.rows())
        .filter(row -> rows.text("year", row).equals(year))
        .filter(row -> estimate.by().isEmpty() || rows.text("area", row).equals(estimate.domain()))
        .mapToDouble(row -> rows.number(estimate.response(), row))
        .average()
        .orElseThrow();
  }
}
