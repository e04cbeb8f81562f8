package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.family.Family;
import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Checks;
import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.Layout.RidgeGroup;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.runtime.value.Records;
import dev.canvass.sampler.covariance.Expansion;
import dev.canvass.sampler.covariance.Move;
import dev.canvass.sampler.covariance.Rectangle;
import dev.canvass.sampler.gaussian.Exchange;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.SmallMap;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Geweke's test of the updates and the schemes. Each case has a false-alarm rate of 1e-4. */
@Tag("thorough")
final class JointDistributionTest {
  private static final int DRAWS = 6000;
  private static final ResponseSettings BINARY = World.PLAIN.withFamily(Family.binomial());

  private static final ResponseSettings DIRECT =
      World.PLAIN.withError(new SamplingError("se", false));

  /** The models that the tests cover. */
  enum Shape {
    PLAIN(design -> {}, false),
    CENSORED(design -> {}, true),
    COVARIATES(design -> design.fixed = "x + group", false),
    SLOPES(
        design -> {
          design.occasions = 1;
          design.fixed = "x";
          design.random = "x";
        },
        false),
    MISSING(design -> design.missing = true, false),
    PANEL(design -> design.panel = true, false),
    EVERYTHING(
        design -> {
          design.fixed = "x";
          design.panel = true;
          design.missing = true;
        },
        true),
    NESTED(design -> slopes(design, "+ (x | region)"), false),
    CROSSED(design -> slopes(design, "+ (x | rater)"), true),
    SHARED_OCCASIONS(
        design -> {
          design.perOccasion = false;
          design.panel = true;
          design.missing = true;
          design.responses = 1;
          design.fixed = "occasion";
          design.more = "+ offset(x) + (0 + x | cluster) + (size | region)";
        },
        false),
    SPREAD(
        design -> {
          design.occasions = 1;
          design.responses = 1;
          design.fixed = "x";
          design.random = "x";
          design.spread = "~ x + group";
        },
        false),
    ROUNDED(
        design -> design.missing = true,
        Map.of("y1", World.BOUNDED.withStep(1), "y2", World.PLAIN.withStep(0.5))),
    SPREAD_AND_ROUNDED_PANEL(
        design -> {
          design.panel = true;
          design.missing = true;
          design.more = "+ (1 | rater)";
          design.spread = "~ x + (1 | region)";
        },
        Map.of("y1", World.PLAIN.withStep(1))),
    SPREAD_BY_CLUSTER(design -> design.spread = "~ (1 | cluster)", true),
    RIDGES(
        design -> {
          design.occasions = 1;
          design.missing = true;
          design.fixed = "ridge(x + group) + ridge(I(x^2) + size)";
          design.more = "+ (0 + x | cluster)";
        },
        0.5),
    RIDGES_IN_SPREAD(
        design -> {
          alone(design, World.BOUNDED);
          design.fixed = "ridge(x)";
          design.spread = "~ size + ridge(x + I(x^2)) + ridge(group) + (1 | cluster)";
        },
        0.1),
    RIDGES_OF_BINOMIAL(
        design -> {
          alone(design, BINARY.withTrials("n"));
          design.fixed = "ridge(x + group) + ridge(I(x^2) + size)";
          design.more = "+ (0 + x | cluster)";
        },
        0.3),
    BINOMIAL(
        design -> {
          alone(design, BINARY.withTrials("n"));
          design.random = "x";
          design.more = "+ (1 | region)";
        },
        false),
    POISSON(
        design -> {
          alone(design, World.PLAIN.withFamily(Family.poisson()));
          design.occasions = 2;
          design.fixed = "group";
          design.more = "+ offset(size) + (1 | rater)";
        },
        false),
    NEGATIVE_BINOMIAL(
        design -> {
          alone(design, World.PLAIN.withFamily(Family.negativeBinomial()));
          design.fixed = "1";
        },
        false),
    BINARY_AND_NORMAL(
        design -> {
          design.panel = true;
          design.missing = true;
          design.perOccasion = false;
          design.spread = "~ x";
          design.settings = Map.of("y1", BINARY, "y2", World.BOUNDED);
        },
        false),
    AREA_LEVEL("cbind(y1, y2) ~ x + (1 | area:year)", Map.of(), DIRECT),
    SPATIAL("cbind(y1, y2) ~ x + (1 | area)", Map.of("area", Structure.Dependence.SPATIAL), DIRECT),
    SERIES(
        "y1 ~ x + (1 | year) + (1 | area) + (1 | area:year)",
        Map.of("year", Structure.Dependence.RANDOM_WALK, "area:year", Structure.Dependence.AR1),
        DIRECT),
    WALKS_OF_UNITS(
        "y1 ~ 1 + (1 | area) + (1 | area:year)",
        Map.of("area:year", Structure.Dependence.RANDOM_WALK),
        World.BOUNDED),
    SPATIAL_BINOMIAL(
        "y1 ~ x + (1 | area)",
        Map.of("area", Structure.Dependence.SPATIAL),
        BINARY.withTrials("n")),
    SERIES_OF_COUNTS(
        "cbind(y1, y2) ~ 1 + (1 | area:year)",
        Map.of("area:year", Structure.Dependence.AR1),
        BINARY.withTrials("n"));

