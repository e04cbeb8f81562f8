package dev.canvass.fit.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Township;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** A count keeps a family that fits it, and otherwise gets the population's distribution. */
final class CountMisfitTest {
  private static final String FORMULA = "y ~ x + (1 | area)";
  private static final Columns UNITS =
      Township.population(3000, 1).with("years", row -> 1 + row % 4);

  /** Days with many zeros, a heap at a week and a limit of 14. */
  private static final Columns DAYS =
      Township.with(
          UNITS,
          score ->
              score < 0.2
                  ? 0
                  : Math.abs(score - 0.9) < 0.2 ? 7 : Math.min(14, Math.rint(Math.exp(1 + score))));

  /** Counts whose log mean has a slope and an effect of the area. */
  private static Columns drawn(Family family, boolean withYears, double... parameters) {
    RandomGenerator random = Simulation.random(2);
    return UNITS.with(
        "y",
        row ->
            family.draw(
                Given.of(
                    1,
                    0.5
                        + 0.4 * UNITS.number("x", row)
                        + 0.5 * Math.sin(row % Township.AREAS)
                        + (withYears ? Math.log(UNITS.number("years", row)) : 0),
                    parameters),
                random));
  }

  private static SampleTable fitted(String formula, Columns population, Family stated) {
    return new Job(
            Specification.of(
                    Formula.parse(formula),
                    new TableSource.InMemory(Township.sample(population, 600).table()))
                .with(DataFiles::population, new TableSource.InMemory(population.table()))
                .with(ModelSettings::unit, "id")
                .with(
                    ModelSettings::responses,
                    Map.of("y", ResponseSettings.PLAIN.withFamily(stated))),
            warning -> {})
        .sample();
  }

  @Test
  void aTrueFamilyIsKept() {
    assertThat(
            fitted(FORMULA, drawn(Family.poisson(), false), Family.poisson()).additions().scales())
        .isEmpty();
    assertThat(
            fitted(FORMULA, drawn(Family.negativeBinomial(), false, 1), Family.negativeBinomial())
                .additions()
                .scales())
        .isEmpty();
  }

  @Test
  void countsThatVaryTooMuchOrTooLittleGetALearntScale() {
    Columns rooms = Township.with(UNITS, score -> Math.max(1, Math.rint(3 + score)));
    assertThat(fitted(FORMULA, rooms, Family.negativeBinomial()).sample().isGaussian()).isTrue();
    assertThat(
            fitted(FORMULA, drawn(Family.negativeBinomial(), false, 1), Family.poisson())
                .sample()
                .isGaussian())
        .isTrue();
  }

  @Test
  void withAnOffsetTheFamilyIsWidened() {
    SampleTable table =
        fitted(
            "y ~ x + offset(log(years)) + (1 | area)",
            drawn(Family.negativeBinomial(), true, 1),
            Family.poisson());
    assertThat(table.sample().scales().get(0).family().name()).isEqualTo("negative-binomial");
    assertThat(table.additions().leftOut())
        .anyMatch(text -> text.contains("only their mean is calibrated"));
  }

  @Test
  void zerosHeapsAndLimitsAreFilledInInTheirShares() {
    Map<String, DoublePredicate> kinds =
        Map.of(
            "zeros",
            y -> y == 0,
            "week",
            y -> y == 7,
            "impossible",
            y -> y < 0 || y > 14 || y != Math.rint(y));
    Survey survey =
        Township.survey(FORMULA, Township.sample(DAYS, 900), DAYS)
            .response("y", Response.negativeBinomial());
    kinds.forEach(
        (name, holds) ->
            survey.estimate(Statistic.custom(name, units -> share(units.values("y"), holds))));
    List<Estimate> shares =
        survey.fit().estimates().stream()
            .filter(each -> kinds.containsKey(each.statistic()))
            .toList();
    assertThat(shares).hasSize(3);
    for (Estimate estimate : shares) {
      double truth = share(Township.values(DAYS, "y"), kinds.get(estimate.statistic()));
      assertThat(estimate.estimate())
          .as(estimate.name())
          .isCloseTo(truth, within(3.5 * Math.sqrt(truth * (1 - truth) / 900)));
    }
  }

  private static double share(double[] values, DoublePredicate holds) {
    return Arrays.stream(values).filter(holds).count() / (double) values.length;
  }
}
