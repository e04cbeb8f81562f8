package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.Layout.RidgeGroup;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.covariance.Priors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * The prior sd of each group of coefficients that a formula has in ridge(). Each equation has one
 * for each of the mean's groups, and the log variance one for each of its own.
 */
final class Ridges implements Component {
  private static final Function<ChainState, List<Ridge>> OF_CHAIN = Ridges::of;
  private static final Function<ChainState, double[]> BETA = ChainState::coefficients;

  @Override
  public List<Unknowns> parameters(Layout layout) {
    List<String> labels = new ArrayList<>();
    for (int equation = 0; equation < layout.equations(); equation++) {
      for (RidgeGroup group : layout.ridges()) {
        labels.add(layout.equationLabel(equation) + "," + group.label());
      }
    }
    for (RidgeGroup group : layout.spread().ridges()) {
      labels.add("(spread)," + group.label());
    }
    return List.of(
        Unknowns.of(
            ParameterArray.vector(
                DrawLayout.RIDGE_SDS, DrawLayout.RIDGE_SDS, new Axis("ridge", labels)),
            (state, i) -> state.own(OF_CHAIN).get(i).sd(),
            (state, i, sd) -> state.own(OF_CHAIN).get(i).setSd(sd)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    if (!model.layout.ridges().isEmpty() && !plan.centred) {
      plan.step(Stage.INTEGRATED, IntegratedStep.NAME, new ShrinkageUpdate());
      // Sweeps with many coefficients are costly, so each should move the Deltas far too.
      // A family's effects for a panel's units make that dear, and gain nothing by it.
      boolean tiesUnits = !model.layout.isGaussian() && model.sample.unitTerm().isPresent();
      if (!model.layout.isStructured() && !model.layout.terms().isEmpty() && !tiesUnits) {
        plan.step(
            Stage.INTEGRATED,
            IntegratedStep.NAME,
            (state, random) -> state.own(EffectScalesUpdate.OF_CHAIN).apply(random));
      }
    }
    if (model.layout.hasRidges()) {
      plan.start((state, random) -> state.own(OF_CHAIN).forEach(ridge -> ridge.start(random)));
      plan.step(Stage.HYPERPARAMETERS, "ridge", Ridges::drawGivenCoefficients);
    }
  }

  private static void drawGivenCoefficients(ChainState state, RandomGenerator random) {
    List<Ridge> ridges = state.own(OF_CHAIN);
    double[] beta = state.own(BETA);
    state.model.basis.toCoefficients(state.coefficients.get(), beta);
    int ofMeans = ridges.size() - state.layout().spread().ridges().size();
    for (int i = 0; i < ridges.size(); i++) {
      ridges.get(i).draw(i < ofMeans ? beta : state.spread.slopes(), random);
    }
  }

  /** One chain's ridges of the means, by equation. */
  static List<Ridge> ofMeans(ChainState state) {
    return state
        .own(OF_CHAIN)
        .subList(0, state.layout().equations() * state.layout().ridges().size());
  }

  /** One chain's ridges of the log variance. */
  static List<Ridge> ofSpread(ChainState state) {
    List<Ridge> all = state.own(OF_CHAIN);
    return all.subList(all.size() - state.layout().spread().ridges().size(), all.size());
  }

  private static List<Ridge> of(ChainState state) {
    Layout layout = state.layout();
    Priors priors = state.model.priors;
    List<Ridge> ridges = new ArrayList<>();
    for (int e = 0; e < layout.equations(); e++) {
      int equation = e;
      for (RidgeGroup group : layout.ridges()) {
        List<Integer> columns = group.columns();
        ridges.add(
            new Ridge(
                columns.stream().mapToInt(column -> layout.coefficient(equation, column)).toArray(),
                columns.stream()
                    .mapToDouble(
                        column ->
                            priors.scale(layout, equation)
                                / group.unitOf(column, priors.fixedScales()))
                    .toArray(),
                group.priorScale(),
                state.coefficientPrecisions));
      }
    }
    for (RidgeGroup group : layout.spread().ridges()) {
      List<Integer> columns = group.columns();
      ridges.add(
          new Ridge(
              columns.stream().mapToInt(Integer::intValue).toArray(),
              columns.stream()
                  .mapToDouble(
                      column -> 1 / group.unitOf(column, state.model.sample.spread().sds()))
                  .toArray(),
              group.priorScale(),
              state.slopePrecisions));
    }
    return ridges;
  }
}
