package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Data;
import dev.canvass.Frame;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.TwoTerms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models with several terms, an offset or shared occasions, from the command line. */
final class SeveralTermsTest {
  private static final String BY_REGION = "[[estimate]]\nstatistic = \"mean\"\nby = \"region\"\n";

  @TempDir Path folder;

  private Project project(String more, String moreOfModel) throws IOException {
    return new Project(
        folder,
        design -> {
          design.responses = 1;
          design.fixed = "x";
          design.more = more;
        },
        moreOfModel + "\n[sampler]\ndraws = 50\nwarmup = 100");
  }

  @Test
  void everyOutputNamesTheTermsAndStoredChainsGiveTheSameEstimates() throws IOException {
    Project project =
        project(
            "+ (x || region)",
            BY_REGION
                + "[effect.region]\n"
                + "prior = \"lkj\"\n"
                + "[effect.\"region.1\"]\n"
                + "prior = \"inverse-wishart\"");
    Run run = project.fit("--threads", 2);
    assertThat(run.out())
        .contains(
            "Levels of cluster: 30 sampled, 30 unsampled.",
            "Levels of region: 15 sampled, 15 unsampled.",
            "30 sampling units (cluster), as if with replacement, or as the levels of region")
        .doesNotContain("no effect of its own", "crossed");
    List<String> names =
        project.table("parameters.csv").stream().map(row -> row.text("variable")).toList();
    assertThat(names)
        .contains(
            "Delta[cluster,y1:2,y1:1]", "Delta[region,y1:1,y1:1]", "Delta[region.1,y1:2:x,y1:2:x]");
    assertThat(ChainsReader.quantities(project.out.resolve("chains.h5")).keySet())
        .containsAll(names);
    assertThat(Files.readString(project.out.resolve("report.html")).replaceAll("<[^>]*>\\s*", ""))
        .contains(
            "Prior on Delta clusterhuang-wand",
            "Prior on Delta regionlkj",
            "Prior on Delta region.1inverse-wishart");

    Path again = folder.resolve("again");
    Run.canvass("estimate", project.out, project.model, "--out", again, "--threads", 1);
    assertThat(again.resolve("estimates.csv"))
        .hasSameBinaryContentAs(project.out.resolve("estimates.csv"));
    Object[] estimate = {"estimate", project.out, project.model, "--out", again};
    project.editModel("\"lkj\"", "\"huang-wand\"");
    Run.canvass(estimate).refused("effect.region.prior was \"lkj");
    project.editModel("~ x", "~ x + offset(size)");
    Run.canvass(estimate).refused("formula was");
  }

  @Test
  void eachCautionOnDomainsGoesWhenItsAdviceIsTaken() throws IOException {
    String noEffect = "gives region no effect of its own";
    String shrunk = "Each occasion has its own effects of region";
    Project project = project("+ (1 | region)", BY_REGION).editModel("+ (1 | region)", "");
    assertThat(project.fit().out()).contains(noEffect).doesNotContain(shrunk);
    project.editModel("(1 | cluster)", "(1 | region/cluster)");
    assertThat(project.fit().out()).contains(shrunk).doesNotContain(noEffect);
    project.editModel(
        "x + (1 | region/cluster)", "x * factor(occasion) + (factor(occasion) | region/cluster)");
    project.editModel("formula =", "per_occasion = false\nformula =");
    assertThat(project.fit().out()).contains("Domains by region").doesNotContain(noEffect, shrunk);
  }

  /** Each prediction's mean and variance follow from the stored draws. */
  @Test
  void predictionsUseTheLevelsThatWereSampledAndIntegrateTheOthersOut() throws IOException {
    Project project = project("+ offset(size) + (x | region)", "");
    project.fit();
    Columns units =
        Columns.of(
            List.of("cluster", "region", "occasion", "x", "size"),
            List.of(
                List.of(3, "r1", 2, 1.5, 7),
                List.of("new", "r1", 2, 1.5, 7),
                List.of("", "other", 2, 1.5, 7)));
    List<Csv> rows =
        Csv.parse(
            Run.canvass("predict", project.out, "--new", units.write(folder.resolve("new.csv")))
                .succeeded()
                .out());
    assertThat(rows)
        .extracting(row -> row.text("sampled_cluster"))
        .containsExactly("TRUE", "FALSE", "FALSE");
    Posterior fit = ChainsReader.fit(project.out.resolve("chains.h5")).posterior();
    DrawLayout at = fit.places();
    int cluster = fit.sample().terms().get(0).levels().indexOf("3");
    int region = fit.sample().terms().get(1).levels().indexOf("r1");
    for (int row = 0; row < 3; row++) {
      double[] means = new double[fit.draws()];
      double[] variances = new double[fit.draws()];
      for (int draw = 0; draw < means.length; draw++) {
        IntToDoubleFunction value = fit.at(draw);
        double[] delta = fit.delta(draw, 1);
        means[draw] =
            7
                + value.applyAsDouble(2)
                + 1.5 * value.applyAsDouble(3)
                + (row < 1 ? value.applyAsDouble(at.effect(0, cluster, 1)) : 0)
                + (row < 2
                    ? value.applyAsDouble(at.effect(1, region, 2))
                        + 1.5 * value.applyAsDouble(at.effect(1, region, 3))
                    : 0);
        variances[draw] =
            fit.sigma(draw, 1)[0]
                + (row < 1 ? 0 : fit.delta(draw, 0)[3])
                + (row < 2 ? 0 : delta[10] + 3 * delta[11] + 2.25 * delta[15]);
      }
      double variance =
          Moments.mean(variances) + Moments.variance(means) * (means.length - 1) / means.length;
      assertThat(rows.get(row).number("mean")).isCloseTo(Moments.mean(means), within(1e-4));
      assertThat(rows.get(row).number("sd")).isCloseTo(Math.sqrt(variance), within(1e-3));
    }
  }

