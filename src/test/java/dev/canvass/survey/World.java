package dev.canvass.survey;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.support.Columns;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A sample with every unknown behind it, which can be put into a chain and read back. */
final class World {
  static final double COEFFICIENT_PRECISION = 1;

  final ProperPrior prior;
  Sample sample;
  Truth truth;

  /** {@code [response][row]}. */
  double[][] latent;

  World(Sample structure, ProperPrior prior, Truth truth, RandomGenerator random) {
    this.prior = prior;
    this.sample = structure;
    this.truth = truth;
    drawData(random);
  }

  /** The sampled rows of a simulation, with y1 censored to [-1, 1.5] if it is to be. */
  static Sample structure(Simulation simulation, boolean censored) {
    ResponseSettings bounded =
        ResponseSettings.of(new Transformation.Identity()).withBounds(-1, 1.5);
    Columns zeros =
        simulation.sample(new double[simulation.design.responses][simulation.census.rows()]);
    return SampleTable.of(
            zeros.table(),
            simulation.roles,
            censored ? Map.of("y1", bounded) : Map.of(),
            warning -> {})
        .sample();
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
    sample =
        new Sample(
            sample.layout(),
            sample.scales(),
            sample.clusters(),
            sample.cluster(),
            sample.occasion(),
            sample.units(),
            sample.x(),
            sample.z(),
            y);
  }

  SurveyModel model(boolean pooled) {
    double[] responseScales = new double[sample.y().length];
    double[] termScales = new double[sample.z().length];
    Arrays.fill(responseScales, 1);
    Arrays.fill(termScales, 1);
    return new SurveyModel(
        sample,
        new Priors(prior.prior(), prior.prior(), responseScales, termScales, COEFFICIENT_PRECISION),
        pooled,
        true);
  }

  /** A pooled model's stand-ins get no effects, since its sweep starts by drawing them. */
  ChainState toChain(SurveyModel model) {
    ChainState state = new ChainState(model);
    model.basis.toWorking(truth.beta(), state.coefficients);
    state.setClusterCovariance(truth.delta());
    for (int block = 0; block < truth.sigma().length; block++) {
      state.setUnitCovariance(block, truth.sigma()[block]);
    }
    for (int g = 0; g < model.patterns.length; g++) {
      Pattern pattern = model.patterns[g];
      for (int i = 0; pattern.changes && i < pattern.items * pattern.units; i++) {
        int item = i / pattern.units;
        int unit = i % pattern.units;
        state.responses.values[g][item][unit] =
            latent[model.layout.responseOf(pattern.slot[item])][
                    pattern.sampleRow[pattern.visit[item]][unit]]
                - pattern.offset[item][unit];
      }
    }
    for (int i = 0; !isPooled(model) && i < model.layout.effects(); i++) {
      int effect = i;
      Arrays.setAll(state.effects.values()[i], cluster -> truth.u()[cluster][effect]);
    }
    state.responsesChanged();
    return state;
  }

  void readChain(ChainState state, RandomGenerator random) {
    SurveyModel model = state.model;
    double[] values = new double[model.places.parameters() + model.places.extras()];
    model.record(state, values);
    model.recordExtras(state, random, values);
    double[][] u = new double[sample.clusters().size()][model.layout.effects()];
    for (int k = 0; k < u.length; k++) {
      int cluster = k;
      Arrays.setAll(
          u[k],
          i ->
              isPooled(model)
                  ? values[model.places.effect(cluster, i)]
                  : state.effects.values()[i][cluster]);
    }
    for (int r = 0; r < latent.length; r++) {
      int response = r;
      Arrays.setAll(
          latent[r],
          row ->
              sample.censoring(response, row) == 0
                  ? latent[response][row]
                  : values[model.places.latent(response, row)]);
    }
    truth =
        new Truth(
            Arrays.copyOf(values, truth.beta().length),
            IntStream.range(0, truth.sigma().length)
                .mapToObj(state::unitCovariance)
                .toArray(double[][]::new),
            state.clusterCovariance(),
            u);
  }

  static boolean isPooled(SurveyModel model) {
    return model.sweepRows.emptyClusters().length > 0;
  }

  /** One named step of either scheme. */
  static Update<ChainState> step(SurveyModel model, String name) {
    Scheme<ChainState> expanded = Schemes.expanded(model);
    Scheme<ChainState> scheme = expanded.names().contains(name) ? expanded : Schemes.centred(model);
    assertThat(scheme.names()).contains(name);
    for (String other : scheme.names()) {
      scheme = other.equals(name) ? scheme : scheme.replace(other, (state, random) -> {});
    }
    return scheme;
  }
}
