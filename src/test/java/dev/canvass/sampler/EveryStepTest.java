package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Update;
import dev.canvass.sampler.JointDistributionTest.Shape;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * A short joint-distribution test of each step on its own, where no other step hides its faults.
 * Those of lambda and the marginal ones have exact references in their own tests.
 */
final class EveryStepTest {
  private static final int DRAWS = 1200;

  record StepOf(Shape shape, String name) {}

  static final List<StepOf> STEPS =
      List.of(
          new StepOf(Shape.SLOPES, "coefficients and effects"),
          new StepOf(Shape.SLOPES, "effects"),
          new StepOf(Shape.COVARIATES, "coefficients"),
          new StepOf(Shape.SLOPES, "means"),
          new StepOf(Shape.MISSING, "Sigma"),
          new StepOf(Shape.PLAIN, "Delta"),
          new StepOf(Shape.PLAIN, "expansion"),
          new StepOf(Shape.NESTED, "expansion region"),
          new StepOf(Shape.ROUNDED, "censored values"),
          new StepOf(Shape.SPREAD_AND_ROUNDED_PANEL, "spread"),
          new StepOf(Shape.SPREAD_BY_CLUSTER, "spread scale"),
          new StepOf(Shape.BINOMIAL, "coefficients and effects"),
          new StepOf(Shape.BINOMIAL, "expansion cluster"),
          new StepOf(Shape.NEGATIVE_BINOMIAL, "dispersion"),
          new StepOf(Shape.SERIES, "integrated"),
          new StepOf(Shape.RIDGES, "integrated"),
          new StepOf(Shape.RIDGES_OF_BINOMIAL, "integrated"),
          new StepOf(Shape.RIDGES_IN_SPREAD, "ridge"),
          new StepOf(Shape.RIDGES_IN_SPREAD, "spread"),
          new StepOf(Shape.SERIES, "rho area:year"));

  @ParameterizedTest
  @FieldSource("STEPS")
  void keepsTheJointDistribution(StepOf step) {
    CheckResult result = check(step.shape, model -> World.step(model, step.name));
    assertThat(result.passed()).as("%s", result).isTrue();
  }

  @Test
  void catchesOneDegreeOfFreedomTooMany() {
    Update<ChainState> wrong =
        (state, random) ->
            state.delta[0].update(state.effectScatter(0), state.levels(0) + 1, random);
    CheckResult result = check(Shape.PLAIN, model -> wrong);
    assertThat(result.passed()).as("%s", result).isFalse();
  }

  @Test
  void leavesOutNoStepOfAnyShape() {
    for (Shape shape : Shape.values()) {
      RandomGenerator random = Simulation.random(1);
      Truth truth = Truth.fromPrior(shape.structure, ProperPrior.HUANG_WAND, random);
      SurveyModel model =
          new World(shape.structure, ProperPrior.HUANG_WAND, truth, random).model(false);
      assertThat(model.expandedScheme().names())
          .allMatch(
              name ->
                  STEPS.stream().anyMatch(step -> firstWord(step.name).equals(firstWord(name))));
    }
  }

  private static String firstWord(String name) {
    return name.split(" ", -1)[0];
  }

  private static CheckResult check(Shape shape, Function<SurveyModel, Update<ChainState>> update) {
    return JointDistributionTest.check(
        shape.structure, ProperPrior.HUANG_WAND, false, update, DRAWS);
  }
}
