package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.model.Layout.RidgeGroup;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.products.CoefficientBasis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The prior sd of each group of coefficients that a formula has in ridge(). Each equation has one
 * for each of the mean's groups, and the log variance one for each of its own.
 */
final class Ridges implements Component {
  private static final Function<ChainState, List<Ridge>> OF_CHAIN = Ridges::of;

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
            ParameterArray.vector("ridge_sd", "ridge_sd", new Axis("ridge", labels)),
            (state, i) -> state.own(OF_CHAIN).get(i).sd(),
            (state, i, sd) -> state.own(OF_CHAIN).get(i).setSd(sd)));
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    if (!model.layout.ridges().isEmpty()) {
      plan.integrate();
    }
    if (model.layout.hasRidges()) {
      plan.start((state, random) -> state.own(OF_CHAIN).forEach(ridge -> ridge.start(random)));
      plan.step(
          Stage.HYPERPARAMETERS,
          "ridge",
          (state, random) -> state.own(OF_CHAIN).forEach(ridge -> ridge.draw(random)));
    }
  }

  /**
   * The log variance's coefficients are outside the Gaussian block, so only the means' ridges have
   * any.
   */
  @Override
  public List<IntegratedStep.Coordinates> coordinates(ChainState state) {
    return state.own(OF_CHAIN).stream()
        .limit((long) state.layout().equations() * state.layout().ridges().size())
        .<IntegratedStep.Coordinates>map(ridge -> new LogSd(ridge, state.model.basis))
        .toList();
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
                        column -> priors.scale(layout, equation) / priors.fixedScales()[column])
                    .toArray(),
                group.priorScale(),
                state::coefficients,
                state.coefficientPrecisions));
      }
    }
    for (RidgeGroup group : layout.spread().ridges()) {
      List<Integer> columns = group.columns();
      ridges.add(
          new Ridge(
              columns.stream().mapToInt(Integer::intValue).toArray(),
              columns.stream()
                  .mapToDouble(column -> 1 / state.model.sample.spread().sds()[column])
                  .toArray(),
              group.priorScale(),
              state.spread::slopes,
              state.slopePrecisions));
    }
    return ridges;
  }

  /** The block's integral lacks the density of the coefficients' prior at the basis's origin. */
  private record LogSd(Ridge ridge, CoefficientBasis basis) implements IntegratedStep.Coordinates {
    @Override
    public double[] scales() {
      return new double[] {1};
    }

    @Override
    public void locate(double[] point, int start) {
      point[start] = Math.log(ridge.sd());
    }

    @Override
    public boolean moveTo(double[] point, int start) {
      boolean allowed = Ridge.allows(point[start]);
      if (allowed) {
        ridge.setSd(Math.exp(point[start]));
      }
      return allowed;
    }

    @Override
    public double logPrior() {
      return ridge.logDensity(Math.log(ridge.sd()), ridge.squares(basis::origin));
    }
  }
}