    // Set once, and never changed.
    @SuppressWarnings("ImmutableEnumChecker")
    final Sample structure;

    Shape(String formula, Map<String, Structure.Dependence> structures, ResponseSettings response) {
      structure = SmallMap.structure(formula, structures, response);
    }

    Shape(Consumer<Simulation.Design> shape, double ridgeScale) {
      UnaryOperator<List<RidgeGroup>> rescale =
          groups ->
              groups.stream()
                  .map(group -> new RidgeGroup(group.columns(), group.label(), ridgeScale, false))
                  .toList();
      structure =
          Records.change(
              Records.change(structure(shape, 8, false), Layout::ridges, rescale),
              Layout.SpreadLabels::ridges,
              rescale);
    }

    Shape(Consumer<Simulation.Design> shape, boolean censored) {
      structure = structure(shape, 8, censored);
    }

    Shape(Consumer<Simulation.Design> shape, Map<String, ResponseSettings> responses) {
      structure = World.structure(small(shape, 8), responses);
    }
  }

  private static void alone(Simulation.Design design, ResponseSettings response) {
    design.responses = 1;
    design.occasions = 1;
    design.fixed = "x";
    design.settings = Map.of("y1", response);
  }

  /** Enough regions and raters for the moves of the correlations, with missing items. */
  private static void slopes(Simulation.Design design, String more) {
    design.occasions = 1;
    design.clusters = 10;
    design.sampledClusters = 10;
    design.missing = true;
    design.fixed = "x";
    design.random = "x";
    design.more = more;
  }

  static Sample structure(Consumer<Simulation.Design> shape, int clusters, boolean censored) {
    return World.structure(small(shape, clusters), censored);
  }

  private static Simulation small(Consumer<Simulation.Design> shape, int clusters) {
    Consumer<Simulation.Design> small =
        design -> {
          design.clusters = clusters;
          design.sampledClusters = clusters;
          design.sampledUnits = 2;
          design.units = 3;
        };
    return new Simulation(small.andThen(shape));
  }

