package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.covariance.LevelPrecision;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The correlation rho of each ar1 term, under a uniform prior. */
final class Autoregressions implements Component {
  @Override
  public List<Unknowns> parameters(Layout layout) {
    int[] terms = layout.autoregressiveTerms();
    return List.of(
        Unknowns.of(
            ParameterArray.vector(
                DrawLayout.RHO,
                "rho",
                Axis.of("rho_term", terms.length, i -> layout.terms().get(terms[i]).name())),
            (state, i) -> state.levelPrecisions[terms[i]].rho(),
            (state, i, rho) -> state.levelPrecisions[terms[i]].setRho(rho)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    for (int term : model.layout.autoregressiveTerms()) {
      double least = model.sample.terms().get(term).structure().leastRho();
      plan.start(
          (state, random) ->
              state.levelPrecisions[term].setRho(
                  least + (1 - least) * (0.05 + 0.9 * random.nextDouble())));
      Function<ChainState, RhoConditional> conditional =
          state ->
              new RhoConditional(
                  state.levelPrecisions[term], state.levels(term), model.layout.effects(term));
      plan.step(
          Stage.HYPERPARAMETERS,
          model.layout.qualified("rho", term),
          (state, random) ->
              state
                  .own(conditional)
                  .draw(state.effects.get()[term], state.delta[term].current(), random));
    }
  }

  @Override
  public List<IntegratedStep.Coordinates> coordinates(ChainState state) {
    return Arrays.stream(state.layout().autoregressiveTerms())
        .<IntegratedStep.Coordinates>mapToObj(term -> new FisherZ(state.levelPrecisions[term]))
        .toList();
  }

  /** The inverse hyperbolic tangent of rho. */
  private record FisherZ(LevelPrecision k) implements IntegratedStep.Coordinates {
    @Override
    public double[] scales() {
      return new double[] {1};
    }

    @Override
    public void locate(double[] point, int start) {
      point[start] = 0.5 * Math.log((1 + k.rho()) / (1 - k.rho()));
    }

    @Override
    public boolean moveTo(double[] point, int start) {
      double rho = Math.tanh(point[start]);
      boolean allowed = k.structure.allows(rho);
      if (allowed) {
        k.setRho(rho);
      }
      return allowed;
    }

    @Override
    public double logPrior() {
      return Math.log1p(-k.rho() * k.rho());
    }
  }
}
