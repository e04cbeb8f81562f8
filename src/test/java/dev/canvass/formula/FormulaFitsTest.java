package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Extrapolation;
import dev.canvass.Frame;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.input.InputException;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What R's formulas mean in whole fits: for the population, new rows and stored chains. */
final class FormulaFitsTest {
  private static final Columns CENSUS = census();

  /** Some rows lack the response, so the rows that a call learns from are not the fitted ones. */
  private static final Columns SAMPLE =
      CENSUS
          .with("y", row -> row % 35 == 5 ? "" : CENSUS.text("y", row))
          .where(row -> row % 5 == 0 && CENSUS.number("g", row) < 18);

  @TempDir private Path folder;

  private static Columns census() {
    Random random = new Random(1);
    double[][] u =
        IntStream.range(0, 21)
            .mapToObj(g -> random.doubles(3, -2, 2).toArray())
            .toArray(double[][]::new);
    Columns units =
        Columns.of(List.of("id"), IntStream.range(0, 1260).mapToObj(List::of).toList())
            .with("g", row -> row / 60)
            .with("x", row -> 1 + random.nextInt(900) / 100.0)
            .with("z", row -> 1 + random.nextInt(300) / 100.0)
            .with("f", row -> "abc".charAt(row % 3));
    return units.with(
        "y",
        row ->
            Math.round(
                    100
                        * (12
                            + 0.5 * units.number("x", row)
                            + units.number("z", row)
                            + u[row / 60][0]
                            + (row % 3 > 0 ? u[row / 60][row % 3] : 0)
                            + random.nextGaussian()))
                / 100.0);
  }

  private static Survey survey(String formula, Columns sample, Columns census) {
    return Survey.of(formula, sample.data())
        .asWritten()
        .unit("id")
        .population(Frame.census(census.data()))
        .chains(1)
        .warmup(20)
        .draws(20)
        .thin(1);
  }

  private static Survey survey(String formula) {
    return survey(formula, SAMPLE, CENSUS);
  }

  private static void assertSameDraws(Survey one, Survey other) {
    assertThat(one.fit().estimates().get(0).draws())
        .containsExactly(other.fit().estimates().get(0).draws(), within(1e-8));
  }

  @Test
  void lmmMatchesLme4OnTheSampleAndOnNewRows() throws IOException {
    Needs.r("lme4");
    List<String> ours =
        List.of(
            "log(y) ~ scale(z) + ns(x, 3) + offset(z/20) + (1 | g)",
            "I(y/z) ~ poly(x, 2) + relevel(f, 'b') + I(z > 2) + (scale(x) | g)",
            "scale(y) ~ . - id - g + (1 | g)",
            "y ~ x + f + (f || g)");
    Files.write(
        folder.resolve("formulas.txt"),
        ours.stream()
            .map(text -> text.replace("(f || g)", "(dummy(f, 'b') + dummy(f, 'c') || g)"))
            // lme4 cannot predict from a formula with a dot.
            .map(text -> text.replace(". - id - g", "x + z + f"))
            .toList());
    SAMPLE.write(folder.resolve("sample.csv"));
    Columns fresh = CENSUS.where(row -> row % 101 == 1);
    fresh.write(folder.resolve("new.csv"));
    String script =
        """
        suppressMessages(library(lme4)); library(splines)
        read <- function(file) read.csv(file, stringsAsFactors = TRUE)
        tight <- lmerControl(optimizer = 'bobyqa', optCtrl = list(rhoend = 1e-10))
        fits <- lapply(readLines('formulas.txt'), function(f) lmer(f, read('sample.csv'), control = tight))
        values <- lapply(fits, function(m) c(logLik(m), fixef(m), predict(m, read('new.csv'), re.form = NA)))
        write.csv(data.frame(value = unlist(values)), row.names = FALSE)
        """;
    Files.writeString(folder.resolve("fits.R"), script);
    double[] expected =
        Csv.parse(Run.process(folder, "Rscript", "fits.R").succeeded().out()).stream()
            .mapToDouble(row -> row.number("value"))
            .toArray();
    double[] found =
        ours.stream()
            .map(formula -> Multilevel.of(formula, SAMPLE.data()).fit())
            .<Double>mapMulti(
                (fit, values) -> {
                  values.accept(fit.logLikelihood());
                  fit.fixedEffects().forEach(each -> values.accept(each.estimate()));
                  fit.predict(fresh.data(), Predictions.Rule.PRIOR, 0.9)
                      .rows()
                      .forEach(row -> values.accept(row.location()));
                })
            .mapToDouble(value -> value)
            .toArray();
    assertThat(found).containsExactly(expected, within(1e-5));
  }

