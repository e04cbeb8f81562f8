package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Checks;
import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each conditional against the joint density. Each case has a false-alarm rate of 1e-4. */
final class ConditionalDensityTest {
  private static final int DRAWS = 4000;

  private final RandomGenerator random = Simulation.random(3);
  private final Sample structure = JointDistributionTest.Shape.EVERYTHING.structure;

  @ParameterizedTest
  @ValueSource(strings = {"coefficients and effects", "effects", "coefficients"})
  void normalBlocksMatchTheDensity(String name) {
    Sample sample =
        name.equals("coefficients")
            ? structure
            : JointDistributionTest.structure(
                design -> {
                  design.occasions = 1;
                  design.missing = true;
                  design.fixed = "x";
                  design.random = "x";
                },
                4,
                true);
    World world = new World(sample, ProperPrior.HUANG_WAND, Truth.typical(sample, random), random);
    int size = world.truth.beta().length;
    int d = sample.layout().effects(0);
    int from = name.equals("effects") ? size : 0;
    int to = name.equals("coefficients") ? size : size + d * sample.clusters().size();
    Supplier<double[]> all =
        () ->
            Stream.concat(Stream.of(world.truth.beta()), Arrays.stream(world.truth.u()[0]))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    check(
        world,
        World.step(world.model(false), name),
        () -> Arrays.copyOfRange(all.get(), from, to),
        block -> {
          double[] x = all.get();
          System.arraycopy(block, 0, x, from, block.length);
          double[][] u = new double[sample.clusters().size()][];
          Arrays.setAll(u, k -> Arrays.copyOfRange(x, size + k * d, size + (k + 1) * d));
          return new Truth(
                      Arrays.copyOf(x, size),
                      world.truth.sigma(),
                      world.truth.delta(),
                      new double[][][] {u})
                  .logDensity(world.sample, world.latent)
              - 0.5 * World.COEFFICIENT_PRECISION * Vectors.dot(x, x, size);
        },
        true);
  }

  @ParameterizedTest
  @EnumSource
  void covariancesMatchTheDensity(ProperPrior prior) {
    for (String name : List.of("Sigma", "Delta")) {
      World world = new World(structure, prior, Truth.typical(structure, random), random);
      checkCovariance(world, name.equals("Delta"), World.step(world.model(false), name), true);
    }
  }

