package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.Spread;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.Plan.Stage;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The {@link Spread}: the log variance's slopes gamma, its levels' variances v, and their shape a.
 */
final class LogVariance implements Component {
  private static final Function<ChainState, SpreadConditional> CONDITIONAL =
      LogVariance::conditional;

  @Override
  public List<Unknowns> parameters(Layout layout) {
    Layout.SpreadLabels labels = layout.spread();
    Axis grouping =
        new Axis("spread_grouping", labels.hasLevels() ? List.of(labels.grouping()) : List.of());
    return List.of(
        Unknowns.of(
            ParameterArray.vector(
                DrawLayout.SPREAD_SLOPES, "gamma", new Axis("spread_term", labels.columns())),
            (state, column) -> state.spread.slopes()[column],
            (state, column, slope) -> state.spread.editSlopes()[column] = slope),
        Unknowns.of(
            ParameterArray.vector(DrawLayout.SPREAD_SHAPE, "spread_shape", grouping),
            (state, only) -> state.spread.shape(),
            (state, only, shape) -> state.spread.setShape(shape)));
  }

  @Override
  public List<Unknowns> extras(Sample sample) {
    return List.of(
        Unknowns.of(
            ParameterArray.extras(
                DrawLayout.SPREAD_VARIANCES, new Axis("spread_level", sample.spread().levels())),
            (state, level) -> state.spread.variances()[level],
            (state, level, variance) -> state.spread.editVariances()[level] = variance));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    Spread spread = model.sample.spread();
    if (spread.varies()) {
      plan.start(
          (state, random) ->
              Arrays.setAll(
                  state.spread.editSlopes(), c -> 0.1 * spread.priorSd(c) * random.nextGaussian()));
      plan.step(
          Stage.SHAPE_OF_RESIDUALS,
          "spread",
          (state, random) ->
              state.own(CONDITIONAL).draw(state.unitResiduals, state.precisions, random));
    }
    if (spread.hasLevels()) {
      plan.start(
          (state, random) ->
              state.spread.setShape(Math.pow(Spread.LARGEST_SHAPE, random.nextDouble())));
      plan.step(Stage.SHAPE_OF_RESIDUALS, "spread scale", new SpreadScaleUpdate());
    }
  }

  private static SpreadConditional conditional(ChainState state) {
    return new SpreadConditional(
        state.model.sample.spread(),
        Arrays.copyOf(state.model.patterns, state.model.normalPatterns),
        state.spread,
        state.slopePrecisions.get(),
        Ridges.ofSpread(state));
  }
}