  @Test
  void anOffsetMovesPredictionsAndNothingElse() {
    Columns less = SAMPLE.with("y", row -> SAMPLE.number("y", row) - SAMPLE.number("z", row));
    for (Predictions.Rule rule : Predictions.Rule.values()) {
      Predictions.Row moved =
          Multilevel.of("y ~ x + offset(z) + (1 | g)", SAMPLE.data())
              .fit()
              .predict(SAMPLE.data(), rule, 0.9)
              .rows()
              .get(2);
      Predictions.Row plain =
          Multilevel.of("y ~ x + (1 | g)", less.data())
              .fit()
              .predict(less.data(), rule, 0.9)
              .rows()
              .get(2);
      assertThat(moved.upper() - plain.upper()).isCloseTo(SAMPLE.number("z", 2), within(1e-9));
      assertThat(moved.observed()).isEqualTo(SAMPLE.number("y", 2));
      assertThat(moved.logDensity()).isCloseTo(plain.logDensity(), within(1e-9));
    }
    int[] set = {2, 3, 4};
    double offset = IntStream.of(set).mapToDouble(row -> SAMPLE.number("z", row)).sum() / 3;
    Extrapolation.SetEstimate moved =
        Extrapolation.of("y ~ x + offset(z) + (1 | g)", SAMPLE.data())
            .predict(SAMPLE.select(set).data(), "g")
            .sets()
            .get(0);
    Extrapolation.SetEstimate plain =
        Extrapolation.of("y ~ x + (1 | g)", less.data())
            .predict(less.select(set).data(), "g")
            .sets()
            .get(0);
    assertThat(moved.estimate() - plain.estimate()).isCloseTo(offset, within(1e-9));
    assertThat(moved.newMean() - plain.newMean()).isCloseTo(offset, within(1e-9));
  }

