package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fill-in of cells, against the moments that the posterior's draws imply. */
final class PoststratificationTest {
  private static final String FORMULA = "y ~ x + (1 | area)";

  /** Twelve areas with three values of x, and eight people sampled in each cell. */
  private final Columns people = people();

  private final Columns cells = people.counted("area", "x");

  private static Columns people() {
    Columns drawn = new CountSurvey(Family.binomial(), 12, area -> 24, 1, 0, 0.7).draw(1);
    return drawn.with("x", row -> row % 3);
  }

  private Columns table() {
    return cells.with(
        "y",
        cell ->
            IntStream.range(0, people.rows())
                .filter(
                    row ->
                        people.text("area", row).equals(cells.text("area", cell))
                            && people.text("x", row).equals(cells.text("x", cell)))
                .mapToDouble(row -> people.number("y", row))
                .sum());
  }

  private static Survey survey(Columns sample, Response response, Frame frame) {
    return Survey.of(FORMULA, sample.data())
        .asWritten()
        .response("y", response)
        .population(frame)
        .estimate(Statistic.total().by("area"))
        .warmup(100)
        .draws(500)
        .thin(2);
  }

  private Frame frame(IntFunction<Object> count) {
    return Frame.cells(cells.with("count", count).data(), "count");
  }

  /** Given a draw, a cell of k units and a fraction f has the variance (k + f^2) times a unit's. */
  @ParameterizedTest
  @CsvSource({
    "binomial, 2.5, false",
    "binomial, 0.4, false",
    "binomial, 1e9, false",
    "poisson, 7.25, false",
    "negative-binomial, 30, false",
    "binomial, 2.5, true",
    "poisson, 0.4, true",
    "negative-binomial, 30.5, true"
  })
  @Tag("thorough")
  void aTotalHasItsCellsMeanAndVariance(String name, double count, boolean byUnits) {
    Family family = Family.named(name).orElseThrow();
    Specification specification = new CountSurvey(family, 0, area -> 0, 1, 0, 0).settings(people);
    int copies = 25;
    Columns listed =
        cells
            .select(IntStream.range(0, copies * cells.rows()).map(row -> row / copies).toArray())
            .with("copy", row -> row % copies)
            .with("count", cell -> count);
    specification =
        specification
            .with(DataFiles::population, new TableSource.InMemory(listed.table()))
            .with(
                EstimateSettings::frame,
                new FrameSettings("count", false, 0, false, false, false, null, false))
            .withAdded(
                EstimateSettings::requests, new Request(Indicator.Sum.TOTAL, List.of(), null));
    if (byUnits) {
      specification =
          specification.withAdded(
              EstimateSettings::requests,
              new Request(
                  new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, 0.5), List.of(), null));
    }
    specification = specification.with(SamplerSettings::warmup, 100).with(SamplerSettings::thin, 1);
    Results results = Fits.run(specification);
    Posterior posterior = results.posterior();
    double[] totals = results.draws(results.rows().get(1));
    double[] standardised = new double[totals.length];
    double[] zerosLessExpected =
        byUnits ? results.draws(results.rows().get(2)) : new double[totals.length];
    for (int draw = 0; draw < totals.length; draw++) {
      double mean = 0;
      double variance = 0;
      for (int cell = 0; cell < cells.rows(); cell++) {
        double eta =
            posterior.get(draw, 0)
                + cells.number("x", cell) * posterior.get(draw, 1)
                + posterior.get(draw, posterior.places().effect(0, cell / 3, 0));
        double[] dispersion = posterior.familyParameters(draw, 0);
        mean += count * family.moments(Given.of(1, eta, dispersion), 0)[0];
        variance +=
            (Math.floor(count) + Math.pow(count % 1, 2))
                * family.variance(Given.of(1, eta, dispersion));
        zerosLessExpected[draw] -=
            byUnits
                ? Math.exp(family.logKernel(0, Given.of(1, eta, dispersion))) / cells.rows()
                : 0;
      }
      standardised[draw] = (totals[draw] - copies * mean) / Math.sqrt(copies * variance);
    }
    assertMean("mean", standardised, 0);
    assertMean("variance", Arrays.stream(standardised).map(z -> z * z).toArray(), 1);
    assertMean("share of zeros", zerosLessExpected, 0);
  }

  @Test
  void rowsOfTrialsGiveTheFitOfTheirUnits() {
    Frame frame = frame(cell -> cell < 3 ? 8 : 20);
    SurveyFit ofUnits = survey(people, Response.binomial(), frame).fit();
    SurveyFit ofTable = survey(table(), Response.binomial().trials("count"), frame).seed(2).fit();
    Stochastic.assertSame(ofUnits, ofTable, estimate -> 1);
    Estimate wholly = ofTable.estimate("total[y,area=0]");
    assertThat(wholly.sd()).isZero();
    assertThat(wholly.estimate())
        .isEqualTo(IntStream.range(0, 24).mapToDouble(row -> people.number("y", row)).sum());
    Estimate units = ofUnits.estimate("mean[y]");
    Estimate table = ofTable.estimate("mean[y]");
    assertThat(new double[] {table.sampleSize(), table.direct(), table.directStandardError()})
        .containsExactly(
            new double[] {288, units.direct(), units.directStandardError()}, within(1e-12));
  }

  @Test
  void aFrameWithoutTheSampleMayLackItsCellsAndLevels() {
    Columns listed = cells.with("count", cell -> 0.5 + 100 * cell).where(cell -> cell > 3);
    Columns renamed =
        listed.with(
            "area", cell -> listed.number("area", cell) == 11 ? "new" : listed.text("area", cell));
    SurveyFit some =
        survey(people, Response.binomial(), Frame.cells(renamed.data(), "count").withoutSample())
            .fit();
    SurveyFit all =
        survey(people, Response.binomial(), frame(cell -> 0.5 + 100 * cell).withoutSample()).fit();
    assertThat(some.warnings())
        .anyMatch(
            text ->
                text.contains("lacks 2 of the 12 sampled levels")
                    && text.contains("1 that are not sampled"));
    for (int area = 2; area < 11; area++) {
      Estimate expected = all.estimate("total[y,area=" + area + "]");
      Stochastic.assertNear(
          "area " + area,
          some.estimate(expected.name()).estimate(),
          expected.estimate(),
          expected.mcse());
    }
    assertThat(some.estimate("total[y,area=new]").sampleSize()).isZero();
  }

  @Test
  void aNormalResponseIsPoststratifiedToo() {
    Columns sample = people.with("y", row -> people.number("y", row) + Math.sin(row));
    Survey survey = survey(sample, Response.identity(), frame(cell -> 1000.5).withoutSample());
    SurveyFit byTotals = survey.fit();
    SurveyFit byUnits =
        survey(sample, Response.identity(), frame(cell -> 1000.5).withoutSample())
            .estimate(Statistic.shareBelow(0))
            .draws(500)
            .fit();
    for (Estimate estimate : byTotals.estimates()) {
      Stochastic.assertNear(
          estimate.name(),
          byUnits.estimate(estimate.name()).estimate(),
          estimate.estimate(),
          estimate.mcse());
    }
    assertThat(byTotals.estimate("mean[y]").populationSize()).isEqualTo(36 * 1000.5);
  }

  @Test
  void aListThatIsTooSmallIsWarnedOf() {
    assertThat(
            survey(people, Response.binomial(), Frame.census(cells.data()).withoutSample())
                .draws(20)
                .fit()
                .warnings())
        .anyMatch(text -> text.contains("set count"));
    assertThat(
            survey(people, Response.binomial(), frame(cell -> cell < 3 ? 0 : 99).withoutSample())
                .draws(20)
                .fit()
                .warnings())
        .anyMatch(text -> text.contains("only counts of 0"));
  }

  /** With the model's probabilities p, a large population's mean is the sum of share times p. */
  @ParameterizedTest
  @CsvSource({"1, 1", "100, 1", "1000, 1", "53.2, 1", "100, 12"})
  void sharesGiveTheMeanOfALargePopulation(double sum, int parts) {
    Specification specification =
        new CountSurvey(Family.binomial(), 0, area -> 0, 1, 0, 0).settings(people);
    double[] shares = IntStream.range(0, 36).mapToDouble(cell -> (1 + cell % 3) / 72.0).toArray();
    specification =
        specification
            .with(
                DataFiles::population,
                new TableSource.InMemory(
                    cells.with("count", cell -> sum * parts * shares[cell]).table()))
            .with(
                EstimateSettings::frame,
                new FrameSettings("count", false, 0, false, false, false, null, false))
            .with(SamplerSettings::warmup, 100)
            .with(SamplerSettings::draws, 100);
    Results results = Fits.run(specification);
    Posterior posterior = results.posterior();
    double[] expected = new double[posterior.draws()];
    for (int draw = 0; draw < expected.length; draw++) {
      for (int cell = 0; cell < shares.length; cell++) {
        double eta =
            posterior.get(draw, 0)
                + cells.number("x", cell) * posterior.get(draw, 1)
                + posterior.get(draw, posterior.places().effect(0, cell / 3, 0));
        expected[draw] += shares[cell] / (1 + Math.exp(-eta));
      }
    }
    // A share of a billion units has an sd of at most 1.6e-5.
    assertThat(results.draws(results.rows().get(0))).containsExactly(expected, within(1e-4));
    assertThat(results.describe())
        .anyMatch(line -> line.contains("chance variation is negligible"));
  }

  @Test
  void roundedPercentagesAreShares() {
    Function<Frame, SurveyFit> fit =
        frame ->
            Survey.of(FORMULA, people.data())
                .asWritten()
                .response("y", Response.binomial())
                .population(frame.withoutSample())
                .draws(100)
                .fit();
    IntToDoubleFunction percent = cell -> cell < 27 ? 3 : 2;
    assertThat(fit.apply(frame(percent::applyAsDouble)).estimate("mean[y]").draws())
        .containsExactly(
            fit.apply(frame(cell -> 1e7 * percent.applyAsDouble(cell))).estimate("mean[y]").draws(),
            within(2e-4));
  }

  @Test
  void sharesRefuseWhatNeedsTheUnits() {
    Frame shares = frame(cell -> 1.0 / 36).withoutSample();
    assertRefused(survey(people, Response.binomial(), shares), "A total needs");
    assertRefused(
        survey(people, Response.binomial(), shares).estimate(Statistic.gini()), "are shares");
    assertRefused(survey(people, Response.binomial(), shares.unitByUnit()), "large_cells");
  }

  @Test
  void whatHasNoMeaningIsRefused() {
    Response trials = Response.binomial().trials("count");
    assertRefused(
        survey(people, Response.binomial(), frame(cell -> 20.5)), "set includes_sample = false");
    assertRefused(
        survey(people, Response.binomial(), frame(cell -> 20.5).withoutSample())
            .estimate(Statistic.gini()),
        "fractional counts");
    assertRefused(survey(table(), trials, frame(cell -> 7)), "has 24 sampled units");
    assertRefused(
        survey(table(), trials, frame(cell -> cell == 0 ? 7 : 20)), "more units are sampled");
    assertRefused(survey(table(), trials, Frame.census(cells.data())), "set count");
    assertRefused(
        survey(table(), trials, frame(cell -> 20)).estimate(Statistic.shareBelow(1)),
        "only the statistics mean, total and ratio");
    assertRefused(
        survey(people, Response.poisson(), Frame.means(cells.data(), "count")),
        "Covariate means cannot be used");
    assertRefused(
        Survey.of("cbind(y, z) ~ x + (1 | area)", table().with("z", Math::sin).data())
            .asWritten()
            .response("y", trials)
            .population(frame(cell -> 20)),
        "a response that has none");
    assertRefused(
        survey(people, Response.binomial(), frame(cell -> 0).withoutSample()), "Every count");
    assertRefused(
        Survey.of("y ~ offset(log(count)) + (1 | area)", table().data())
            .asWritten()
            .response("y", Response.poisson())
            .population(frame(cell -> 8)),
        "both the count");
  }

  private static void assertRefused(Survey survey, String cause) {
    assertThatThrownBy(survey::fit).isInstanceOf(InputException.class).hasMessageContaining(cause);
  }

  private static void assertMean(String what, double[] values, double expected) {
    Stochastic.assertNear(
        what, Moments.mean(values), expected, Moments.sd(values) / Math.sqrt(values.length));
  }
}
