package dev.canvass.design.weighting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.CountVariates;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Designs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A population of 40 areas with 250 units each, whose low values are oversampled. */
final class WeightedFitTest {
  private static final Columns POPULATION = population();
  private static final Columns SAMPLE =
      Designs.poisson(
          POPULATION, row -> Math.exp(-0.45 * POPULATION.number("y", row)), 1200, new Random(3));
  private static final Design WEIGHTED = Design.of().weightedFit();

  @TempDir private Path folder;

  private static Columns population() {
    RandomGenerator random = Simulation.random(21);
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < 40; area++) {
      double effect = 0.5 * random.nextGaussian();
      for (int unit = 0; unit < 250; unit++) {
        double x = random.nextGaussian();
        double y = 1 + 0.5 * x + effect + random.nextGaussian();
        rows.add(
            List.of(
                rows.size(),
                area,
                unit / 25,
                x,
                y,
                0.9 * y + 0.4 * random.nextGaussian(),
                Math.exp(3 + y / 3),
                Math.max(0, y),
                y > 1.5 ? 1 : 0,
                CountVariates.poisson(Math.exp(y / 2), random)));
      }
    }
    return Columns.of(
        List.of("id", "area", "block", "x", "y", "z", "positive", "floored", "high", "events"),
        rows);
  }

  private static Survey survey(String formula, Columns sample) {
    return Survey.of(formula, sample.data())
        .asWritten()
        .weight("weight")
        .unit("id")
        .design(WEIGHTED)
        .population(Frame.census(POPULATION.data()))
        .chains(2)
        .warmup(300)
        .draws(500)
        .thin(1);
  }

  private static double[] column(Columns columns, String name) {
    return IntStream.range(0, columns.rows())
        .mapToDouble(row -> columns.number(name, row))
        .toArray();
  }

  private static double[] draws(SurveyFit fit, String parameter) {
    return Moments.pool(fit.draws(parameter));
  }

  /** Weighted least squares of y on x: the intercept, the slope, and the slope's sandwich error. */
  private static double[] regression(double[] w) {
    double[] x = column(SAMPLE, "x");
    double[] y = column(SAMPLE, "y");
    ToDoubleFunction<IntToDoubleFunction> sum =
        value -> IntStream.range(0, w.length).mapToDouble(i -> w[i] * value.applyAsDouble(i)).sum();
    double xMean = sum.applyAsDouble(i -> x[i]) / sum.applyAsDouble(i -> 1);
    double yMean = sum.applyAsDouble(i -> y[i]) / sum.applyAsDouble(i -> 1);
    double squares = sum.applyAsDouble(i -> Math.pow(x[i] - xMean, 2));
    double slope = sum.applyAsDouble(i -> (x[i] - xMean) * y[i]) / squares;
    double meat =
        sum.applyAsDouble(
            i -> w[i] * Math.pow((x[i] - xMean) * (y[i] - yMean - slope * (x[i] - xMean)), 2));
    return new double[] {yMean - slope * xMean, slope, Math.sqrt(meat) / squares};
  }

  @Test
  void withoutAPopulationTheCoefficientsAreWeightedLeastSquares() {
    SurveyFit fit =
        Survey.of("y ~ x + (1 | area)", SAMPLE.data())
            .asWritten()
            .weight("weight")
            .design(WEIGHTED)
            .draws(250)
            .fit();
    double[] expected = regression(column(SAMPLE, "weight"));
    double[] intercept = draws(fit, "beta[y,(Intercept)]");
    double[] slope = draws(fit, "beta[y,x]");
    Stochastic.assertNear(
        "intercept", Moments.mean(intercept), expected[0], Moments.sd(intercept) / Math.sqrt(1000));
    Stochastic.assertNear(
        "slope", Moments.mean(slope), expected[1], Moments.sd(slope) / Math.sqrt(1000));
    // The leverages and t's quantile widen it by design, here by less than a fifth.
    double error = Stochastic.STANDARD_ERRORS / Math.sqrt(2 * 1000);
    assertThat(Moments.sd(slope) / expected[2]).isBetween(1 - error, 1.2 + error);
  }

  @Test
  void theMeanIsTheRegressionEstimatorOfTheUnsampledUnits() {
    double[] w = column(SAMPLE, "weight");
    double scale = POPULATION.rows() / Arrays.stream(w).sum();
    double[] fitted = regression(Arrays.stream(w).map(weight -> scale * weight - 1).toArray());
    double total =
        Arrays.stream(column(SAMPLE, "y")).sum()
            + (POPULATION.rows() - SAMPLE.rows()) * fitted[0]
            + (Arrays.stream(column(POPULATION, "x")).sum()
                    - Arrays.stream(column(SAMPLE, "x")).sum())
                * fitted[1];
    Estimate mean = survey("y ~ x + (1 | area)", SAMPLE).fit().estimate("mean[y]");
    Stochastic.assertNear("mean", mean.estimate(), total / POPULATION.rows(), mean.mcse());
  }

  /** Low values have more members, which the model does not know. */
  @Test
  void withMembersTheMeanIsTheRegressionEstimatorOfThePersons() {
    UnaryOperator<Columns> sized =
        units ->
            units.with(
                "persons",
                row -> units.number("y", row) < 1 ? 4 : (int) units.number("id", row) % 3);
    Columns population = sized.apply(POPULATION);
    Columns sample = sized.apply(SAMPLE);
    ToDoubleBiFunction<Columns, String> total =
        (units, name) ->
            IntStream.range(0, units.rows())
                .mapToDouble(row -> units.number("persons", row) * units.number(name, row))
                .sum();
    double[] w = column(sample, "weight");
    double[] persons = column(sample, "persons");
    double size = Arrays.stream(column(population, "persons")).sum();
    double scale = size / total.applyAsDouble(sample, "weight");
    double[] fitted =
        regression(
            IntStream.range(0, w.length)
                .mapToDouble(i -> persons[i] * (scale * w[i] - 1))
                .toArray());
    double expected =
        total.applyAsDouble(sample, "y")
            + (size - Arrays.stream(persons).sum()) * fitted[0]
            + (total.applyAsDouble(population, "x") - total.applyAsDouble(sample, "x")) * fitted[1];
    Estimate mean =
        survey("y ~ x + (1 | area)", sample)
            .population(Frame.census(population.data()).members("persons"))
            .fit()
            .estimate("mean[y]");
    Stochastic.assertNear("mean", mean.estimate(), expected / size, mean.mcse());
    assertThat(mean.estimate())
        .isCloseTo(total.applyAsDouble(population, "y") / size, within(2.5 * mean.sd()));
  }

  static Stream<Arguments> models() {
    Columns gaps =
        SAMPLE.with(
            "z", row -> SAMPLE.number("y", row) > 1 && row % 4 > 0 ? "" : SAMPLE.text("z", row));
    return Stream.of(
        Arguments.of("y", survey("y ~ x + (x | area) + (1 | area:block)", SAMPLE)),
        Arguments.of("y", survey("y ~ x + (1 | area)", SAMPLE).spread("~ x + (1 | area)")),
        Arguments.of(
            "y",
            survey("y ~ x + (1 | area)", SAMPLE)
                .structure("area", "spatial")
                .neighbours(
                    "area",
                    Columns.of(
                            List.of("a", "b"),
                            IntStream.range(1, 40)
                                .mapToObj(area -> List.of(area - 1, area))
                                .toList())
                        .data())),
        Arguments.of("z", survey("cbind(y, z) ~ x + (1 | area)", gaps)),
        Arguments.of(
            "positive",
            survey("positive ~ x + (1 | area)", SAMPLE).response("positive", Response.boxCox())),
        Arguments.of(
            "floored",
            survey("floored ~ x + (1 | area)", SAMPLE)
                .response("floored", Response.identity().bounds(0, Double.POSITIVE_INFINITY))),
        Arguments.of(
            "high", survey("high ~ x + (1 | area)", SAMPLE).response("high", Response.binomial())),
        Arguments.of(
            "events",
            survey("events ~ x + (1 | area)", SAMPLE)
                .response("events", Response.negativeBinomial())));
  }

  /**
   * The weighted sample's own error is what is left, so the tolerance is in its standard errors.
   */
  @ParameterizedTest
  @MethodSource("models")
  @Tag("thorough")
  void everyKindOfModelLosesItsBias(String response, Survey survey) {
    double truth = Moments.mean(column(POPULATION, response));
    Estimate weighted = survey.fit().estimate("mean[" + response + "]");
    Estimate unweighted = survey.design(Design.of()).fit().estimate(weighted.name());
    assertThat(truth - unweighted.estimate())
        .isGreaterThan(Stochastic.STANDARD_ERRORS * unweighted.sd());
    assertThat(weighted.estimate()).isCloseTo(truth, within(2.5 * weighted.sd()));
    assertThat(weighted.sd()).isBetween(unweighted.sd(), 1.5 * weighted.directStandardError());
  }

  /**
   * Half the areas oversample their low values and half their high ones, so no common shift helps.
   */
  @Test
  void largeDomainsFollowTheirOwnWeights() {
    IntToDoubleFunction chance =
        row ->
            Math.exp(
                (POPULATION.number("area", row) % 2 - 0.5) * (POPULATION.number("y", row) - 1));
    Survey survey =
        survey("y ~ x + (1 | area)", Designs.poisson(POPULATION, chance, 2000, new Random(4)))
            .estimate(Statistic.mean().by("area"));
    ToDoubleFunction<SurveyFit> meanSquare =
        fit ->
            IntStream.range(0, 40)
                .mapToDouble(
                    area -> {
                      Estimate estimate = fit.estimate("mean[y,area=" + area + "]");
                      double truth =
                          Arrays.stream(column(POPULATION, "y"), 250 * area, 250 * (area + 1))
                              .average()
                              .orElseThrow();
                      return Math.pow((estimate.estimate() - truth) / estimate.sd(), 2);
                    })
                .average()
                .orElseThrow();
    Stochastic.assertNear(
        "mean squared error in sds",
        meanSquare.applyAsDouble(survey.fit()),
        1,
        Math.sqrt(2.0 / 40));
    assertThat(meanSquare.applyAsDouble(survey.design(Design.of()).fit())).isGreaterThan(5);
  }

  /** Middling values are oversampled, so the mean is right and only the spread is not. */
  @Test
  void theUnitVarianceIsThePopulations() {
    Columns sample =
        Designs.poisson(
            POPULATION,
            row -> Math.abs(POPULATION.number("y", row) - 1) < 1 ? 4 : 1,
            2000,
            new Random(5));
    Survey survey = survey("y ~ x + (1 | area)", sample);
    double[] variance = draws(survey.fit(), "Sigma[y,y]");
    assertThat(Moments.mean(variance)).isCloseTo(1, within(3 * Moments.sd(variance)));
    assertThat(Moments.mean(draws(survey.design(Design.of()).fit(), "Sigma[y,y]"))).isLessThan(0.7);
  }

  @Test
  void neitherTheWeightsScaleNorThreadsChangeIt() {
    Columns scaled = SAMPLE.with("weight", row -> SAMPLE.number("weight", row) / 64);
    assertThat(survey("y ~ x + (1 | area)", scaled).threads(1).fit().estimate("mean[y]").draws())
        .containsExactly(
            survey("y ~ x + (1 | area)", SAMPLE).threads(3).fit().estimate("mean[y]").draws(),
            within(1e-9));
  }

  @Test
  void theWarningOfAnInformativeDesignNamesTheKeyThatEndsIt() throws IOException {
    SAMPLE.write(folder.resolve("sample.csv"));
    POPULATION.write(folder.resolve("frame.csv"));
    String model =
        """
        formula = "y ~ x + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        unit = "id"
        weight = "weight"
        [sampler]
        draws = 400
        [population]
        file = "frame.csv"
        [design]
        """;
    Path plain = Files.writeString(folder.resolve("plain.toml"), model);
    Path weighted =
        Files.writeString(folder.resolve("weighted.toml"), model + "weighted_fit = true");
    assertThat(Run.canvass("fit", plain, "--out", folder.resolve("plain")).err())
        .contains("with the weights", "weighted_fit = true");
    assertThat(Run.canvass("fit", weighted, "--out", folder.resolve("weighted")).succeeded().err())
        .doesNotContain("weighted_fit");
    // Either fit's chains give the other's results.
    for (List<String> route :
        List.of(
            List.of("plain", "weighted"),
            List.of("weighted", "plain"),
            List.of("weighted", "weighted"))) {
      Path out = folder.resolve(String.join("-", route));
      Run.canvass(
              "estimate",
              folder.resolve(route.get(0)),
              folder.resolve(route.get(1) + ".toml"),
              "--out",
              out)
          .succeeded();
      for (String file : List.of("estimates.csv", "parameters.csv")) {
        assertThat(out.resolve(file))
            .hasSameTextualContentAs(folder.resolve(route.get(1)).resolve(file));
      }
    }
    ToDoubleFunction<String> predicted =
        fit ->
            Csv.parse(
                    Run.canvass(
                            "predict",
                            folder.resolve(fit),
                            "--new",
                            SAMPLE.select(new int[] {0}).write(folder.resolve("new.csv")))
                        .out())
                .get(0)
                .number("mean");
    assertThat(predicted.applyAsDouble("weighted")).isGreaterThan(predicted.applyAsDouble("plain"));
    Run.canvass("fit", weighted, "--parameters-only", "--out", folder.resolve("none"))
        .refused("weighted_fit", "--parameters-only");
  }

  /** A fifth of the floored values are 0, where a normal model has no heap. */
  @Test
  void aShareThatTheModelsShapeMissesIsWarnedOf() {
    Function<String, List<String>> warnings =
        response ->
            survey(response + " ~ x + (1 | area)", SAMPLE)
                .estimate(Statistic.shareBelow(0.01))
                .fit()
                .warnings();
    assertThat(warnings.apply("floored"))
        .anyMatch(text -> text.contains("disagrees with the direct estimate of \"share-below"));
    assertThat(warnings.apply("y")).noneMatch(text -> text.contains("disagrees"));
  }

  @Test
  void whatCannotBeWeightedIsRefused() {
    Map<String, Survey> surveys =
        Map.of(
            "Set weight",
                Survey.of("y ~ x + (1 | area)", SAMPLE.data()).asWritten().design(WEIGHTED),
            "no intercept", survey("y ~ 0 + x + (1 | area)", SAMPLE),
            "only one sampling unit",
                survey("y ~ x + (1 | area)", SAMPLE.with("psu", row -> 1))
                    .design(Design.of("psu").weightedFit()));
    surveys.forEach(
        (cause, survey) ->
            assertThatThrownBy(survey::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("weighted_fit", cause));
  }

  @Test
  void samplingUnitsThatTheModelLacksAreWarnedOf() {
    Columns sample = SAMPLE.with("psu", row -> (int) SAMPLE.number("id", row) / 25);
    Function<String, List<String>> warnings =
        terms ->
            survey("y ~ x + " + terms, sample)
                .design(Design.of("psu").weightedFit())
                .draws(50)
                .estimate(Statistic.mean().by("area"))
                .fit()
                .warnings();
    assertThat(warnings.apply("(1 | area)")).anyMatch(text -> text.contains("Add a term for psu"));
    assertThat(warnings.apply("(1 | area/block)"))
        .noneMatch(text -> text.contains("Add a term for psu"));
  }
}