  /** Were the constants learnt again from the population, these would differ. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "scale(x); x",
        "I((x - mean(x))/max(x)); x",
        "poly(x, 3); x + I(x^2) + I(x^3)",
        "bs(x, knots = 5, degree = 1); x + pmax(x - 5, 0)",
        "cut(x, c(0, 4, Inf)) + relevel(f, 'c'); I(x > 4) + I(f == 'a') + I(f %in% c('a', 'b'))",
        ". - g; x + z + f"
      })
  void termsWithTheSameSpanGiveTheSameEstimates(String one, String other) {
    Estimate first =
        survey("y ~ " + one + " + (1 | g)").closedForm(new double[] {2}, new double[] {1}).get(0);
    Estimate second =
        survey("y ~ " + other + " + (1 | g)").closedForm(new double[] {2}, new double[] {1}).get(0);
    assertThat(first.estimate()).isCloseTo(second.estimate(), within(1e-9));
    assertThat(first.sd()).isCloseTo(second.sd(), within(1e-9));
  }

  @Test
  void aFunctionOnTheLeftIsTheResponsesTransformation() {
    String right = " ~ x + (1 | g)";
    assertSameDraws(survey("log(y)" + right), survey("y" + right).response("y", Response.log()));
    assertSameDraws(
        survey("cbind(log1p(y - 3))" + right),
        survey("y" + right).response("y", Response.log().shift(-2)));
    assertSameDraws(
        survey("I((2 + y)^(1/3))" + right).response("y", Response.identity().bounds(0, 25)),
        survey("y" + right).response("y", Response.power(1.0 / 3).shift(2).bounds(0, 25)));
    assertSameDraws(
        survey("sqrt(y)" + right), survey("y" + right).response("y", Response.power(0.5)));
    assertThatThrownBy(survey("log(y)" + right).response("y", Response.power(2))::fit)
        .hasMessageContaining("in one place");
  }

  @Test
  void aFactorBeforeADoubleBarGetsATermForEachColumn() {
    String apart = "(1 | g) + (0 + as.numeric(f == 'b') | g) + (0 + as.numeric(f == 'c') | g)";
    CovariancePrior prior = CovariancePrior.huangWand(4, 0.2);
    assertSameDraws(
        survey("y ~ f + (f || g)").effectPrior("g", prior),
        survey("y ~ f + " + apart).clusterPrior(prior));
    assertThatThrownBy(survey("y ~ f + (f || g)").effectPrior("g.1", prior)::fit)
        .hasMessageContaining("one prior for all");
    MultilevelFit asLme4 = Multilevel.of("y ~ f + (0 + f || g)", SAMPLE.data()).fit();
    assertThat(asLme4.randomTerms()).hasSize(1);
    assertThat(asLme4.warnings()).anyMatch(text -> text.contains("stay correlated"));
  }

  @Test
  void covariateMeansServeJustTheLinearTerms() {
    Columns means = CENSUS.counted("g", "f").with("x", row -> 5.5).with("z", row -> 2);
    for (String linear : List.of("scale(x)", "I((x - 2 * z)/10)", "I(x * (f == 'a')) + f")) {
      SurveyFit fit =
          survey("y ~ " + linear + " + (1 | g)")
              .population(Frame.means(means.data(), "count"))
              .fit();
      assertThat(fit.estimates().get(0).populationSize()).isEqualTo(CENSUS.rows());
    }
    for (String curved :
        List.of(
            "poly(x, 2)",
            "I(x > 5)",
            "cut(x, c(0, 4, 20))",
            "scale(x):z",
            "I(1/x)",
            "factor(round(z))")) {
      assertThatThrownBy(
              survey("y ~ " + curved + " + (1 | g)").population(Frame.means(means.data(), "count"))
                  ::fit)
          .hasMessageContaining("Covariate means do not give the mean of");
    }
  }

  @Test
  void storedChainsKeepWhatTheFormulaLearnt() throws IOException {
    SAMPLE.write(folder.resolve("sample.csv"));
    CENSUS.write(folder.resolve("census.csv"));
    String text =
        "formula = 'log(y) ~ . - g - x - z + ns(x, 3) + scale(z):f + (f || g)'\n"
            + "sample = 'sample.csv'\n"
            + "model = 'as-written'\n"
            + "unit = 'id'\n"
            + "[population]\n"
            + "file = 'census.csv'\n"
            + "[sampler]\n"
            + "warmup = 40\n"
            + "draws = 20\n";
    Path model = Files.writeString(folder.resolve("model.toml"), text);
    assertThat(Run.canvass("fit", model, "--out", folder.resolve("a")).out())
        .contains("(g + x + z + f) - g");
    Run again = Run.canvass("estimate", folder.resolve("a"), model, "--out", folder.resolve("b"));
    assertThat(again.err()).doesNotContain("Error");
    assertThat(folder.resolve("b/estimates.csv"))
        .hasSameTextualContentAs(folder.resolve("a/estimates.csv"));
    Files.writeString(model, Files.readString(model).replace("log(y)", "sqrt(y)"));
    Run.canvass("estimate", folder.resolve("a"), model, "--out", folder.resolve("c"))
        .refused("formula was");
  }

  /**
   * The stored sample lacks the rows without a response, so it alone would give other constants.
   */
  @Test
  void predictionsFromStoredChainsUseTheConstantsOfTheFit() throws IOException {
    double[] x =
        IntStream.range(0, SAMPLE.rows()).mapToDouble(row -> SAMPLE.number("x", row)).toArray();
    double mean = Arrays.stream(x).average().orElseThrow();
    assertThat(predictions("I((x - mean(x))^2)"))
        .containsExactly(predictions("I((x - " + mean + ")^2)"), within(1e-8));
  }

