package dev.canvass.validation;

import dev.canvass.diagnostics.Summary;
import dev.canvass.gibbs.Update;
import dev.canvass.job.Results;
import dev.canvass.job.Settings;
import dev.canvass.model.family.Binomial;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.RivalUpdates;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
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
                  shape.family() instanceof Binomial && shape.trials() == 1
                      ? rate(run(shape, Optional.of(RivalUpdates::drawWithPolyaGammas)))
                      : "",
                  rate(run(shape, Optional.of(RivalUpdates::proposeFromApproximation))));
            });
  }

  /** The second of two runs, so that the JIT compiler favours none. */
  private static Results run(CountSurvey shape, Optional<Update<ChainState>> rival) {
    Settings settings = shape.settings(shape.draw(1));
    rival.ifPresent(update -> settings.replacements.put("coefficients and effects", update));
    settings.parametersOnly = true;
    settings.threads = 1;
    settings.warmup = 200;
    settings.draws = DRAWS;
    settings.thinBy(1);
    Fits.run(settings);
    return Fits.run(settings);
  }

  private static double leastEss(Results results) {
    return results.parameters().stream().mapToDouble(Summary::essBulk).min().orElseThrow();
  }

  private static String rate(Results results) {
    return "%,.0f".formatted(leastEss(results) / results.posterior().seconds());
  }
}
