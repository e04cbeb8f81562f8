package dev.canvass.support;

import dev.canvass.math.Dense;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Values of the survey model's unknowns, and the model's data and density given them, written
 * straight from its definition.
 *
 * @param u {@code [cluster][effect]}
 */
public record Truth(double[] beta, double[][] sigma, double[] delta, double[][] u) {
  /** With standard normal coefficients. */
  public static Truth fromPrior(Sample structure, ProperPrior prior, RandomGenerator random) {
    Layout layout = structure.layout();
    return withEffects(
        structure,
        DoubleStream.generate(random::nextGaussian).limit(layout.coefficients()).toArray(),
        Stream.generate(() -> prior.draw(layout.blockSize(), random))
            .limit(layout.blocks())
            .toArray(double[][]::new),
        prior.draw(layout.effects(), random),
        random);
  }

  /** Coefficients near 1, residual sds near 1, cluster sds near 0.6, and moderate correlations. */
  public static Truth typical(Sample structure, RandomGenerator random) {
    Layout layout = structure.layout();
    return withEffects(
        structure,
        IntStream.range(0, layout.coefficients()).mapToDouble(i -> 1 - 0.15 * (i % 4)).toArray(),
        IntStream.range(0, layout.blocks())
            .mapToObj(block -> covariance(layout.blockSize(), 1 + 0.2 * block, 0.6))
            .toArray(double[][]::new),
        covariance(layout.effects(), 0.6, 0.4),
        random);
  }

  public static Truth withEffects(
      Sample structure, double[] beta, double[][] sigma, double[] delta, RandomGenerator random) {
    return new Truth(
        beta,
        sigma,
        delta,
        Stream.generate(() -> normal(delta, random))
            .limit(structure.clusters().size())
            .toArray(double[][]::new));
  }

  /** The latent values of every row, as {@code [response][row]}. */
  public double[][] latent(Sample structure, RandomGenerator random) {
    Layout layout = structure.layout();
    double[][] latent = new double[structure.y().length][structure.rows()];
    for (int[] rows : structure.units()) {
      double[] residuals = normal(sigma[layout.blockOf(structure.occasion()[rows[0]])], random);
      for (int row : rows) {
        for (int response = 0; response < latent.length; response++) {
          latent[response][row] =
              mean(structure, response, row)
                  + residuals[layout.slot(structure.occasion()[row], response) % residuals.length];
        }
      }
    }
    return latent;
  }

  public double mean(Sample structure, int response, int row) {
    int slot = structure.layout().slot(structure.occasion()[row], response);
    double mean = 0;
    for (int c = 0; c < structure.x().length; c++) {
      mean += structure.x()[c][row] * beta[slot * structure.x().length + c];
    }
    for (int t = 0; t < structure.z().length; t++) {
      mean += structure.z()[t][row] * u[structure.cluster()[row]][slot * structure.z().length + t];
    }
    return mean;
  }

  /** log p(effects | Delta) + log p(the observed items' latent values | all), up to a constant. */
  public double logDensity(Sample sample, double[][] latent) {
    Layout layout = sample.layout();
    int p = latent.length;
    double log =
        Arrays.stream(u).mapToDouble(effects -> logNormal(effects.clone(), delta.clone())).sum();
    int[] components = new int[layout.blockSize()];
    double[] residuals = new double[components.length];
    for (int[] rows : sample.units()) {
      int items = 0;
      for (int i = 0; i < rows.length * p; i++) {
        if (sample.isObserved(i % p, rows[i / p])) {
          components[items] =
              layout.slot(sample.occasion()[rows[i / p]], i % p) % components.length;
          residuals[items++] = latent[i % p][rows[i / p]] - mean(sample, i % p, rows[i / p]);
        }
      }
      double[] covariance = new double[items * items];
      Dense.select(
          sigma[layout.blockOf(sample.occasion()[rows[0]])],
          components.length,
          Arrays.copyOf(components, items),
          covariance);
      log += logNormal(Arrays.copyOf(residuals, items), covariance);
    }
    return log;
  }

  /** In the order of a draw's parameters. */
  public double[] parameters() {
    return Stream.concat(
            Stream.of(beta),
            Stream.concat(Arrays.stream(sigma), Stream.of(delta)).map(Truth::triangle))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  public static int order(double[] matrix) {
    return (int) Math.round(Math.sqrt(matrix.length));
  }

  private static double[] triangle(double[] matrix) {
    int n = order(matrix);
    return IntStream.range(0, n * n)
        .filter(i -> i % n <= i / n)
        .mapToDouble(i -> matrix[i])
        .toArray();
  }

  private static double[] covariance(int n, double sd, double correlation) {
    return IntStream.range(0, n * n)
        .mapToDouble(i -> sd * sd * Math.pow(correlation, Math.abs(i / n - i % n)))
        .toArray();
  }

  public static double[] normal(double[] covariance, RandomGenerator random) {
    int n = order(covariance);
    double[] root = covariance.clone();
    double[] values = new double[n];
    Arrays.setAll(values, i -> random.nextGaussian());
    Dense.cholesky(root, root, n);
    Dense.multiplyLower(root, values, n);
    return values;
  }

  private static double logNormal(double[] values, double[] covariance) {
    int n = values.length;
    Dense.cholesky(covariance, covariance, n);
    Dense.solveLower(covariance, values, n);
    return -0.5 * (Dense.logDeterminant(covariance, n) + Dense.dot(values, 0, values, 0, n));
  }
}
