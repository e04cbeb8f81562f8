package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.Data;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.validation.VaryingCoefficients;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users of canvass lmm and canvass extrapolate see. */
class LmmCommandTest {
  private static final Path CLINICS = Path.of("models", "data", "clinics.csv");
  private static final Path NEW = Path.of("models", "data", "clinics-new.csv");
  private static final String FORMULA = "score ~ age + sessions + (sessions | clinic)";

  @TempDir Path folder;

  @Test
  void summaryShowsTheFit() {
    MultilevelFit fit = Multilevel.of(FORMULA, Data.file(CLINICS)).fit();
    Run run = lmm(CLINICS, FORMULA).succeeded();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .contains(
            "REML (RIGLS)", "Converged.", "Newton steps: 0", "clinic 24", "(Intercept), sessions")
        .contains(
            TextTable.fixed(fit.aic(), 2),
            TextTable.fixed(fit.randomTerms().get(0).correlation(0, 1), 3));
    assertThat(lmm(CLINICS, FORMULA, "--method", "rigls")).isEqualTo(run);
    assertThat(lmm(CLINICS, FORMULA, "--method", "igls"))
        .isEqualTo(lmm(CLINICS, FORMULA, "--method", "ml"))
        .isNotEqualTo(run);
    assertThat(Csv.parse(lmm(CLINICS, FORMULA, "--effects").out()))
        .extracting(row -> row.number("variance"))
        .containsExactlyElementsOf(
            fit.groupEffects().stream().map(MultilevelFit.GroupEffect::variance).toList());
  }

  @Test
  void singularFitNamesTheComponentAndHasNoStandardError() {
    Columns data = new VaryingCoefficients(6, 8, 2, 1, 0).draw(Simulation.random(1));
    Path same = data.with("y", row -> row % 8).write(folder.resolve("same.csv"));
    Run run = lmm(same, "y ~ 1 + (1 | group)", "--json").succeeded();
    assertThat(run.err()).contains("the variance of (Intercept)|group is 0", "bayes-modal");
    JsonObject term =
        JsonParser.parseString(run.out())
            .getAsJsonObject()
            .getAsJsonObject("random")
            .getAsJsonObject("group");
    assertThat(term.get("covariance_se").toString()).isEqualTo("[[null]]");
    Path fan =
        data.with("x1", row -> row % 8)
            .with("y", row -> row / 8 * (1 + row % 8) + row % 2)
            .write(folder.resolve("fan.csv"));
    assertThat(lmm(fan, "y ~ x1 + (x1 | group)").succeeded().err())
        .contains("the correlation of (Intercept)|group and x1|group is 1");
  }

  @Test
  void priorOptionsReachTheFit() {
    MultilevelFit fit =
        Multilevel.of(FORMULA, Data.file(CLINICS))
            .method(Multilevel.Method.BAYES_MODAL_REML)
            .residualVariance("age")
            .wishartDegreesOfFreedom(6)
            .wishartScale(9)
            .priorSd("sessions|clinic", 0.2)
            .priorCorrelation("(Intercept)|clinic", "sessions|clinic", 0.5, 0.1)
            .fit();
    String options =
        "--json --method bayes-modal-reml --variance age --wishart-df 6 --wishart-scale 9"
            + " --prior-sd sessions|clinic=0.2 --prior-correlation (Intercept),sessions|clinic=0.5"
            + " --prior-correlation-sd 0.1";
    JsonObject json =
        JsonParser.parseString(
                lmm(CLINICS, FORMULA, (Object[]) options.split(" ", -1)).succeeded().out())
            .getAsJsonObject();
    assertThat(json.get("log_likelihood").getAsDouble()).isEqualTo(fit.logLikelihood());
    assertThat(json.getAsJsonObject("log_residual_variance").keySet())
        .containsExactly("(Intercept)", "age");
  }

  @Test
  void predictionsWarnOfNewGroupsAndExtrapolation() {
    Run run = lmm(CLINICS, FORMULA, "--new", NEW, "--rule", "ols").succeeded();
    assertThat(run.err())
        .contains(
            "new groups of \"clinic\"",
            "no OLS density",
            "outside the hull",
            "beyond a covariate's range");
    List<Csv> rows = Csv.parse(run.out());
    assertThat(List.of(rows.get(0).text("rule"), rows.get(0).text("inside_hull")))
        .containsExactly("ols", "TRUE");
    assertThat(List.of(rows.get(11).text("rule"), rows.get(11).text("beyond_range")))
        .containsExactly("prior", "age");
  }

