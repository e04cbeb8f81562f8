package dev.canvass;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.TableBuilder;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.family.Support;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.InverseWishart;
import dev.canvass.numerics.math.Unbounded;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.ChainState;
import dev.canvass.sampler.Components;
import dev.canvass.sampler.SurveyModel;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** y ~ x + (1 | cluster) on a few rows, under a family and proper priors that can be drawn from. */
final class SmallModel {
  private static final int CLUSTERS = 5;
  private static final int ROWS = 15;
  private static final double COEFFICIENT_SD = 0.5;
  private static final double EFFECT_SD = 0.4;
  private static final double PRIOR_OBSERVATIONS = 8;

  /** All the unknowns as a draw, and values that follow them. */
  record World(double[] draw, double[] y) {}

  private final Family family;
  private final Function<RandomGenerator, double[]> parametersFromPrior;
  private final Sample sample;
  private final Priors priors;
  private final DrawLayout places;

  SmallModel(Family family, Function<RandomGenerator, double[]> parametersFromPrior) {
    this.family = family;
    this.parametersFromPrior = parametersFromPrior;
    // Any value of the support serves until the first are drawn.
    Support support = family.support();
    double y = support.whole() ? 0 : new Unbounded(support.lower(), support.upper()).toInterval(0);
    TableBuilder table = new TableBuilder("the check's sample", List.of("y", "x", "cluster"));
    for (int row = 0; row < ROWS; row++) {
      table.add(
          row + 1, List.of(Numbers.format(y), Numbers.format(row % 3 - 1), "c" + row % CLUSTERS));
    }
    Roles roles =
        new Roles(
            Formula.parse("y ~ x + (1 | cluster)"),
            null,
            List.of(),
            null,
            false,
            true,
            SpreadFormula.CONSTANT);
    this.sample =
        SampleTable.of(
                table.build(),
                roles,
                Map.of("y", ResponseSettings.PLAIN.withFamily(family)),
                warning -> {})
            .sample();
    this.places = Components.drawLayout(sample);
    CovariancePrior delta = CovariancePrior.inverseWishart(PRIOR_OBSERVATIONS, EFFECT_SD);
    double[] precisions = new double[sample.layout().coefficients()];
    Arrays.fill(precisions, Math.pow(COEFFICIENT_SD, -2));
    this.priors =
        new Priors(
            List.of(delta),
            delta,
            Vectors.ones(1),
            new double[][] {{1}},
            Vectors.ones(2),
            precisions);
  }

  World fromPrior(RandomGenerator random) {
    double[] draw = new double[places.parameters() + places.extras()];
    for (int i = 0; i < sample.layout().coefficients(); i++) {
      draw[i] = COEFFICIENT_SD * random.nextGaussian();
    }
    int d = sample.layout().effects(0);
    double[] scale = new double[d * d];
    Dense.setIdentity(scale, d);
    Vectors.scale(scale, PRIOR_OBSERVATIONS * EFFECT_SD * EFFECT_SD, scale.length);
    double[] delta = new double[d * d];
    new InverseWishart(d).draw(PRIOR_OBSERVATIONS + d - 1, scale, random, delta);
    for (int i = 0; i < delta.length; i++) {
      draw[places.delta(0, i / d, i % d)] = delta[i];
    }
    Dense.cholesky(delta, delta, d);
    for (int level = 0; level < CLUSTERS; level++) {
      double[] effects = DoubleStream.generate(random::nextGaussian).limit(d).toArray();
      Dense.multiplyLower(delta, effects, d);
      System.arraycopy(effects, 0, draw, places.effect(0, level, 0), d);
    }
    double[] parameters = parametersFromPrior.apply(random);
    for (int i = 0; i < family.parameters().size(); i++) {
      draw[places.familyParameters(0)[i]] = parameters[i];
    }
    World world = new World(draw, new double[ROWS]);
    drawValues(world, random);
    return world;
  }

  void drawValues(World world, RandomGenerator random) {
    double[][] eta = new double[sample.layout().equations()][ROWS];
    for (int k = 0; k < eta.length; k++) {
      for (int row = 0; row < ROWS; row++) {
        eta[k][row] =
            world.draw[sample.layout().coefficient(k, 0)]
                + world.draw[sample.layout().coefficient(k, 1)] * sample.x()[1][row]
                + world.draw[places.effect(0, sample.cluster()[row], k)];
      }
    }
    double[] parameters = Vectors.pick(world.draw, places.familyParameters(0));
    Arrays.setAll(world.y, row -> family.draw(Given.at(1, eta, row, parameters), random));
    Support support = family.support();
    if (!support.whole()
        && !Arrays.stream(world.y).allMatch(y -> y > support.lower() && y < support.upper())) {
      throw new IllegalArgumentException(
          "The %s family drew a value outside its support, at the parameters %s. If rounding did that, check it under a narrower prior."
              .formatted(family.name(), Arrays.toString(parameters)));
    }
  }

  void sweep(World world, RandomGenerator random) {
    SurveyModel model =
        new SurveyModel(
            sample.withValues(new double[][] {world.y}),
            priors,
            SurveyModel.Shortcut.BATCHED,
            true);
    ChainState state = model.at(world.draw);
    model.expandedScheme().apply(state, random);
    model.record(state, world.draw);
    model.recordExtras(state, random, world.draw);
  }

  /**
   * Each parameter and one effect, bounded so that all have a variance: alone, squared, and times
   * the values' mean.
   */
  double[] statistics(World world) {
    double mean = Arrays.stream(world.y).map(Math::atan).sum() / ROWS;
    return Arrays.stream(world.draw, 0, places.parameters() + 1)
        .map(Math::atan)
        .flatMap(value -> DoubleStream.of(value, value * value, value * mean))
        .toArray();
  }
}