  private double[] predictions(String term) throws IOException {
    Path out = Files.createTempDirectory(folder, "fit");
    survey("y ~ " + term + " + (1 | g)").fit().write(out);
    CENSUS.where(row -> row % 101 == 1).write(folder.resolve("new.csv"));
    return Csv.parse(
            Run.canvass("predict", out, "--new", folder.resolve("new.csv")).succeeded().out())
        .stream()
        .mapToDouble(row -> row.number("mean"))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ cut(x, c(2, 5, 8)); give the breaks c(-Inf, 5, Inf). This holds for",
        "y ~ cut(x, quantile(x), include.lowest = T); row 2, column \"x\": \"99\" lies in no class",
        "y ~ I(x > 50); the only level",
        "y ~ I(f == 'A'); only by zero padding, case or spaces",
        "y ~ relevel(f, 'd'); names a level that no usable row",
        "y ~ factor(f, levels = c('a', 'b')); is not among the levels",
        "y ~ poly(g, 18); needs over 18 distinct values",
        "y ~ poly(x, z); has two columns",
        "y ~ ns(pmax(x, 7), 3); must lie strictly between",
        "y ~ ns(x, df = 3, dregs = 1); cannot use the argument dregs",
        "y ~ I(max(x, 0)); too many arguments",
        "y ~ log(poly(x, 2)); Make it a term of its own",
        "y ~ I(x + c(1, 2)); gives 2 numbers",
        "y ~ . - gg; has no column \"gg\"",
        "y ~ sin(pi * x); For R's constant, write 3.14",
        "y ~ cut(x, c(0, 5, Inf), labels = FALSE); leave labels out",
        "I(y/z) ~ x; cannot be taken back",
        "log(y, 10) ~ x; cannot be taken back"
      })
  void refusals(String formula, String cause) {
    assertThatThrownBy(
            () -> survey(formula + " + (1 | g)", SAMPLE, CENSUS.withCell("x", 1, 99)).fit())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aComparedLabelMustBeCodedAlikeInThePopulation() {
    assertThatThrownBy(
            survey("y ~ I(f == 'a') + (1 | g)", SAMPLE, CENSUS.with("f", row -> 2 + row % 3))::fit)
        .hasMessageContaining("Code it the same way in both");
  }

  @Test
  void aComparedLabelThatOtherRowsSpellOtherwiseIsRefused() throws IOException {
    String formula = "y ~ I(f == 'a') + (1 | g)";
    Columns respelt = CENSUS.with("f", row -> CENSUS.text("f", row).replace("a", "alpha"));
    String cause = "has no \"a\", but has labels that the sample lacks: \"alpha\"";
    assertThatThrownBy(survey(formula, SAMPLE, respelt)::fit).hasMessageContaining(cause);
    MultilevelFit fit = Multilevel.of(formula, SAMPLE.data()).fit();
    assertThatThrownBy(() -> fit.predict(respelt.data(), Predictions.Rule.PRIOR, 0.9))
        .hasMessageContaining(cause);
    assertThatThrownBy(() -> Extrapolation.of(formula, SAMPLE.data()).predict(respelt.data(), "g"))
        .hasMessageContaining(cause);
    survey(formula).fit().write(folder);
    respelt.write(folder.resolve("new.csv"));
    Run.canvass("predict", folder, "--new", folder.resolve("new.csv")).refused(cause);
    assertThat(fit.predict(CENSUS.select(new int[] {1}).data(), Predictions.Rule.PRIOR, 0.9).rows())
        .hasSize(1);
    assertThat(survey(formula, SAMPLE, CENSUS.withCell("f", 1, "d")).fit().estimates()).hasSize(1);
  }

  @Test
  void aComparedLabelThatTheSampleLacksIsWarnedOfOnce() {
    assertThat(
            Multilevel.of("y ~ x * I(f %in% c('a', 'bb')) + (1 | g)", SAMPLE.data())
                .fit()
                .warnings())
        .filteredOn(text -> text.contains("names the label \"bb\""))
        .hasSize(1);
  }

  @Test
  void otherSpellingsOfRGiveTheSameFit() {
    assertSameDraws(survey("y ~ I(x**2) + (1 | factor(g))"), survey("y ~ I(x^2) + (1 | g)"));
    assertSameDraws(
        survey("y ~ I(x * floor(log(1000, 10))) + (1 | g)"), survey("y ~ I(x * 3) + (1 | g)"));
    MultilevelFit fit =
        Multilevel.of(
                "y ~ relevel(factor(f), 'TRUE') + (1 | g)", SAMPLE.with("f", row -> row % 2).data())
            .fit();
    assertThat(fit.fixedEffects().get(1).name()).endsWith(")0");
  }
}