  @ParameterizedTest
  @ValueSource(strings = {"multilevel", "prior", "ols"})
  void aOneRowFileWithoutResponseIsPredictedAlike(String rule) {
    String formula = "score ~ age + factor(sessions) + (1 | clinic)";
    Path one =
        Columns.read(NEW)
            .only("age", "sessions", "clinic")
            .select(new int[] {0})
            .write(folder.resolve("one.csv"));
    Csv alone =
        Csv.parse(lmm(CLINICS, formula, "--new", one, "--rule", rule).succeeded().out()).get(0);
    Csv first = Csv.parse(lmm(CLINICS, formula, "--new", NEW, "--rule", rule).out()).get(0);
    assertThat(alone.number("upper")).isFinite().isEqualTo(first.number("upper"));
    assertThat(alone.text("log_density")).isEmpty();
    assertThat(first.number("log_density")).isNegative();
  }

  @Test
  void incompleteRowsAreCounted() {
    Path file =
        Columns.read(CLINICS)
            .withCell("score", 3, "")
            .withCell("clinic", 5, "NA")
            .write(folder.resolve("gaps.csv"));
    assertThat(lmm(file, FORMULA).succeeded().err())
        .contains("2 of the", "\"score\"", "\"clinic\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "score ~ age; --json; no random term",
        "cbind(score, age) ~ 1 + (1 | clinic); --json; several responses",
        "score ~ age + I(2 * age) + (1 | clinic); --json; \"I(2 * age)\" cannot be estimated",
        "score ~ age + (1 | one); --json; only one group",
        "score ~ age + (1 | id); --json; cannot be told from the residual",
        "score ~ age + (1 | clinic) + (1 | clinic); --json; cannot tell the variance of",
        "score ~ age + (half | clinic); --json; cannot tell the variance of half|clinic",
        "score ~ factor(clinic) + (1 | clinic); --method=ml; either fixed or random",
        "one ~ age + (1 | clinic); --json; fit the response exactly",
        "half ~ age + (1 | clinic); --json; residual variance is 0",
        "score ~ age + (1 | clinic); --variance=score; on both sides",
        "score ~ age + (1 | clinic); --variance=0+age; keep its intercept",
        "score ~ age + (1 | clinic); --method=mle; Did you mean \"ml\"",
        "score ~ age + (1 | clinic); --rule=ols; Add --new",
        "score ~ age + (1 | clinic); --new=models/data/clinics-new.csv --level=95; between 0 and 1",
        "score ~ age + (1 | clinic); --wishart-df=4; REML uses none",
        "score ~ age + (1 | clinic); --method=bayes-modal --wishart-df=2; above 2",
        "score ~ age + (1 | clinic); --method=bayes-modal --wishart-scale=0; above 0",
        "score ~ age + (1 | clinic); --method=bayes-modal --prior-sd=age|clinic=1; no random"
            + " coefficient",
        "score ~ (age || clinic); --method=bayes-modal --prior-correlation=age,age|clinic.1=0; no"
            + " correlation",
        "score ~ (age | clinic); --method=bayes-modal --prior-correlation=age=0; does not name a"
            + " correlation"
      })
  void refusesWithTheCause(String formula, String options, String cause) {
    Columns data = Columns.read(CLINICS);
    Path file =
        data.with("one", row -> 1)
            .with("id", row -> row)
            .with("half", row -> data.number("clinic", row) % 2)
            .write(folder.resolve("data.csv"));
    lmm(file, formula, (Object[]) options.split(" ", -1)).refused(cause);
  }

  @Test
  void refusesTooManyCrossedEffects() {
    Columns data =
        Columns.of(
            List.of("y", "a", "b"),
            IntStream.range(0, 6300).mapToObj(i -> List.of(i % 17, i / 3, i % 2050)).toList());
    lmm(data.write(folder.resolve("crossed.csv")), "y ~ (1 | a) + (1 | b)")
        .refused("2050 effects", "at most 2000", "outer/inner");
  }

  @Test
  void extrapolatePrintsARowForEachSet() {
    Run run = extrapolate(FORMULA, "ward").succeeded();
    assertThat(run.out()).startsWith("set,estimate,group,new_mean,");
    assertThat(Csv.parse(run.out()))
        .extracting(
            row -> row.text("set") + " " + row.text("path") + " " + row.text("beyond_range"))
        .containsExactly("A cmmp ", "B pure age", "C pure age");
    extrapolate(FORMULA, "wards").refused("Did you mean \"ward\"");
    extrapolate(FORMULA + " + (1 | age)", "ward").refused("several groupings");
  }

  private static Run extrapolate(String formula, String set) {
    return Run.canvass(
        "extrapolate", "--data", CLINICS, "--formula", formula, "--new", NEW, "--set", set);
  }

  private static Run lmm(Path data, String formula, Object... options) {
    return Run.canvass(
        Stream.concat(
                Stream.of("lmm", "--data", data, "--formula", formula), Arrays.stream(options))
            .toArray());
  }
}
