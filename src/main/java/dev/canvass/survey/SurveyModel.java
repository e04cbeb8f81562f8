package dev.canvass.survey;

import dev.canvass.gibbs.Resumable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * g(y_i) = B_j' x_i + U_kj' z_i + e_i, with e_i ~ N(0, Sigma) and u_k ~ N(0, Delta): Nandram's
 * (3.1)-(3.2) with covariates. It holds what all chains share.
 */
public final class SurveyModel implements Resumable<ChainState> {
  final Sample sample;
  final Layout layout;
  final Priors priors;
  final WorkingBasis basis;
  final Pattern[] patterns;
  final UnitSums[] unitSums;
  final ClusterRows realRows;
  final ClusterRows sweepRows;
  final DrawLayout places;
  private final boolean keepsExtras;

  /**
   * Reduces the sample to sufficient statistics.
   *
   * @param pooled whether sweeps may use {@link ClusterPooling}, which the centred scheme cannot
   * @param keepsExtras whether cluster effects and latent values are kept with each draw
   */
  public SurveyModel(Sample sample, Priors priors, boolean pooled, boolean keepsExtras) {
    this.sample = sample;
    this.layout = sample.layout();
    this.priors = priors;
    this.keepsExtras = keepsExtras;
    this.basis = new WorkingBasis(sample);
    this.patterns = Pattern.split(sample, basis);
    this.unitSums = Arrays.stream(patterns).map(UnitSums::of).toArray(UnitSums[]::new);
    this.realRows = ClusterRows.of(patterns, sample.clusters().size());
    this.sweepRows = pooled ? ClusterPooling.pool(patterns, realRows, layout.effects()) : realRows;
    this.places = new DrawLayout(sample);
  }

  @Override
  public ChainState start(RandomGenerator random) {
    ChainState state = new ChainState(this);
    state.delta.disperse(random);
    for (CovarianceParameter sigma : state.sigma) {
      sigma.disperse(random);
    }
    state.sigmaChanged();
    // Fitted values then stray from least squares by about a quarter of the response's sd.
    double spread = 0.25 * Math.sqrt((double) sample.rows() / layout.coefficients());
    for (int i = 0; i < state.coefficients.length; i++) {
      int response = layout.responseOf(i / layout.fixedTerms().size());
      state.coefficients[i] = spread * priors.responseScales()[response] * random.nextGaussian();
    }
    for (int response : places.learntResponses()) {
      double least = sample.scales().get(response).leastLambda();
      double lambda = state.responses.lambda(response) + random.nextDouble() - 0.5;
      state.responses.setLambda(
          response, Math.min(least + Math.abs(lambda - least), ResponseScale.LARGEST_LAMBDA));
    }
    state.responsesChanged();
    return state;
  }

  @Override
  public List<String> parameters() {
    return places.names();
  }

  @Override
  public void record(ChainState state, double[] values) {
    basis.toCoefficients(state.coefficients, values);
    for (int block = 0; block < layout.blocks(); block++) {
      recordTriangle(state.sigma[block].current(), values, places.sigma(block, 0, 0));
    }
    recordTriangle(state.delta.current(), values, places.delta(0, 0));
    for (int response : places.learntResponses()) {
      values[places.lambda(response)] = state.responses.lambda(response);
    }
  }

  @Override
  public int extras() {
    return keepsExtras ? places.extras() : 0;
  }

  /** Sweeps may know only stand-ins, so the real clusters' effects are drawn here, by (3.8). */
  @Override
  public void recordExtras(ChainState state, RandomGenerator random, double[] values) {
    if (!keepsExtras) {
      return;
    }
    double[][] effects = state.realEffects().draw(state.coefficients, random);
    for (int cluster = 0; cluster < realRows.count(); cluster++) {
      for (int i = 0; i < effects.length; i++) {
        values[places.effect(cluster, i)] = effects[i][cluster];
      }
    }
    state.responses.recordLatents(values);
  }

  @Override
  public double[] save(ChainState state) {
    return state.save();
  }

  @Override
  public void restore(ChainState state, double[] saved) {
    state.restore(DoubleBuffer.wrap(saved));
  }

  private static void recordTriangle(CovarianceMatrix matrix, double[] values, int start) {
    int at = start;
    for (int row = 0; row < matrix.dimension(); row++) {
      for (int column = 0; column <= row; column++) {
        values[at++] = matrix.get(row, column);
      }
    }
  }
}
