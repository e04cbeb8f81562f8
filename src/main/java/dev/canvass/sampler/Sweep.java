package dev.canvass.sampler;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import java.util.Map;
import java.util.Optional;

/** The one choice of what a sweep does. A fit runs it, and {@code Survey.scheme} prints it. */
public final class Sweep {
  private final Scheme<ChainState> gibbs;
  private final Optional<MarginalSweep> marginal;

  /**
   * Marginal steps serve where they can, unless the user has chosen the scheme or any of its steps.
   *
   * @param replacements updates by the name of the step that they replace
   */
  public Sweep(SurveyModel model, boolean centred, Map<String, Update<ChainState>> replacements) {
    Scheme<ChainState> steps = centred ? Schemes.centred(model) : Schemes.expanded(model);
    for (Map.Entry<String, Update<ChainState>> replacement : replacements.entrySet()) {
      steps = steps.replace(replacement.getKey(), replacement.getValue());
    }
    this.gibbs = steps;
    this.marginal =
        centred || !replacements.isEmpty() ? Optional.empty() : MarginalSweep.of(model, steps);
  }

  public Scheme<ChainState> scheme() {
    return marginal.map(steps -> Scheme.of("marginal", steps)).orElse(gibbs);
  }

  /**
   * The numbered steps, and a line on the marginal ones if they run. That takes their pilot run.
   */
  public String describe() {
    return gibbs + marginal.map(MarginalSweep::describe).orElse("");
  }
}
