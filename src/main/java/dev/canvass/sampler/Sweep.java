package dev.canvass.sampler;

import dev.canvass.SurveyState;
import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.marginal.MarginalSweep;
import java.util.Map;
import java.util.Optional;

/** The one choice of what a sweep does. A fit runs it, and {@code Survey.scheme} prints it. */
public final class Sweep {
  public final SurveyModel model;

  private final Scheme<ChainState> gibbs;
  private final Optional<MarginalSweep<ChainState>> marginal;

  /**
   * Pooled levels and marginal steps serve where they can, unless the user has chosen the scheme or
   * any of its steps. Those need every level's effects.
   */
  public Sweep(
      Sample sample,
      Priors priors,
      boolean centred,
      Map<String, Update<SurveyState>> replacements,
      Map<String, Update<SurveyState>> additions,
      boolean keepsExtras) {
    boolean chosen = centred || !replacements.isEmpty() || !additions.isEmpty();
    this.model =
        new SurveyModel(
            sample,
            priors,
            chosen ? SurveyModel.Shortcut.BATCHED : SurveyModel.Shortcut.POOLED,
            keepsExtras);
    Scheme<ChainState> steps = centred ? model.centredScheme() : model.expandedScheme();
    for (Map.Entry<String, Update<SurveyState>> step : replacements.entrySet()) {
      steps = steps.replace(step.getKey(), step.getValue()::apply);
    }
    for (Map.Entry<String, Update<SurveyState>> step : additions.entrySet()) {
      steps = steps.then(step.getKey(), step.getValue()::apply);
    }

    this.gibbs = steps;
    this.marginal =
        model.shortcut == SurveyModel.Shortcut.POOLED
            ? MarginalSweep.of(sample, priors, steps)
            : Optional.empty();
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
