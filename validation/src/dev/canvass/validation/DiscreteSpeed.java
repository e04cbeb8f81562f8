package dev.canvass.validation;

import dev.canvass.SurveyState;
import dev.canvass.family.Family;
import dev.canvass.fit.Results;
import dev.canvass.gibbs.Update;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.RivalUpdates;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
import java.util.Map;
import java.util.Optional;

/** ESS per second for discrete responses, beside other ways to draw the effects. */
public final class DiscreteSpeed {
  private static final int DRAWS = 2500;

  private DiscreteSpeed() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Sample | ESS per sweep | ESS/s | With Pólya-Gamma weights | With an independence"
            + " proposal |");
    CountSurvey.hard()
        .forEach(
            (name, shape) -> {
              Results ours = run(shape, Optional.empty());
              System.out.printf(
                  "| %s | %.2f | %s | %s | %s |%n",
                  name,
                  leastEss(ours) / (4 * DRAWS),
                  rate(ours),
                  shape.family().equals(Family.binomial()) && shape.trials() == 1
                      ? rate(run(shape, Optional.of(RivalUpdates::drawWithPolyaGammas)))
                      : "",
                  rate(run(shape, Optional.of(RivalUpdates::proposeFromApproximation))));
            });
  }

  /** The second of two runs, so that the JIT compiler favours none. */
  private static Results run(CountSurvey shape, Optional<Update<ChainState>> rival) {
    Specification specification =
        shape
            .settings(shape.draw(1))
            .withGiven(
                SamplerSettings::replacements,
                rival.map(
                    update ->
                        Map.<String, Update<SurveyState>>of(
                            "coefficients and effects",
                            (state, random) -> update.apply((ChainState) state, random))))
            .with(SamplerSettings::parametersOnly, true)
            .with(RunSettings::threads, 1)
            .with(SamplerSettings::warmup, 200)
            .with(SamplerSettings::draws, DRAWS)
            .with(SamplerSettings::thin, 1);
    Fits.run(specification);
    return Fits.run(specification);
  }

  private static double leastEss(Results results) {
    return results.parameters().stream().mapToDouble(Summary::essBulk).min().orElseThrow();
  }

  private static String rate(Results results) {
    return "%,.0f".formatted(leastEss(results) / results.posterior().seconds());
  }
}