  @ParameterizedTest
  @EnumSource
  void expandedSchemeKeepsTheJointDistribution(Shape shape) {
    assertPasses(check(shape.structure, ProperPrior.HUANG_WAND, true, SurveyModel::expandedScheme));
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "SLOPES", "EVERYTHING", "NESTED", "SPREAD_BY_CLUSTER"})
  void centredSchemeKeepsTheJointDistribution(Shape shape) {
    assertPasses(check(shape.structure, ProperPrior.HUANG_WAND, false, SurveyModel::centredScheme));
  }

  @ParameterizedTest
  @EnumSource(names = {"INVERSE_WISHART", "WISHART", "LKJ"})
  void everyPriorKeepsTheJointDistribution(ProperPrior prior) {
    assertPasses(check(Shape.MISSING.structure, prior, true, SurveyModel::expandedScheme));
  }

  @ParameterizedTest
  @ValueSource(strings = {"expansion", "means", "Sigma"})
  void stepAloneKeepsTheJointDistribution(String name) {
    assertPasses(
        check(
            Shape.EVERYTHING.structure,
            ProperPrior.HUANG_WAND,
            false,
            model -> World.step(model, name)));
  }

  @Test
  void censoredValuesAloneKeepTheJointDistribution() {
    assertPasses(
        check(
            Shape.EVERYTHING.structure,
            ProperPrior.HUANG_WAND,
            false,
            model -> new CensoredValuesUpdate()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"spread", "spread scale", "censored values"})
  void stepOfTheSpreadAloneKeepsTheJointDistribution(String name) {
    assertPasses(
        check(
            Shape.SPREAD_AND_ROUNDED_PANEL.structure,
            ProperPrior.HUANG_WAND,
            false,
            model -> World.step(model, name)));
  }

  @Test
  void catchesRidgesThatAreTooWide() {
    Update<ChainState> wrong =
        (state, random) -> Ridges.ofMeans(state).forEach(ridge -> ridge.setSd(1.2 * ridge.sd()));
    assertFails(check(Shape.RIDGES.structure, ProperPrior.HUANG_WAND, false, model -> wrong));
  }

  @Test
  void catchesVariancesThatAreATenthTooLarge() {
    Update<ChainState> wrong =
        (state, random) ->
            Vectors.scale(state.spread.editVariances(), 1.1, state.spread.variances().length);
    CheckResult result =
        check(
            Shape.SPREAD_BY_CLUSTER.structure,
            ProperPrior.HUANG_WAND,
            false,
            model -> model.expandedScheme().then("fault", wrong));
    assertFails(result);
  }

  @ParameterizedTest
  @ValueSource(strings = {"coefficients and effects", "expansion cluster"})
  void discreteStepAloneKeepsTheJointDistribution(String name) {
    assertPasses(
        check(Shape.BINOMIAL.structure, ProperPrior.LKJ, false, model -> World.step(model, name)));
  }

  @ParameterizedTest
  @EnumSource(names = {"BINOMIAL", "POISSON", "NEGATIVE_BINOMIAL", "BINARY_AND_NORMAL"})
  void catchesADrawFromTheNormalApproximation(Shape shape) {

    CheckResult result =
        check(
            shape.structure,
            ProperPrior.HUANG_WAND,
            false,
            model ->
                model
                    .expandedScheme()
                    .replace("coefficients and effects", RivalUpdates::drawUncorrected));
    assertFails(result);
  }

  /** A good one leaves so little error that even a path that is always accepted would pass. */
  @Test
  void aPoorApproximationIsCorrected() {
    Update<ChainState> misled =
        (state, random) -> {
          double[] counts = state.model.patterns[0].cells.y();
          state.families.setValues(0, Arrays.stream(counts).map(count -> 0).toArray());
          state.families.approximateAtValues();
          state.families.setValues(0, counts);
          state.own(Families.HAMILTONIAN).move(random);
        };
    assertPasses(check(Shape.POISSON.structure, ProperPrior.HUANG_WAND, false, model -> misled));
  }

  @ParameterizedTest
  @EnumSource(names = {"SERIES", "SPATIAL_BINOMIAL", "RIDGES", "RIDGES_OF_BINOMIAL"})
  void integratedStepAloneKeepsTheJointDistribution(Shape shape) {
    assertPasses(
        check(shape.structure, ProperPrior.LKJ, false, model -> World.step(model, "integrated")));
  }

  @Test
  void catchesDegreesOfFreedomThatIgnoreTheConstraints() {
    Update<ChainState> wrong =
        (state, random) -> state.delta[1].update(state.effectScatter(1), state.levels(1), random);
    CheckResult result =
        check(
            Shape.SPATIAL_BINOMIAL.structure,
            ProperPrior.HUANG_WAND,
            false,
            model -> model.expandedScheme().replace("Delta area spatial", wrong));
    assertFails(result);
  }

  /** The benchmark's rivals must be right, too. */
  @Test
  void rivalsKeepTheJointDistribution() {
    for (Update<ChainState> rival :
        List.<Update<ChainState>>of(
            RivalUpdates::drawWithPolyaGammas, RivalUpdates::proposeFromApproximation)) {
      assertPasses(check(Shape.BINOMIAL.structure, ProperPrior.HUANG_WAND, false, model -> rival));
    }
  }

  @Test
  void pooledClustersKeepTheJointDistribution() {
    Sample many = structure(design -> design.occasions = 1, 20, false);
    RandomGenerator random = Simulation.random(1);
    assertThat(
            World.isPooled(
                new World(many, ProperPrior.HUANG_WAND, Truth.typical(many, random), random)
                    .model(true)))
        .isTrue();
    assertPasses(check(many, ProperPrior.HUANG_WAND, true, SurveyModel::expandedScheme));
  }

  @ParameterizedTest
  @EnumSource(names = {"HUANG_WAND", "LKJ"})
  void exchangesAloneKeepTheJointDistribution(ProperPrior prior) {
    assertPasses(check(Shape.NESTED.structure, prior, false, JointDistributionTest::exchanges));
  }

  @Test
  void catchesAnExchangeThatMovesThePredictors() {
    Function<SurveyModel, Update<ChainState>> wrong =
        model ->
            (state, random) -> {
              Exchange right = model.exchanges.get(0);
              double[][] halved = Simulation.map(right.multipliers(), m -> m / 2);
              state.exchanges[0] =
                  new Exchange(
                          right.outer(), right.inner(), right.parent(), right.innerEffect(), halved)
                      .regression(state.effects, state.delta[right.inner()]);
              exchanges(model).apply(state, random);
            };
    CheckResult result = check(Shape.NESTED.structure, ProperPrior.HUANG_WAND, false, wrong);
    assertFails(result);
  }

  @Test
  void catchesOneDegreeOfFreedomTooMany() {
    Update<ChainState> wrong =
        (state, random) ->
            state.delta[0].update(state.effectScatter(0), state.levels(0) + 1, random);
    CheckResult result =
        check(
            Shape.PLAIN.structure,
            ProperPrior.HUANG_WAND,
            true,
            model -> model.expandedScheme().replace("Delta", wrong));
    assertFails(result);
  }

  @Test
  void catchesADroppedJacobian() {
    // A rescaling of one of four effects has the Jacobian |m|^4.
    Update<ChainState> wrong =
        new ExpansionUpdate(
            0, new Move[] {new Expansion(new Rectangle(0, 1, 0, 1), 0)}, new Move[0][]);
    CheckResult result =
        check(
            Shape.PLAIN.structure,
            ProperPrior.HUANG_WAND,
            true,
            model -> model.expandedScheme().replace("expansion", wrong));
    assertFails(result);
  }

  private static Update<ChainState> exchanges(SurveyModel model) {
    return new ExpansionUpdate(1, new Move[0], ExpansionUpdate.all(model, 1).exchanges());
  }

  private static void assertPasses(CheckResult result) {
    assertThat(result.passed()).as("%s", result).isTrue();
  }

  private static void assertFails(CheckResult result) {
    assertThat(result.passed()).as("%s", result).isFalse();
  }

  private static CheckResult check(
      Sample structure,
      ProperPrior prior,
      boolean pooled,
      Function<SurveyModel, Update<ChainState>> update) {
    return check(structure, prior, pooled, update, DRAWS);
  }

  static CheckResult check(
      Sample structure,
      ProperPrior prior,
      boolean pooled,
      Function<SurveyModel, Update<ChainState>> update,
      int draws) {
    return Checks.<World>jointDistribution(
        random -> new World(structure, prior, Truth.fromPrior(structure, prior, random), random),
        World::drawData,
        (world, random) -> {
          SurveyModel model = world.model(pooled);
          ChainState state = world.toChain(model);
          update.apply(model).apply(state, random);
          world.readChain(state, random);
        },
        WorldStatistics::of,
        draws,
        1);
  }
}
