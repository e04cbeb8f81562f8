package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.check.Assessment;
import dev.canvass.family.Family;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class DiscreteResponsesTest {
  private static final String BINOMIAL = "family = 'binomial'";

  @TempDir Path folder;

  private final Columns answers =
      new CountSurvey(Family.binomial(), 12, area -> 8, 1, 0, 0.7)
          .draw(1)
          .with("n", row -> 3)
          .with("t", row -> 2);

  private Run fit(Columns sample, String formula, String keys, Object... flags) throws IOException {
    sample.write(folder.resolve("sample.csv"));
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            "formula = '%s'\nsample = 'sample.csv'\nmodel = 'as-written'\n[response.y]\n%s\n"
                .formatted(formula, keys.replace("&", "\n")));
    return Run.canvass(
        Stream.concat(Stream.of("fit", model, "--out", folder.resolve("out")), Arrays.stream(flags))
            .toArray());
  }

  private Columns labelled(String yes, String no) {
    return answers.with("y", row -> answers.number("y", row) == 1 ? yes : no);
  }

  @Test
  void everyWayToWriteYesAndNoGivesTheSameFit() throws IOException {
    List<String> results = new ArrayList<>();
    for (String[] way :
        new String[][] {
          {"1", "0", ""},
          {"TRUE", "FALSE", ""},
          {"TRUE", "FALSE", "true"},
          {"for", "against", "'for'"},
          {"1", "2", "1"}
        }) {
      fit(
          labelled(way[0], way[1]),
          CountSurvey.FORMULA,
          BINOMIAL + (way[2].isEmpty() ? "" : "&success = " + way[2]),
          "--draws",
          20,
          "--warmup",
          40);
      results.add(
          Files.readString(folder.resolve("out/parameters.csv"))
              + Run.canvass("predict", folder.resolve("out"), "--new", folder.resolve("sample.csv"))
                  .succeeded()
                  .out());
      Files.delete(folder.resolve("out/parameters.csv"));
    }
    assertThat(results).containsOnly(results.get(0));
  }

  /** The value goes into the file's row 6. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "family = 'poisson';y;-1;is negative",
        "family = 'negative-binomial';y;2.5;is fractional",
        "family = 'binomial';y;2;set trials",
        "family = 'binomial'&trials = 'n';y;4;more successes than the row's 3 trials",
        "family = 'binomial'&trials = 'n';n;NA;is missing",
        "family = 'binomial'&trials = 'n';n;2.5;is fractional",
        "family = 'binomial'&success = 1;y;9;third label",
        "family = 'poisson';t;0;exposure"
      })
  void aBadCellIsRefusedWithItsRow(String keys, String column, String value, String cause)
      throws IOException {
    fit(answers.withCell(column, 4, value), CountSurvey.FORMULA + " + offset(log(t))", keys)
        .refused("row 6", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "y;family = 'poisson'&transform = 'log';takes no transformation",
        "log1p(y);family = 'poisson';takes no transformation",
        "y;family = 'binomial'&bounds = [0, 1];takes no bounds",
        "y;family = 'poisson'&step = 1;takes no step",
        "y;family = 'binomal';Did you mean \"binomial\"",
        "y;family = 'poisson'&trials = 'n';offset(log(exposure))",
        "y;trials = 'n';Set family",
        "y;family = 'binomial'&trials = 'm';no column \"m\"",
        "y;family = 'binomial'&trials = 'y';names the response itself",
        "y;family = 'binomial'&trials = 'n'&success = 1;Remove one",
        "y;family = 'binomial'&success = 'yes';does not have",
        "y;family = 'binomial'&[spread]&formula = '~ x';this model has none",
        "y;family = 'binomial'&[sampler]&scheme = 'centred';cannot be combined"
      })
  void badSettingsAreRefused(String left, String keys, String cause) throws IOException {
    fit(answers, left + " ~ x + (1 | area)", keys).refused(cause);
  }

  @Test
  void whatTheAnswersCannotTellIsRefused() throws IOException {
    fit(labelled("for", "against"), CountSurvey.FORMULA, BINOMIAL)
        .refused("row 2", "which label is the success");
    fit(labelled("0", "0"), CountSurvey.FORMULA, BINOMIAL).refused("0 in every row");
    fit(labelled("1", "1"), CountSurvey.FORMULA, BINOMIAL).refused("every trial is a success");
    fit(answers, "y ~ x + (1 | id)", BINOMIAL).refused("no cluster has enough units");
  }

  @Test
  void aYesOrNoFittedAsNormalIsWarnedOf() throws IOException {
    assertThat(fit(answers, CountSurvey.FORMULA, "", "--draws", 20).err())
        .contains("family = \"binomial\"");
  }

  @Test
  void aDispersionBesideALevelForEachRowIsWarnedOf() throws IOException {
    assertThat(
            fit(
                    answers,
                    "y ~ x + (1 | id)",
                    "family = 'negative-binomial'",
                    "--draws",
                    20,
                    "--thin",
                    1)
                .err())
        .contains("the same variation");
  }

  /** The effects are held near 0, so b = beta s has a posterior in one dimension. */
  @Test
  void separationLeavesTheSlopeToItsPrior() {
    Columns separated = answers.with("x", row -> answers.number("y", row) == 1 ? 50 : -50);
    SurveyFit fit =
        Survey.of("y ~ 0 + x + (1 | area)", separated.data())
            .response("y", Response.binomial())
            .clusterPrior(CovariancePrior.huangWand(100, 0.001))
            .fit();
    double sd =
        Moments.sd(IntStream.range(0, 96).mapToDouble(row -> separated.number("x", row)).toArray());
    double mass = 0;
    double sum = 0;
    for (double b = 0; b < 20; b += 0.001) {
      double density = Math.exp(-b * b / 12.5 - 96 * Math.log1p(Math.exp(-50 * b / sd)));
      mass += density;
      sum += density * b / sd;
    }
    Summary slope = Summary.of("", fit.draws("beta[y,x]"));
    assertThat(fit.converged()).isTrue();
    Stochastic.assertNear("slope", slope.mean(), sum / mass, slope.mcseMean());
  }

  @Test
  void aDomainWithoutSuccessesGetsASmallShare() {
    Columns sample = answers.with("y", row -> row < 8 ? 0 : answers.text("y", row));
    SurveyFit fit =
        Survey.of("y ~ 1 + (1 | area)", sample.data())
            .asWritten()
            .response("y", Response.binomial())
            .population(
                Frame.cells(sample.counted("area").with("count", cell -> 500).data(), "count"))
            .estimate(Statistic.mean().by("area"))
            .fit();
    Estimate share = fit.estimate("mean[y,area=0]");
    assertThat(fit.converged()).isTrue();
    assertThat(share.estimate()).isBetween(0.01, fit.estimate("mean[y]").estimate());
  }

  @Test
  void successesBesideTheirFailuresAreRefused() throws IOException {
    Columns both = answers.with("no", row -> 3 - answers.number("y", row));
    String keys = BINOMIAL + "&trials = 'n'";
    fit(both, "cbind(y, no) ~ x + (1 | area)", keys + "&[response.no]&" + keys)
        .refused("only counts the failures of \"y\"");
  }

  @Test
  void trialsThatAreTheWholePopulationAreWarnedOf() throws IOException {
    String keys = BINOMIAL + "&trials = 'n'&[population]&file = 'sample.csv'&count = 'n'&";
    String warning = "The sample is the whole population";
    assertThat(fit(answers, "y ~ (1 | id)", keys + "[design]", "--draws", 20).err())
        .contains(warning);
    String predicted = "includes_sample = false&[design]&psu = 'area'";
    Run run = fit(answers, "y ~ (1 | id)", keys + predicted, "--draws", 20);
    assertThat(run.out()).contains("Written to");
    assertThat(run.err()).doesNotContain(warning);
  }

  @Test
  void aRowWithoutTrialsCountsAsUnsampled() throws IOException {
    Run run =
        fit(
            answers.withCell("n", 0, 0).withCell("y", 0, 0),
            CountSurvey.FORMULA,
            BINOMIAL + "&trials = 'n'",
            "--draws",
            20);
    assertThat(run.err()).contains("1 of the 96 rows");
    assertThat(run.out()).contains("Sample: 95 rows");
  }

  @Test
  void onlyProbabilitiesAreCompared() throws IOException {
    for (String family : List.of("normal", "poisson", "binomial")) {
      fit(answers, CountSurvey.FORMULA, "family = '" + family + "'", "--draws", 50);
      Files.move(folder.resolve("out"), folder.resolve(family));
    }
    Run.canvass("compare", folder.resolve("normal"), folder.resolve("binomial"))
        .refused("scale of a probability");
    assertThat(Run.canvass("compare", folder.resolve("poisson"), folder.resolve("binomial")).out())
        .containsSubsequence("binomial", "poisson");
  }

  private static Simulation mixedPanel() {
    ResponseSettings plain = ResponseSettings.of(new Transformation.Identity());
    return new Simulation(
        design -> {
          design.responses = 3;
          design.panel = true;
          design.missing = true;
          design.fixed = "x";
          design.settings =
              Map.of(
                  "y1",
                  plain.withFamily(Family.negativeBinomial()),
                  "y3",
                  plain.withFamily(Family.binomial()));
        });
  }

  private static Specification settings(Simulation simulation) {
    return Fits.settings(simulation, simulation.sample(simulation.values(1)))
        .with(ModelSettings::responses, simulation.design.settings);
  }

  @Test
  void threadsChangeNoResultOfAMixedPanel() {
    List<List<Object>> results = new ArrayList<>();
    for (int threads = 1; threads <= 2; threads++) {
      Specification specification =
          settings(mixedPanel())
              .with(SamplerSettings::chains, 2)
              .with(SamplerSettings::warmup, 40)
              .with(SamplerSettings::draws, 40)
              .with(RunSettings::threads, threads);
      Results fit = Fits.run(specification);
      Assessment assessment = fit.assess();
      assertThat(fit.warnings()).anyMatch(text -> text.contains("add (1 | id)"));
      results.add(
          List.of(
              fit.rows().stream().map(EstimateRow::estimate).toList(),
              assessment.leaveOneOut().elpd(),
              assessment.findings()));
    }
    assertThat(results.get(0)).isEqualTo(results.get(1));
  }

  @Test
  void aResumedChainContinuesWithItsEffectsAndTuning() {
    Job job = new Job(settings(mixedPanel()), warning -> {});
    SurveyModel model =
        new SurveyModel(job.sample().sample(), job.priors(), SurveyModel.Shortcut.POOLED, true);
    Scheme<ChainState> scheme = model.expandedScheme();
    ChainState first = model.start(Simulation.random(1));
    scheme.apply(first, Simulation.random(2));
    ChainState resumed = model.start(Simulation.random(1));
    model.restore(resumed, model.save(first));
    for (int sweep = 0; sweep < 5; sweep++) {
      scheme.apply(first, Simulation.random(sweep));
      scheme.apply(resumed, Simulation.random(sweep));
    }
    assertThat(model.save(resumed)).containsExactly(model.save(first));
  }
}
