package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.proposal.TailoredProposal;
import dev.canvass.sampler.proposal.TunedProposal;
import dev.canvass.support.Columns;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A sample with every unknown behind it, which can be put into a chain and read back. */
final class World {
  static final double COEFFICIENT_PRECISION = 1;
  static final ResponseSettings PLAIN = ResponseSettings.of(new Transformation.Identity());
  static final ResponseSettings BOUNDED = PLAIN.withBounds(-1, 1.5);

  final ProperPrior prior;
  Sample sample;
  Truth truth;

  /** Those of the means' ridges by equation, and then the spread's. */
  final double[] ridgeSds;

  /** {@code [response][row]}. */
  double[][] latent;

  World(Sample structure, ProperPrior prior, Truth truth, RandomGenerator random) {
    this.prior = prior;
    this.sample = structure;
    this.truth = truth;
    this.ridgeSds = shrink(random);
    drawData(random);
  }

  /** Draws each ridge's sd from its prior, and its coefficients again, and returns the sds. */
  private double[] shrink(RandomGenerator random) {
    Layout layout = sample.layout();
    DoubleStream.Builder sds = DoubleStream.builder();
    for (int equation = 0; equation < layout.equations(); equation++) {
      for (Layout.RidgeGroup ridge : layout.ridges()) {
        double sd = halfT(ridge.priorScale(), random);
        sds.add(sd);
        for (int column : ridge.columns()) {
          truth.beta()[layout.coefficient(equation, column)] = sd * random.nextGaussian();
        }
      }
    }
    for (Layout.RidgeGroup ridge : layout.spread().ridges()) {
      double sd = halfT(ridge.priorScale(), random);
      sds.add(sd);
      for (int column : ridge.columns()) {
        truth.spread().gamma()[column] = sd * random.nextGaussian() / sample.spread().sds()[column];
      }
    }
    return sds.build().toArray();
  }

  private static double halfT(double scale, RandomGenerator random) {
    return scale * Math.abs(random.nextGaussian()) / Math.sqrt(random.nextExponential());
  }

  private static List<String> ridgeNames(SurveyModel model) {
    return model.parameters().stream().filter(name -> name.startsWith("ridge_sd")).toList();
  }

  /** The sampled rows of a simulation, with y1 censored to [-1, 1.5] if it is to be. */
  static Sample structure(Simulation simulation, boolean censored) {
    return structure(simulation, censored ? Map.of("y1", BOUNDED) : simulation.design.settings);
  }

  static Sample structure(Simulation simulation, Map<String, ResponseSettings> responses) {
    Columns zeros =
        simulation.sample(new double[simulation.design.responses][simulation.census.rows()]);
    return SampleTable.of(zeros.table(), simulation.roles, responses, warning -> {}).sample();
  }

  void drawData(RandomGenerator random) {
    latent = truth.latent(sample, random);
    double[][] y = new double[latent.length][sample.rows()];
    for (int r = 0; r < y.length; r++) {
      int response = r;
      Arrays.setAll(
          y[r],
          row ->
              sample.isObserved(response, row)
                  ? sample.scales().get(response).toOriginal(latent[response][row])
                  : Double.NaN);
    }
    sample = sample.withValues(y);
  }

  SurveyModel model(boolean pooled) {
    return model(pooled ? SurveyModel.Shortcut.POOLED : SurveyModel.Shortcut.BATCHED);
  }

  SurveyModel model(SurveyModel.Shortcut shortcut) {
    return new SurveyModel(sample, Truth.priors(sample, prior), shortcut, true);
  }

