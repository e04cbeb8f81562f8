package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference inputs that once failed. Their right values come from R's survey and lme4. */
final class KnownFaultsTest {
  @TempDir private Path folder;

  private static Path model(String fault) {
    return Needs.shared("faults/" + fault + "/model.toml");
  }

  private static SurveyFit fit(Path model) {
    return Survey.read(model).asWritten().warmup(200).draws(200).thin(1).fit();
  }

  private static MultilevelFit lmm(String fault, String formula) {
    return Multilevel.of(formula, Data.file(Needs.shared("faults/" + fault + "/data.csv"))).fit();
  }

  @Test
  void directEstimatesKeepRowsWithoutACovariate() {
    SurveyFit fit = fit(model("direct-drops-missing-covariate"));
    Estimate total = fit.estimate("total[y]");
    assertThat(total.direct()).isCloseTo(11996, within(0.5));
    assertThat(total.directStandardError()).isCloseTo(144.13, within(0.005));
    Estimate mean = fit.estimate("mean[y]");
    assertThat(mean.direct()).isCloseTo(19.994, within(5e-4));
    assertThat(mean.directStandardError()).isCloseTo(0.2402, within(5e-5));
  }

  /** The table has "about 0.116", from another sampler. */
  @Test
  void roundedIncomesAreWarnedOfAndMendedByAStep() {
    Path model = model("rounded-incomes");
    assertThat(fit(model).warnings().get(0)).contains("Ties of income at 12000", "step = 2000");
    SurveyFit mended =
        Survey.read(model).asWritten().response("income", Response.log().step(2000)).fit();
    Estimate share = mended.estimate("share-below 12000[income]");
    assertThat(share.estimate()).isCloseTo(0.116, within(0.2 * share.sd()));
    assertThat(mended.passedChecks()).as(mended.verdict()).isTrue();
  }

  @Test
  void countBesideUnitIsWarnedOf() {
    assertThat(fit(model("household-size")).warnings())
        .anyMatch(text -> text.contains("links none of them") && text.contains("remove count"));
  }

  @Test
  void membersCountHouseholdsByTheirPersons() {
    Path model = model("household-size");
    Frame persons = Frame.census(Data.file(model.resolveSibling("population.csv"))).members("size");
    Estimate enumerated =
        Survey.read(model)
            .asWritten()
            .population(persons)
            .draws(100)
            .fit()
            .estimate("share-below 8000[income,area=A01]");
    assertThat(enumerated.estimate()).isCloseTo(0.70, within(0.005));
    assertThat(enumerated.sd()).isZero();
    assertThat(enumerated.direct()).isCloseTo(enumerated.estimate(), within(1e-12));
  }

  @Test
  void negativeValuesInAGiniAreWarnedOf() {
    assertThat(fit(model("gini-negative-fill-in")).warnings())
        .anyMatch(text -> text.contains("Gini") && text.contains("bounds = [0, inf]"));
  }

  @Test
  void everyClusterThatTheFrameLacksIsNamed() {
    Run.canvass("fit", model("sample-only-clusters"), "--out", folder)
        .refused("3 clusters: \"A02\", \"A05\", \"A09\"");
  }

  @Test
  void gapsInACensusAreCountedAndCanBeDropped() throws IOException {
    Path model = model("census-gaps");
    Run.canvass("fit", model, "--out", folder)
        .refused("4 of the 6194 rows", "incomplete_rows = \"drop\"");
    Path dropping =
        Files.writeString(
            folder.resolve("model.toml"),
            Files.readString(model)
                .replace("\"sample.csv\"", "'" + model.resolveSibling("sample.csv") + "'")
                .replace(
                    "\"population.csv\"",
                    "'" + model.resolveSibling("population.csv") + "'\nincomplete_rows = 'drop'"));
    assertThat(fit(dropping).estimate("total[api00]").populationSize()).isEqualTo(6190);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "scale-poly-refused; y ~ scale(z) + poly(x, 2) + (1 | g); 7.6588 0.8667 12.9754 0.4027;"
            + " -118.6097",
        "offset-refused; y ~ x + offset(z) + (1 | g); 5.3492 0.4761; -121.7792",
        "dot-formula; y ~ . - g + (1 | g); 5.3332 0.4775 0.9214; -122.7949"
      })
  void formulas(String fault, String formula, String coefficients, double logLikelihood) {
    MultilevelFit fit = lmm(fault, formula);
    assertThat(fit.fixedEffects().stream().mapToDouble(each -> each.estimate()).toArray())
        .containsExactly(
            Arrays.stream(coefficients.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-4));
    assertThat(fit.logLikelihood()).isCloseTo(logLikelihood, within(1e-4));
  }

  @Test
  void aFactorBeforeADoubleBar() {
    MultilevelFit fit = lmm("double-bar-factor", "y ~ x + f + (f || g)");
    assertThat(
            fit.randomTerms().stream().mapToDouble(t -> Math.sqrt(t.covariance()[0][0])).toArray())
        .containsExactly(new double[] {0.9691, 1.0842}, within(2e-4));
    assertThat(Math.sqrt(fit.residualVariance().estimate())).isCloseTo(1.1506, within(2e-4));
  }
}