  @Test
  void catchesOneDegreeOfFreedomTooFew() {
    World world =
        new World(structure, ProperPrior.HUANG_WAND, Truth.typical(structure, random), random);
    checkCovariance(
        world,
        true,
        (state, generator) ->
            state.delta[0].update(state.effectScatter(0), state.levels(0) - 1, generator),
        false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lambdaMatchesTheDensityWithItsJacobian(boolean severalTerms) {
    Simulation simulation =
        new Simulation(
            design -> {
              design.missing = true;
              design.panel = severalTerms;
              design.more = severalTerms ? "+ offset(size) + (1 | rater)" : "";
            });
    double[][] y =
        Simulation.map(simulation.values(5), t -> Math.min(Math.pow(4 + 0.6 * t, 2), 36));
    Sample sample =
        SampleTable.of(
                simulation.sample(y).table(),
                simulation.roles,
                Map.of("y1", ResponseSettings.learntBoxCox().withBounds(0, 36)),
                warning -> {})
            .sample();
    SurveyModel model =
        new SurveyModel(
            sample,
            Priors.of(
                Collections.nCopies(sample.terms().size(), CovariancePrior.huangWand()),
                CovariancePrior.huangWand(),
                sample),
            SurveyModel.Shortcut.BATCHED,
            true);
    ChainState state = model.start(random);
    Scheme<ChainState> scheme = model.expandedScheme();
    IntStream.range(0, 200).forEach(sweep -> scheme.apply(state, random));
    World world = new World(sample, ProperPrior.HUANG_WAND, Truth.typical(sample, random), random);
    world.sample = sample;
    world.readChain(state, random);
    ResponseScale held = sample.scales().get(0).withLambda(state.responses.lambda(0));
    assertThat(model.places.latentItems()).isPositive();
    CheckResult result =
        Checks.againstDensity(
            state,
            new LambdaUpdate(0),
            chain -> new double[] {chain.responses.lambda(0)},
            lambda -> {
              ResponseScale scale = held.withLambda(lambda[0]);
              double[][] latent = {new double[sample.rows()], sample.y()[1]};
              double jacobian = 0;
              for (int row = 0; row < sample.rows(); row++) {
                double value = sample.y()[0][row];
                boolean censored = sample.censoring(0, row) != 0;
                latent[0][row] =
                    scale.toLatent(value)
                        + (censored ? world.latent[0][row] - held.toLatent(value) : 0);
                jacobian += censored || Double.isNaN(value) ? 0 : scale.logJacobian(value);
              }
              return world.truth.logDensity(sample, latent) + jacobian;
            },
            DRAWS,
            1);
    assertThat(result.passed()).as("%s", result).isTrue();
  }

  /** On the log of each censored value's distance beyond its bound. */
  @Test
  void censoredValuesMatchTheDensity() {
    World world =
        new World(structure, ProperPrior.HUANG_WAND, Truth.typical(structure, random), random);
    Sample sample = world.sample;
    int[] rows =
        IntStream.range(0, sample.rows()).filter(row -> sample.censoring(0, row) != 0).toArray();
    check(
        world,
        new CensoredValuesUpdate(),
        () ->
            Arrays.stream(rows)
                .mapToDouble(row -> Math.log(Math.abs(world.latent[0][row] - sample.y()[0][row])))
                .toArray(),
        logs -> {
          double[][] latent = {world.latent[0].clone(), world.latent[1]};
          for (int i = 0; i < rows.length; i++) {
            latent[0][rows[i]] =
                sample.y()[0][rows[i]] + sample.censoring(0, rows[i]) * Math.exp(logs[i]);
          }
          return world.truth.logDensity(sample, latent) + Arrays.stream(logs).sum();
        },
        true);
  }

  /**
   * On the Cholesky factor with a log diagonal, whose Jacobian is prod L_ii^(d - i + 1) from i = 0.
   */
  private void checkCovariance(
      World world, boolean isDelta, Update<ChainState> update, boolean expected) {
    int d = 4;
    int[] lower = IntStream.range(0, d * d).filter(i -> i % d <= i / d).toArray();
    CovarianceMatrix matrix = new CovarianceMatrix(world.prior.prior(), new double[] {1, 1, 1, 1});
    check(
        world,
        update,
        () -> {
          double[] root = (isDelta ? world.truth.delta()[0] : world.truth.sigma()[0]).clone();
          Dense.cholesky(root, root, d);
          return Arrays.stream(lower)
              .mapToDouble(i -> i % d == i / d ? Math.log(root[i]) : root[i])
              .toArray();
        },
        x -> {
          double[] root = new double[d * d];
          double jacobian = 0;
          for (int k = 0; k < x.length; k++) {
            boolean diagonal = lower[k] % d == lower[k] / d;
            root[lower[k]] = diagonal ? Math.exp(x[k]) : x[k];
            jacobian += diagonal ? (d + 1 - lower[k] % d) * x[k] : 0;
          }
          Dense.outerSquare(root, matrix.values(), d);
          matrix.factorise();
          Truth held = world.truth;
          Truth moved =
              new Truth(
                  held.beta(),
                  isDelta ? held.sigma() : new double[][] {matrix.values()},
                  isDelta ? new double[][] {matrix.values()} : held.delta(),
                  held.u());
          return moved.logDensity(world.sample, world.latent) + matrix.logPrior() + jacobian;
        },
        expected);
  }

  private void check(
      World world,
      Update<ChainState> update,
      Supplier<double[]> block,
      ToDoubleFunction<double[]> logJoint,
      boolean expected) {
    ChainState state = world.toChain(world.model(false));
    Update<World> applied =
        (each, generator) -> {
          update.apply(state, generator);
          each.readChain(state, random);
        };
    CheckResult result =
        Checks.againstDensity(world, applied, each -> block.get(), logJoint, DRAWS, 1);
    assertThat(result.passed()).as("%s", result).isEqualTo(expected);
  }
}