  /** Pooled levels get no effects, since a sweep starts by drawing them. */
  ChainState toChain(SurveyModel model) {
    ChainState state = new ChainState(model);
    model.basis.toWorking(truth.beta(), state.coefficients.edit());
    for (int block = 0; block < truth.sigma().length; block++) {
      state.setUnitCovariance(block, truth.sigma()[block]);
    }
    System.arraycopy(
        truth.spread().gamma(), 0, state.spread.editSlopes(), 0, truth.spread().gamma().length);
    System.arraycopy(
        truth.spread().v(), 0, state.spread.editVariances(), 0, truth.spread().v().length);
    state.spread.setShape(truth.spread().shape());
    Arrays.stream(model.layout.equationsWith("dispersion"))
        .forEach(
            equation -> state.families.setParameter(equation, 0, truth.dispersions()[equation]));
    for (int i = 0; i < ridgeSds.length; i++) {
      state.setParameter(ridgeNames(model).get(i), ridgeSds[i]);
    }
    state.families.approximateAtValues();
    for (int g = 0; g < model.normalPatterns; g++) {
      PatternUnits units = model.patterns[g];
      for (int i = 0; units.changes && i < units.items * units.units; i++) {
        int item = i / units.units;
        int unit = i % units.units;
        int response = units.pattern.response[item];
        int row = units.rowsOf(item)[unit];
        state.responses.edit(g)[item][unit] += latent[response][row] - sample.y()[response][row];
      }
    }
    for (int term = 0; term < truth.delta().length; term++) {
      state.setEffectCovariance(term, truth.delta()[term]);
      state.levelPrecisions[term].setRho(truth.rho()[term]);
      double[][] u = truth.u()[term];
      for (int i = 0; !isPooled(model) && i < u[0].length; i++) {
        int effect = i;
        Arrays.setAll(state.effects.edit()[term][i], level -> u[level][effect]);
      }
    }
    if (model.layout.isStructured()) {
      // In place of the pilot run: walks and independent draws, in the shape of the prior.
      TunedProposal proposal = state.own(IntegratedStep.OF_CHAIN).proposal;
      int n = proposal.dimension();
      double[] root = new double[n * n];
      Dense.setIdentity(root, n);
      Vectors.scale(root, 0.5, root.length);
      proposal.use(
          new TailoredProposal(DoubleStream.generate(() -> 0.7).limit(n).toArray(), root, 6), 0.5);
    }
    return state;
  }

  void readChain(ChainState state, RandomGenerator random) {
    SurveyModel model = state.model;
    double[] values = new double[model.places.parameters() + model.places.extras()];
    model.record(state, values);
    Arrays.setAll(ridgeSds, i -> state.parameter(ridgeNames(model).get(i)));
    model.recordExtras(state, random, values);
    double[][][] u = new double[sample.terms().size()][][];
    for (int term = 0; term < u.length; term++) {
      u[term] = new double[sample.terms().get(term).count()][model.layout.effects(term)];
      for (int level = 0; level < u[term].length; level++) {
        for (int i = 0; i < u[term][level].length; i++) {
          u[term][level][i] =
              isPooled(model)
                  ? values[model.places.effect(term, level, i)]
                  : state.effects.get()[term][i][level];
        }
      }
    }
    for (int r = 0; r < latent.length; r++) {
      int response = r;
      Arrays.setAll(
          latent[r],
          row ->
              !sample.isLatent(response, row)
                  ? latent[response][row]
                  : values[model.places.latent(response, row)]);
    }
    truth =
        new Truth(
                Arrays.copyOf(values, truth.beta().length),
                IntStream.range(0, truth.sigma().length)
                    .mapToObj(state::unitCovariance)
                    .toArray(double[][]::new),
                IntStream.range(0, u.length)
                    .mapToObj(state::effectCovariance)
                    .toArray(double[][]::new),
                u,
                new Truth.Variances(
                    Arrays.copyOfRange(
                        values, model.places.spreadSlope(0), model.places.spreadShape()),
                    sample.spread().hasLevels() ? values[model.places.spreadShape()] : 1,
                    Arrays.copyOfRange(
                        values, model.places.spreadVariance(0), model.places.latent(0))),
                truth.dispersions(),
                Arrays.stream(state.levelPrecisions).mapToDouble(LevelPrecision::rho).toArray())
            .withDispersions(
                model.layout, equation -> values[model.places.familyParameters(equation)[0]]);
  }

  static boolean isPooled(SurveyModel model) {
    return model.sweepProducts.term(0).emptyLevels().length > 0;
  }

  /** One named step of either scheme. */
  static Update<ChainState> step(SurveyModel model, String name) {
    Scheme<ChainState> expanded = model.expandedScheme();
    Scheme<ChainState> scheme = expanded.names().contains(name) ? expanded : model.centredScheme();
    assertThat(scheme.names()).contains(name);
    for (String other : scheme.names()) {
      scheme = other.equals(name) ? scheme : scheme.replace(other, (state, random) -> {});
    }
    return scheme;
  }
}
