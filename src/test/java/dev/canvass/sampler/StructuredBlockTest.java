package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.gibbs.Scheme;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.support.DenseModel;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.SmallMap;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The block under structures, against a dense computation. The map has several components and an
 * island. What K adds to be factorised is within the tolerance.
 */
final class StructuredBlockTest {
  private static final double TOLERANCE = 1e-5;

  private final RandomGenerator random = Simulation.random(7);

  static Stream<Sample> samples() {
    ResponseSettings direct = World.PLAIN.withError(new SamplingError("se", false));
    return Stream.of(
        JointDistributionTest.Shape.SPATIAL.structure,
        JointDistributionTest.Shape.SERIES.structure,
        SmallMap.structure(
            "y1 ~ x + (1 | area) + (1 | area:year)",
            Map.of("area:year", Structure.Dependence.RANDOM_WALK),
            World.PLAIN),
        SmallMap.structure(
            "y1 ~ x + (1 + x | area) + (1 | year:area)",
            Map.of("area", Structure.Dependence.SPATIAL),
            direct),
        SmallMap.structure(
            "y1 ~ 1 + (1 | area:year)", Map.of("area:year", Structure.Dependence.SPATIAL), direct));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("samples")
  void hasTheDenseMeanAndCovariance(Sample structure) {
    World world = world(structure);
    DenseModel dense = dense(world);
    ChainState state = world.toChain(world.model(false));
    state.block.integrateEffects();
    BlockVector vector = new BlockVector(state.model.products);
    state.block.mean(vector);
    SimpleMatrix mean = flat(state, vector);
    assertThat(mean.minus(dense.mean()).elementMaxAbs()).isLessThan(TOLERANCE);

    // The draws from the unit vectors of noise are the columns of a root of the covariance.
    vector.clear();
    SimpleMatrix origin = flat(state, vector);
    SimpleMatrix covariance = new SimpleMatrix(mean.getNumRows(), mean.getNumRows());
    for (double[] part :
        Stream.concat(Stream.of(vector.b), Arrays.stream(vector.u).flatMap(Arrays::stream))
            .toList()) {
      for (int i = 0; i < part.length; i++) {
        vector.clear();
        part[i] = 1;
        state.block.colour(vector);
        SimpleMatrix column = flat(state, vector).minus(origin);
        covariance = covariance.plus(column.mult(column.transpose()));
      }
    }
    assertThat(covariance.minus(dense.covariance()).elementMaxAbs()).isLessThan(TOLERANCE);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("samples")
  void integratesToTheDenseLikelihood(Sample structure) {
    World world = world(structure);
    double[] errors = new double[4];
    for (int trial = 0; trial < errors.length; trial++) {
      Truth other = Truth.fromPrior(structure, ProperPrior.WISHART, random);
      world.truth =
          new Truth(
              other.beta(),
              world.truth.sigma(),
              other.delta(),
              other.u(),
              other.spread(),
              other.dispersions(),
              other.rho());
      ChainState state = world.toChain(world.model(false));
      errors[trial] = state.block.logIntegral() - dense(world).logLikelihood();
      for (int term = 0; term < state.delta.length; term++) {
        Structure k = structure.terms().get(term).structure();
        errors[trial] +=
            0.5
                * (state.delta[term].dimension() * k.logDeterminant(other.rho()[term])
                    - k.rank() * state.delta[term].current().logDeterminant());
      }
    }
    assertThat(errors).containsOnly(new double[] {errors[0]}, within(TOLERANCE));
  }

  @ParameterizedTest
  @EnumSource(names = {"SPATIAL", "AREA_LEVEL"})
  void standardisedValuesComeBackAsTheyWere(JointDistributionTest.Shape shape) {
    World world = world(shape.structure);
    ChainState state = world.toChain(world.model(false));
    state.block.integrateEffects();
    BlockVector draw = new BlockVector(state.model.products);
    draw.setNoise(random);
    state.block.colour(draw);
    BlockVector again = draw.zeros();
    again.set(draw);
    state.block.uncolour(again, random);
    state.block.colour(again);
    again.addScaled(-1, draw);
    assertThat(again.dot(again)).isLessThan(1e-18);
  }

  @Test
  void standardisedValuesAreStandardNormalInTheConstrainedDirectionsToo() {
    World world = world(JointDistributionTest.Shape.SPATIAL.structure);
    ChainState state = world.toChain(world.model(false));
    state.block.integrateEffects();
    BlockVector vector = new BlockVector(state.model.products);
    ChiSquaredDistribution squares = new ChiSquaredDistribution(flat(state, vector).getNumRows());
    Stochastic.assertUniform(
        DoubleStream.generate(
                () -> {
                  vector.setNoise(random);
                  state.block.colour(vector);
                  state.block.uncolour(vector, random);
                  return squares.cumulativeProbability(vector.dot(vector));
                })
            .limit(2000)
            .toArray());
  }

  @Test
  void bothFactorsHaveOneIntegral() {
    World world = world(JointDistributionTest.Shape.AREA_LEVEL.structure);
    assertThat(world.toChain(world.model(SurveyModel.Shortcut.BATCHED)).block.logIntegral())
        .isCloseTo(
            world.toChain(world.model(SurveyModel.Shortcut.NONE)).block.logIntegral(),
            within(1e-9));
  }

  @Test
  void aDrawSumsToZeroInEachComponent() {
    World world = world(JointDistributionTest.Shape.SPATIAL.structure);
    ChainState state = world.toChain(world.model(false));
    state.block.draw(random, state.coefficients, state.effects);
    List<String> levels = world.sample.terms().get(1).levels();
    for (double[] effect : state.effects.get()[1]) {
      for (String component : List.of("abcdef", "ghi", "kl")) {
        assertThat(
                component
                    .chars()
                    .mapToDouble(area -> effect[levels.indexOf(Character.toString(area))])
                    .sum())
            .isCloseTo(0, within(1e-9));
      }
      assertThat(effect).doesNotContain(0);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SERIES", "SPATIAL_BINOMIAL"})
  void aRestoredChainGoesOnAsTheUnbrokenOne(JointDistributionTest.Shape shape) {
    SurveyModel model = world(shape.structure).model(false);
    Scheme<ChainState> scheme = model.expandedScheme();
    ChainState unbroken = model.start(Simulation.random(1));
    IntStream.range(0, 20).forEach(sweep -> scheme.apply(unbroken, random));
    ChainState restored = model.start(Simulation.random(1));
    model.restore(restored, model.save(unbroken));
    for (ChainState state : List.of(unbroken, restored)) {
      RandomGenerator same = Simulation.random(2);
      IntStream.range(0, 20).forEach(sweep -> scheme.apply(state, same));
    }
    assertThat(model.save(restored)).containsExactly(model.save(unbroken));
  }

  private World world(Sample structure) {
    return new World(structure, ProperPrior.HUANG_WAND, Truth.typical(structure, random), random);
  }

  private static DenseModel dense(World world) {
    return new DenseModel(
        world.sample,
        world.truth.delta(),
        world.truth.rho(),
        world.truth.sigma(),
        1 / World.COEFFICIENT_PRECISION);
  }

  private static SimpleMatrix flat(ChainState state, BlockVector vector) {
    double[] beta = new double[vector.b.length];
    state.model.basis.toCoefficients(vector.b, beta);
    return new SimpleMatrix(
        Stream.concat(
                Stream.of(beta),
                Arrays.stream(vector.u)
                    .map(term -> new SimpleMatrix(term).transpose().getDDRM().getData()))
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }
}
