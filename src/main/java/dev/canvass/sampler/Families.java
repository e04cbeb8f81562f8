package dev.canvass.sampler;

import dev.canvass.family.Family;
import dev.canvass.family.FamilyState;
import dev.canvass.family.Parameter;
import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.Plan.Stage;
import dev.canvass.sampler.likelihood.FamilyStart;
import dev.canvass.sampler.likelihood.NewtonExpansion;
import dev.canvass.sampler.likelihood.ParameterConditional;
import dev.canvass.sampler.likelihood.SplitHamiltonian;
import dev.canvass.sampler.likelihood.Tuning;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The responses that follow a {@link Family}: the families' own parameters, and the exact updates
 * that take the place of the normal ones for the coefficients and effects.
 */
final class Families implements Component {
  static final Function<ChainState, SplitHamiltonian> HAMILTONIAN = Families::hamiltonian;

  /** Parameters of one name share an array, even across families. */
  @Override
  public List<Unknowns> parameters(Layout layout) {
    Map<String, Unknowns> arrays = new LinkedHashMap<>();
    for (int equation : layout.firstEquations()) {
      for (Parameter parameter : layout.familyParameters(equation)) {
        arrays.computeIfAbsent(parameter.name(), name -> array(layout, parameter));
      }
    }
    return List.copyOf(arrays.values());
  }

  @Override
  public void plan(SurveyModel model, Plan plan) {
    if (model.layout.isGaussian()) {
      return;
    }
    plan.step(
        Stage.COEFFICIENTS_AND_EFFECTS,
        Coefficients.BLOCK,
        (state, random) -> state.own(HAMILTONIAN).move(random));
    plan.pilot(
        (state, sweep, random) ->
            Tuning.run(state.families, state.own(HAMILTONIAN), sweep, random));
    for (int term = 0; term < model.layout.terms().size(); term++) {
      plan.step(Stage.FAMILIES, model.layout.qualified("expansion", term), expansion(term));
    }
    Map<String, Update<ChainState>> steps = new LinkedHashMap<>();
    for (int equation : model.layout.firstEquations()) {
      List<Parameter> parameters = model.layout.familyParameters(equation);
      if (!parameters.isEmpty()) {
        plan.start(start(equation, parameters));
        steps.merge(
            parameters.stream().map(Parameter::name).collect(Collectors.joining(" and ")),
            ownUpdate(model.sample, equation),
            (earlier, later) -> Scheme.of("", earlier).then("", later));
      }
      ResponseScale scale = model.sample.scales().get(model.layout.responseOfEquation(equation));
      if (!scale.hasResidual() && !scale.isAdditive()) {
        plan.start((state, random) -> FamilyStart.run(state.families, model.sample, equation));
      }
    }
    steps.forEach((name, update) -> plan.step(Stage.FAMILIES, name, update));
  }

  private static SplitHamiltonian hamiltonian(ChainState state) {
    return new SplitHamiltonian(state.families, state.products);
  }

  private static Unknowns array(Layout layout, Parameter parameter) {
    String name = parameter.name();
    int[] equations = layout.equationsWith(name);
    int[] places =
        Arrays.stream(equations)
            .map(
                equation ->
                    layout.familyParameters(equation).stream()
                        .map(Parameter::name)
                        .toList()
                        .indexOf(name))
            .toArray();
    return Unknowns.of(
        ParameterArray.vector(
            name,
            name,
            Axis.of(
                parameter.dimension(), equations.length, i -> layout.equationLabel(equations[i]))),
        (state, i) -> state.families.parameter(equations[i], places[i]),
        (state, i, value) -> state.families.setParameter(equations[i], places[i], value));
  }

  private static Update<ChainState> start(int equation, List<Parameter> parameters) {
    return (state, random) -> {
      for (int i = 0; i < parameters.size(); i++) {
        state.families.setParameter(equation, i, parameters.get(i).start(random));
      }
    };
  }

  private static Update<ChainState> ownUpdate(Sample sample, int equation) {
    Family family = sample.scales().get(sample.layout().responseOfEquation(equation)).family();
    Function<ChainState, Update<FamilyState>> update = state -> family.update();
    Function<ChainState, FamilyState> view =
        state -> new ParameterConditional(state.families, sample, equation);
    return (state, random) -> state.own(update).apply(state.own(view), random);
  }

  private static Update<ChainState> expansion(int term) {
    Function<ChainState, NewtonExpansion[]> moves =
        state ->
            NewtonExpansion.all(
                state.families,
                state.layout(),
                new NewtonExpansion.ChainTerm(term, state.delta[term], state.moves[term]),
                state.model.basis,
                state.coefficientPrecisions.get());
    return (state, random) -> {
      for (NewtonExpansion move : state.own(moves)) {
        move.apply(random);
      }
    };
  }
}
