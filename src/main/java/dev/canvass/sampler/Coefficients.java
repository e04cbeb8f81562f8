package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.Plan.Stage;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The fixed terms' coefficients beta, which a chain holds in the {@link CoefficientBasis}. */
final class Coefficients implements Component {
  /** The name of the step that draws them together with all effects. */
  static final String BLOCK = "coefficients and effects";

  @Override
  public List<Unknowns> parameters(Layout layout) {
    List<String> names = new ArrayList<>();
    for (int equation = 0; equation < layout.equations(); equation++) {
      for (String column : layout.fixedColumns()) {
        names.add("beta[" + layout.equationLabel(equation) + "," + column + "]");
      }
    }
    List<Axis> axes =
        List.of(
            new Axis("occasion", layout.periodLabels()),
            new Axis(
                "response", layout.predictors().stream().map(Layout.Predictor::label).toList()),
            new Axis("term", layout.fixedColumns()));
    return List.of(new Beta(new ParameterArray(DrawLayout.BETA, axes, false, names)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    plan.start(Coefficients::disperse);
    if (plan.centred) {
      planCentred(model, plan);
    } else if (model.layout.isGaussian()) {
      plan.step(
          Stage.COEFFICIENTS_AND_EFFECTS,
          BLOCK,
          (state, random) -> state.block.draw(random, state.coefficients, state.effects));
    }
  }

  /** Fitted values then stray from least squares by about a quarter of the response's sd. */
  private static void disperse(ChainState state, RandomGenerator random) {
    Layout layout = state.layout();
    double spread = 0.25 * Math.sqrt((double) state.model.sample.rows() / layout.coefficients());
    Arrays.setAll(
        state.coefficients.edit(),
        i ->
            spread
                * state.model.priors.scale(layout, i / layout.fixedColumns().size())
                * random.nextGaussian());
  }

  /**
   * Nandram's (3.8) and (3.9). The model must be Gaussian, with independent terms, and not pooled.
   */
  private static void planCentred(SurveyModel model, Plan plan) {
    List<CentredMeansUpdate> means =
        IntStream.range(0, model.layout.terms().size())
            .mapToObj(term -> CentredMeansUpdate.of(model.sample, term))
            .toList();
    plan.step(
        Stage.COEFFICIENTS_AND_EFFECTS,
        "effects",
        (state, random) -> state.effectConditional.draw(random, state.effects.overwrite()));
    if (means.stream().allMatch(step -> step.coefficients().length < model.layout.coefficients())) {
      plan.step(Stage.COEFFICIENTS_AND_EFFECTS, "coefficients", Coefficients::drawGivenEffects);
    }
    for (CentredMeansUpdate step : means) {
      plan.step(Stage.COEFFICIENTS_AND_EFFECTS, model.layout.qualified("means", step.term()), step);
    }
  }

  private static void drawGivenEffects(ChainState state, RandomGenerator random) {
    state.block.conditionOn(state.effects.get());
    state.block.drawCoefficients(random, state.coefficients.edit());
  }

  private static final class Beta extends Unknowns {
    Beta(ParameterArray array) {
      super(array);
    }

    @Override
    void record(ChainState state, double[] draw, int start) {
      System.arraycopy(state.coefficients(), 0, draw, start, size);
    }

    @Override
    void load(ChainState state, double[] draw, int start) {
      state.setCoefficients(Arrays.copyOfRange(draw, start, start + size));
    }

    @Override
    void save(ChainState state, DoubleConsumer saved) {
      Arrays.stream(state.coefficients.get()).forEach(saved);
    }

    @Override
    void restore(ChainState state, DoubleBuffer saved) {
      saved.get(state.coefficients.edit());
    }
  }
}
