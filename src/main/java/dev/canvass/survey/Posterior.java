package dev.canvass.survey;

import dev.canvass.gibbs.Draws;
import java.util.Arrays;

/**
 * The survey model's kept draws, fresh or read from a file. A draw's number runs through each chain
 * in turn.
 *
 * @param seconds the time of warm-up and sampling
 */
public record Posterior(
    Sample sample,
    DrawLayout places,
    Values values,
    int chains,
    int drawsPerChain,
    int thin,
    double seconds) {
  /** The value at a place of a draw. */
  @FunctionalInterface
  public interface Values {
    double get(int chain, int draw, int place);
  }

  public static Posterior of(Sample sample, Draws draws) {
    return new Posterior(
        sample,
        new DrawLayout(sample),
        draws::value,
        draws.chains(),
        draws.drawsPerChain(),
        draws.thin(),
        draws.seconds());
  }

  public int draws() {
    return chains * drawsPerChain;
  }

  public double get(int draw, int place) {
    return values.get(draw / drawsPerChain, draw % drawsPerChain, place);
  }

  /** One place as {@code [chain][draw]}. */
  public double[][] chainsOf(int place) {
    double[][] result = new double[chains][drawsPerChain];
    for (int c = 0; c < chains; c++) {
      int chain = c;
      Arrays.setAll(result[c], draw -> values.get(chain, draw, place));
    }
    return result;
  }

  /** Splits values that run over all draws into {@code [chain][draw]}. */
  public double[][] byChain(double[] pooled) {
    double[][] result = new double[chains][];
    Arrays.setAll(
        result, c -> Arrays.copyOfRange(pooled, c * drawsPerChain, (c + 1) * drawsPerChain));
    return result;
  }

  public double[] beta(int draw) {
    double[] beta = new double[sample.layout().coefficients()];
    Arrays.setAll(beta, i -> get(draw, i));
    return beta;
  }

  public double[] sigma(int draw, int block) {
    int n = sample.layout().blockSize();
    double[] sigma = new double[n * n];
    Arrays.setAll(sigma, i -> get(draw, places.sigma(block, i / n, i % n)));
    return sigma;
  }

  public double[] delta(int draw) {
    int n = sample.layout().effects();
    double[] delta = new double[n * n];
    Arrays.setAll(delta, i -> get(draw, places.delta(i / n, i % n)));
    return delta;
  }

  /** A response's scale, at this draw's lambda if that is sampled. */
  public ResponseScale scale(int draw, int response) {
    ResponseScale scale = sample.scales().get(response);
    return scale.learnsLambda() ? scale.withLambda(get(draw, places.lambda(response))) : scale;
  }

  /** One slot's diagonal element of Sigma. */
  public double unitVariance(int draw, int slot) {
    int size = sample.layout().blockSize();
    return get(draw, places.sigma(slot / size, slot % size, slot % size));
  }

  /**
   * U'z in one slot of a sampled cluster, for a row of random terms given as {@code [term][row]}.
   */
  public double effectOn(int draw, int slot, int cluster, double[][] z, int row) {
    double sum = 0;
    for (int t = 0; t < z.length; t++) {
      sum += z[t][row] * get(draw, places.effect(cluster, slot * z.length + t));
    }
    return sum;
  }
}
