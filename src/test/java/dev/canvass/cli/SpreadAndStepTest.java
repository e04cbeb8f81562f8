package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.fit.Job;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Needs;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import dev.canvass.support.Scenario;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SpreadAndStepTest {
  @TempDir Path folder;

  /** With 2,000 units the priors count for little, so the posterior sits on nlme's estimate. */
  @Test
  void gammaMatchesNlme() {
    Needs.r("nlme");
    Columns sample =
        new Scenario(
                1,
                s -> {
                  s.perArea = 50;
                  s.y = u -> u.mean() + Math.exp(0.3 * u.x - 0.2 * u.z) * u.error();
                })
            .sample();
    sample.write(folder.resolve("sample.csv"));
    double[] halves =
        Run.process(
                folder,
                "Rscript",
                "-e",
                "library(nlme); writeLines(format(coef(lme(y ~ x + z + kind,"
                    + " read.csv('sample.csv'), ~ 1 | area, weights = varComb(varExp(form = ~ x),"
                    + " varExp(form = ~ z)))$modelStruct$varStruct)))")
            .succeeded()
            .out()
            .lines()
            .mapToDouble(Double::parseDouble)
            .toArray();
    SurveyFit fit =
        Survey.of("y ~ x + z + kind + (1 | area)", sample.data())
            .asWritten()
            .spread("~ x + z")
            .warmup(200)
            .draws(250)
            .fit();
    for (int c = 0; c < 2; c++) {
      Summary gamma = Summary.of("", fit.draws(c == 0 ? "gamma[x]" : "gamma[z]"));
      assertThat(gamma.mean()).isCloseTo(2 * halves[c], within(0.2 * gamma.sd()));
    }
  }

  @Test
  void aLogResponseMayBeRoundedToZero() {
    Scenario scenario =
        new Scenario(
            1,
            s -> {
              s.y = u -> Math.rint(Math.exp(u.mean() + u.error() - 10));
              s.threshold = 1;
            });
    SurveyFit fit = scenario.survey().response("y", Response.log().step(1)).draws(200).fit();
    Summary slope = Summary.of("", fit.draws("beta[y,x]"));
    Stochastic.assertNear("slope", slope.mean(), 0.7, slope.sd());
    assertThat(fit.estimate("quantile 0.9[y]").lower() % 1).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "spread = {formula = 'y1 ~ x'};no left side",
        "spread = {formula = '~ y1'};depends on the response",
        "spread = {formula = '~ 0 + x'};keeps its intercept",
        "spread = {formula = '~ (x | cluster)'};without slopes",
        "spread = {formula = '~ (1 | group/cluster)'};one random term",
        "spread = {formula = '~ x + I(2 * x)'};combination of earlier ones",
        "spread = {formula = '~ height'};height",
        "spread = {formulas = '~ x'};is not a key",
        "spread = {};needs \"formula\"",
        "response.y1.step = 0;positive distance",
        "response.y1.step = 0.5;is not rounded to step = 0.5",
        "response.y1 = {step = 0.01, bounds = [0, 20], at_bounds = 'truncate'};cannot be combined"
      })
  void badSettingsAreRefused(String line, String cause) throws IOException {
    new Project(folder, "").editModel("[population]", line + "\n[population]").fit().refused(cause);
  }

  @Test
  void storedChainsHoldOnlyForTheirOwnSpreadAndStep() throws IOException {
    Project project =
        new Project(
            folder, design -> design.spread = "~ x + (1 | group)", "[response.y2]\nstep = 0.01");
    project.fit("--draws", 20);
    Path again = folder.resolve("again");
    Supplier<Run> estimate =
        () -> Run.canvass("estimate", project.out, project.model, "--out", again);
    project.editModel("~ x + (1 | group)", "~x+(1|group)");
    assertThat(estimate.get().out()).contains("Written to");
    assertThat(again.resolve("estimates.csv"))
        .hasSameTextualContentAs(project.out.resolve("estimates.csv"));
    project.editModel("step = 0.01", "");
    estimate.get().refused("response.y2.step was 0.01, and is now absent");
    project.editModel("~x+(1|group)", "~ x");
    estimate.get().refused("spread.formula was");
  }

  @Test
  void aResumedChainContinuesWithItsSpreadAndLatentValues() {
    Simulation simulation = new Simulation(design -> design.spread = "~ x + (1 | cluster)");
    Specification specification =
        Fits.settings(
                simulation,
                simulation.sample(Simulation.map(simulation.values(1), t -> Math.rint(t + 10))))
            .withEntry(ModelSettings::responses, "y1", ResponseSettings.learntBoxCox().withStep(1));
    Job job = new Job(specification, warning -> {});
    SurveyModel model =
        new SurveyModel(job.sample().sample(), job.priors(), SurveyModel.Shortcut.POOLED, true);
    Scheme<ChainState> scheme = model.expandedScheme();
    ChainState first = model.start(Simulation.random(1));
    scheme.apply(first, Simulation.random(2));
    ChainState resumed = model.start(Simulation.random(3));
    model.restore(resumed, model.save(first));
    scheme.apply(first, Simulation.random(4));
    scheme.apply(resumed, Simulation.random(4));
    assertThat(model.save(resumed)).containsExactly(model.save(first));
  }
}
