package dev.canvass.validation;

import dev.canvass.fit.Job;
import dev.canvass.gibbs.Draws;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Scheme;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.sampler.SurveyModel.Shortcut;
import dev.canvass.sampler.Sweep;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Needs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What each shortcut for one term gains over the general code, in least bulk ESS per second. */
public final class Shortcuts {
  private static final int ROUNDS = 5;

  /** The last also gets the marginal steps. */
  private static final List<Shortcut> STAGES =
      List.of(Shortcut.NONE, Shortcut.BATCHED, Shortcut.POOLED, Shortcut.POOLED);

  private Shortcuts() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Data | General code: ESS/s | Batched factor: times that | And pooling | And marginal"
            + " steps |");
    for (String name : List.of("api", "gcse", "income", "star", "care-plain")) {
      report(
          name,
          ModelFile.read(Needs.shared("cases/" + name + "/model.toml"))
              .with(ModelSettings::adaptive, false));
    }
    Specification plain =
        ModelFile.read(Needs.shared("cases/care-plain/model.toml"))
            .with(ModelSettings::adaptive, false);
    Specification larger =
        Specification.of(
                plain.model().formula(),
                new TableSource.InMemory(
                    new SimulatedSamples("care-plain").draw(1, "facility", 10).table()))
            .with(ModelSettings::occasion, plain.model().occasion());
    report("care-plain, ten times", larger);
  }

  private static void report(String name, Specification specification) {
    specification = specification.with(SamplerSettings::parametersOnly, true);
    Job job = new Job(specification, warning -> {});
    double[][] rates = new double[STAGES.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int stage = 0; stage < rates.length; stage++) {
        SurveyModel model =
            new SurveyModel(job.sample().sample(), job.priors(), STAGES.get(stage), false);
        Scheme<ChainState> scheme =
            stage < 3
                ? model.expandedScheme()
                : new Sweep(job.sample().sample(), job.priors(), false, Map.of(), Map.of(), false)
                    .scheme();
        if (stage == 3 && scheme.names().size() > 1) {
          continue;
        }
        Draws draws = new Sampler().chains(1).draws(20_000).thin(1).run(model, scheme);
        rates[stage][round] =
            model.parameters().stream()
                    .mapToDouble(parameter -> Convergence.bulkEss(draws.of(parameter)))
                    .min()
                    .orElseThrow()
                / draws.seconds();
      }
    }
    double[] medians =
        Arrays.stream(rates).mapToDouble(each -> Moments.sorted(each)[ROUNDS / 2]).toArray();
    System.out.printf(
        "| %s | %,.0f | %.1f | %.1f | %s |%n",
        name,
        medians[0],
        medians[1] / medians[0],
        medians[2] / medians[0],
        medians[3] == 0 ? "" : "%.0f".formatted(medians[3] / medians[0]));
  }
}