  /** The two have the same working values, and so the same draws up to rounding. */
  @Test
  void anOffsetIsTheSameAsTakingItFromTheResponse() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = 1;
              design.more = "+ (1 | region)";
            });
    Columns sample = simulation.sample(simulation.values(1));
    SurveyFit plain = simulation.survey(sample).draws(100).fit();
    Columns census = simulation.census.with("w", row -> 50 * simulation.census.number("x", row));
    SurveyFit offset =
        Survey.of(
                simulation.formula() + " + offset(w)",
                sample
                    .with("w", row -> 50 * sample.number("x", row))
                    .with("y1", row -> sample.number("y1", row) + 50 * sample.number("x", row))
                    .data())
            .asWritten()
            .occasion("occasion")
            .unit("id")
            .population(Frame.census(census.data()))
            .draws(100)
            .fit();
    double meanOffset =
        IntStream.range(0, census.rows())
            .filter(row -> census.text("occasion", row).equals("2"))
            .mapToDouble(row -> census.number("w", row))
            .average()
            .orElseThrow();
    assertThat(offset.estimate("mean[y1,2]").estimate())
        .isCloseTo(plain.estimate("mean[y1,2]").estimate() + meanOffset, within(1e-6));
    assertThat(offset.estimate("mean[y1,2]").sd())
        .isCloseTo(plain.estimate("mean[y1,2]").sd(), within(1e-6));
    assertThat(offset.elpd()).isCloseTo(plain.elpd(), within(1e-4));
  }

  @Test
  void anOffsetUnderASampledLambdaIsWarnedOf() throws IOException {
    String warning = "the offset must be in those units";
    Project project = project("+ offset(x)", "[response.y1]\ntransform = \"box-cox\"");
    assertThat(project.fit().err()).contains(warning);
    project.editModel("\"box-cox\"", "\"box-cox\"\nlambda = 1");
    Run fixed = project.fit();
    assertThat(fixed.out()).contains("Written to");
    assertThat(fixed.err()).doesNotContain(warning);
  }

  @Test
  void sharedOccasionsGiveThePosteriorOfTheFormulaAsWritten() {
    Simulation simulation = new Simulation(design -> design.missing = true);
    Data sample = simulation.sample(simulation.values(1)).data();
    String formula = "cbind(y1, y2) ~ factor(occasion) + (1 | cluster/occasion)";
    SurveyFit shared = Survey.of(formula, sample).occasion("occasion").perOccasion(false).fit();
    SurveyFit without = Survey.of(formula, sample).seed(2).fit();
    assertThat(shared.parameters()).isEqualTo(without.parameters());
    for (String name : shared.parameters()) {
      Summary a = Summary.of(name, shared.draws(name));
      Summary b = Summary.of(name, without.draws(name));
      Stochastic.assertNear(name, a.mean(), b.mean(), Math.hypot(a.mcseMean(), b.mcseMean()));
    }
    // The simulated occasions differ in Sigma.
    assertThat(shared.warnings()).allMatch(warning -> warning.contains("[spread]"));
    assertThat(
            Survey.of("y1 ~ 1 + (1 | cluster)", sample)
                .occasion("occasion")
                .perOccasion(false)
                .draws(10)
                .fit()
                .warnings())
        .anyMatch(text -> text.contains("no term for \"occasion\""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "+ (1 | cluster:region); ''; \"cluster\", \"cluster:region\" cannot be told apart",
        "+ (x | cluster); ''; \"cluster\", \"cluster.1\" cannot be told apart",
        "+ (1 | occasion); ''; the term \"occasion\" has only one level",
        "+ (1 | id); ''; variation within the levels of \"id\"",
        "+ (1 | region); [effect.regoin]; no random term \"regoin\"",
        "+ (1 | region); '[effect.region]\nprio = 1'; \"prio\" is not a key",
        "+ (1 | region); 'clusters = 90\nselection = \"equal\"'; Unknown cluster sizes"
      })
  void refusesByName(String more, String moreOfModel, String message) throws IOException {
    project(more, moreOfModel).fit().refused(message);
  }

  @Test
  void refusesASampledGroupThatThePopulationHasUnderAnotherParent() throws IOException {
    Project project = project("+ (1 | region)", "");
    project
        .withSample(project.sample.withCell("region", 0, "r9"))
        .fit()
        .refused("cluster:region \"0:r9\"", "does not list");
  }

  @Test
  void refusesTooManyCrossedLevels() {
    Survey survey =
        Survey.of(
            "y ~ 1 + (1 | a) + (1 | b)", TwoTerms.crossed(2500, 2001, 10_000, 1, 1, 1).data());
    assertThatThrownBy(survey::fit)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("\"b\" are crossed with those of \"a\"", "2001 effects");
  }

  @Test
  void aReplacedStepMustSayWhichTermItMeans() {
    Survey survey = Survey.of("y ~ 1 + (1 | a/b)", TwoTerms.nested(8, 3, 3, 1, 1, 1).data());
    assertThat(survey.scheme()).contains("Delta a", "expansion b:a");
    assertThatThrownBy(
            () -> survey.replace("Delta a", (state, random) -> state.clusterScatter()).fit())
        .hasMessageContaining("[a, b:a]");
  }
}
