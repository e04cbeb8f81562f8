package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.examples.LocationScaleFamily;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.fit.Results;
import dev.canvass.formula.Formula;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Cohort;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Township;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With its shift, each family gives the weighted sample its own total, by a plain computation. */
final class MeanShiftTest {
  private static final Columns UNITS = Township.population(900, 1);
  private static final Columns YES_OR_NO = Township.with(UNITS, score -> score > 0.8 ? 1 : 0);
  private static final ResponseSettings BINOMIAL =
      ResponseSettings.PLAIN.withFamily(Family.binomial());

  private static Specification specification(
      String formula, Columns sample, Columns population, ResponseSettings settings) {
    Formula parsed = Formula.parse(formula);
    return Specification.of(parsed, new TableSource.InMemory(sample.table()))
        .with(DataFiles::population, new TableSource.InMemory(population.table()))
        .with(ModelSettings::responses, Map.of(parsed.responses().get(0), settings))
        .with(SamplerSettings::chains, 1)
        .with(SamplerSettings::warmup, 10)
        .with(SamplerSettings::draws, 10)
        .with(SamplerSettings::thin, 1);
  }

  private static Specification linked(
      String formula, Columns population, ResponseSettings settings) {
    return specification(formula, population.where(row -> row < 300), population, settings)
        .with(ModelSettings::unit, "id");
  }

  private static double logistic(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  @Test
  void singleUnits() {
    Posterior posterior = Fits.run(linked("y ~ x + (1 | area)", YES_OR_NO, BINOMIAL)).posterior();
    assertMatches(posterior, 0, MeanShiftTest::logistic, 1e-6);
  }

  @Test
  void rowsOfTrialsWithAPopulationOfCells() {
    Columns cells =
        UNITS.where(row -> row < 90).with("n", row -> 1 + row % 9).with("count", row -> 500);
    Columns sample =
        cells.with(
            "y",
            row -> Math.round(cells.number("n", row) * logistic(2 * cells.number("score", row))));
    Specification specification =
        specification("y ~ x + (1 | area)", sample, cells, BINOMIAL.withTrials("n"))
            .with(FrameSettings::count, "count");
    assertMatches(Fits.run(specification).posterior(), 0, MeanShiftTest::logistic, 1e-6);
  }

  @Test
  void countsWithExposuresOfWhichSomeAreZero() {
    RandomGenerator random = Simulation.random(2);
    Columns population =
        UNITS
            .with("years", row -> row % 7)
            .with(
                "y",
                row ->
                    row % 7 == 0
                        ? 0
                        : Family.poisson()
                            .draw(Given.of(row % 7, 0.5 * UNITS.number("x", row)), random));
    Results results =
        Fits.run(
            linked(
                "y ~ x + offset(log(years)) + (1 | area)",
                population,
                ResponseSettings.PLAIN.withFamily(Family.poisson())));
    assertMatches(results.posterior(), 0, Math::exp, 1e-6);
    assertThat(results.rows().get(0).estimate())
        .isCloseTo(
            Moments.mean(Township.values(population, "y")),
            within(3.5 * results.rows().get(0).sd()));
  }

  @Test
  void aPluggedInFamilyWithAFurtherPredictor() {
    ResponseSettings settings = ResponseSettings.PLAIN.withFamily(new LocationScaleFamily());
    Posterior posterior =
        Fits.run(linked("y ~ x + (1 | area)", Township.with(UNITS, score -> score), settings))
            .posterior();
    assertMatches(posterior, 0, eta -> eta, 1e-6);
  }

  /** The grid of the predictors errs by a few parts in ten thousand. */
  @Test
  void aPanelsUnitEffectsAreAveragedOver() {
    Cohort cohort = Cohort.of(8, 2, Simulation.random(1));
    Posterior posterior =
        Fits.run(
                specification(
                        "works ~ x + (1 | area)",
                        cohort.sample(25, false),
                        cohort.census(),
                        BINOMIAL)
                    .with(ModelSettings::unit, "id")
                    .with(ModelSettings::occasion, "year")
                    .with(ModelSettings::panel, true))
            .posterior();
    double sd = Math.sqrt(posterior.delta(0, posterior.sample().unitTerm().orElseThrow())[3]);
    assertThat(sd).isGreaterThan(1);
    assertMatches(
        posterior,
        1,
        eta ->
            IntStream.rangeClosed(-60, 60)
                .mapToDouble(
                    k -> 0.1 * Math.exp(Normal.logDensity(0.1 * k)) * logistic(eta + 0.1 * k * sd))
                .sum(),
        3e-4);
  }

  /** A calibration to no successes would make the second year's share 0 for certain. */
  @Test
  void anOccasionWithoutEventsIsLeftToTheModel() {
    Columns population = YES_OR_NO.with("year", row -> 1 + row / Township.AREAS % 2);
    Columns sample =
        population.where(
            row ->
                row < 600
                    && (population.number("year", row) == 1
                        || (row < 60 && population.number("y", row) == 0)));
    Results results =
        Fits.run(
            specification("y ~ x + (1 | area)", sample, population, BINOMIAL)
                .with(ModelSettings::unit, "id")
                .with(ModelSettings::occasion, "year")
                .with(ModelSettings::perOccasion, false));
    assertThat(results.draws(results.rows().get(1))).doesNotContain(0);
  }

  /** The weights favour the rows with events, so that the shift is far from 0. */
  private static void assertMatches(
      Posterior posterior, int outcome, DoubleUnaryOperator mean, double tolerance) {
    Sample sample = posterior.sample();
    Layout layout = sample.layout();
    double[] y = sample.y()[0];
    double[] weights = new double[y.length];
    for (int[] unit : sample.units()) {
      Arrays.stream(unit).forEach(row -> weights[row] = y[unit[0]] > Moments.mean(y) ? 9 : 1);
    }
    SampleAtDraw at =
        new SampleAtDraw.Outcomes(
                sample,
                UnitEffects.of(sample),
                Collections.nCopies(sample.layout().outcomes(), Raking.NONE))
            .at(posterior, 0, weights);
    double shift =
        new MeanShift(outcome, Calibrated.NOT, false)
            .at(at, Respondents.ALL, Simulation.random(1))
            .shift();

    int equation = layout.equationOf(outcome);
    double seen = 0;
    double expected = 0;
    for (int row : sample.rowsOf(outcome)) {
      double eta = sample.offset(row);
      for (int c = 0; c < sample.x().length; c++) {
        eta += sample.x()[c][row] * posterior.get(0, layout.coefficient(equation, c));
      }
      for (int term = 0; term < layout.terms().size(); term++) {
        RandomTerm own = sample.terms().get(term);
        if (term != sample.unitTerm().orElse(Layout.NONE)) {
          eta +=
              own.z()[0][row]
                  * posterior.get(0, posterior.places().effect(term, own.level()[row], equation));
        }
      }
      seen += weights[row] * y[row];
      expected += weights[row] * sample.trials(0, row) * mean.applyAsDouble(eta + shift);
    }
    assertThat(Math.abs(shift)).isGreaterThan(0.01);
    assertThat(expected).isCloseTo(seen, within(tolerance * seen));
  }
}
