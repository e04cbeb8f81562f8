package dev.canvass.support;

import dev.canvass.family.Given;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.ejml.simple.SimpleMatrix;

/**
 * Values of the survey model's unknowns, and the model's data and density given them, written
 * straight from its definition.
 *
 * @param u {@code [term][level][effect]}
 * @param dispersions each equation's, or 0
 * @param rho each term's, or 0
 */
public record Truth(
    double[] beta,
    double[][] sigma,
    double[][] delta,
    double[][][] u,
    Variances spread,
    double[] dispersions,
    double[] rho) {
  /** The spread's gamma, a and v. */
  public record Variances(double[] gamma, double shape, double[] v) {
    /** With each level's v from its prior. */
    public static Variances of(
        Sample structure, double[] gamma, double shape, RandomGenerator random) {
      return new Variances(
          gamma,
          shape,
          structure.spread().levels().stream()
              .mapToDouble(
                  level ->
                      1
                          / new GammaDistribution(null, shape, 1 / shape)
                              .inverseCumulativeProbability(random.nextDouble()))
              .toArray());
    }

    public double h(Sample structure, int row) {
      double log = 0;
      for (int c = 0; c < gamma.length; c++) {
        log += gamma[c] * structure.spread().w()[c][row];
      }
      return Math.exp(log) * (v.length == 0 ? 1 : v[structure.spread().level()[row]]);
    }
  }

  /** With a constant spread. */
  public Truth(double[] beta, double[][] sigma, double[][] delta, double[][][] u) {
    this(
        beta,
        sigma,
        delta,
        u,
        new Variances(new double[0], 1, new double[0]),
        new double[beta.length],
        new double[delta.length]);
  }

  public Truth with(Variances other) {
    return new Truth(beta, sigma, delta, u, other, dispersions, rho);
  }

  /** The function is asked for those of the equations that have one. */
  public Truth withDispersions(Layout layout, IntToDoubleFunction dispersion) {
    double[] all = new double[layout.equations()];
    Arrays.stream(layout.equationsWith("dispersion"))
        .forEach(equation -> all[equation] = dispersion.applyAsDouble(equation));
    return new Truth(beta, sigma, delta, u, spread, all, rho);
  }

  /** Those that {@link #fromPrior} draws from. */
  public static Priors priors(Sample structure, ProperPrior prior) {
    return new Priors(
        Collections.nCopies(structure.terms().size(), prior.prior()),
        prior.prior(),
        Vectors.ones(structure.y().length),
        structure.terms().stream()
            .map(term -> Vectors.ones(term.z().length))
            .toArray(double[][]::new),
        Vectors.ones(structure.x().length),
        coefficientPrecisions(structure.layout()));
  }

  /** They differ in discrete equations, as the default ones do. */
  private static double[] coefficientPrecisions(Layout layout) {
    int columns = layout.fixedColumns().size();
    return IntStream.range(0, layout.coefficients())
        .mapToDouble(
            i -> !layout.hasResidual(layout.responseOf(i / columns)) ? 1 + 3 * (i % columns) : 1)
        .toArray();
  }

  /** With normal coefficients. */
  public static Truth fromPrior(Sample structure, ProperPrior prior, RandomGenerator random) {
    Layout layout = structure.layout();
    return withEffects(
            structure,
            Arrays.stream(coefficientPrecisions(layout))
                .map(precision -> random.nextGaussian() / Math.sqrt(precision))
                .toArray(),
            Stream.generate(() -> prior.draw(layout.blockSize(), random))
                .limit(layout.blocks())
                .toArray(double[][]::new),
            terms(structure)
                .mapToObj(term -> prior.draw(layout.effects(term), random))
                .toArray(double[][]::new),
            random)
        .with(
            Variances.of(
                structure,
                Arrays.stream(structure.spread().sds())
                    .map(sd -> 2.5 / sd * random.nextGaussian())
                    .toArray(),
                structure.spread().hasLevels() ? Math.pow(256, random.nextDouble()) : 1,
                random))
        .withDispersions(
            layout,
            equation -> Math.abs(random.nextGaussian()) / Math.sqrt(random.nextExponential()));
  }

  /** Coefficients near 1, residual sds near 1, cluster sds near 0.6, and moderate correlations. */
  public static Truth typical(Sample structure, RandomGenerator random) {
    Layout layout = structure.layout();
    return withEffects(
            structure,
            IntStream.range(0, layout.coefficients())
                .mapToDouble(i -> 1 - 0.15 * (i % 4))
                .toArray(),
            IntStream.range(0, layout.blocks())
                .mapToObj(block -> covariance(layout.blockSize(), 1 + 0.2 * block, 0.6))
                .toArray(double[][]::new),
            terms(structure)
                .mapToObj(term -> covariance(layout.effects(term), 0.6 + 0.1 * term, 0.4))
                .toArray(double[][]::new),
            random)
        .with(
            Variances.of(
                structure,
                Arrays.stream(structure.spread().sds()).map(sd -> 0.6 / sd).toArray(),
                4,
                random))
        .withDispersions(layout, equation -> 0.6);
  }

  /** A structured term must be one of {@link SmallMap}, and draws its rho. */
  public static Truth withEffects(
      Sample structure, double[] beta, double[][] sigma, double[][] delta, RandomGenerator random) {
    double[] rho = new double[delta.length];
    Arrays.stream(structure.layout().autoregressiveTerms())
        .forEach(term -> rho[term] = 2 * random.nextDouble() - 1);
    double[][][] u = new double[delta.length][][];
    for (int t = 0; t < u.length; t++) {
      int term = t;
      RandomTerm levels = structure.terms().get(term);
      u[term] =
          Stream.generate(() -> normal(delta[term], random))
              .limit(levels.count())
              .toArray(double[][]::new);
      if (!levels.structure().isIndependent()) {
        u[term] = SmallMap.root(levels, rho[term]).mult(new SimpleMatrix(u[term])).toArray2();
      }
    }
    return new Truth(
        beta,
        sigma,
        delta,
        u,
        new Variances(new double[0], 1, new double[0]),
        new double[beta.length],
        rho);
  }

  private static IntStream terms(Sample structure) {
    return IntStream.range(0, structure.terms().size());
  }

  /** The equation of a row's response. */
  public static int equation(Sample structure, int response, int row) {
    return response
        + (structure.layout().perOccasion() ? structure.occasion()[row] * structure.y().length : 0);
  }

  /**
   * The latent values of every row, or a discrete response's counts, as {@code [response][row]}.
   */
  public double[][] latent(Sample structure, RandomGenerator random) {
    Layout layout = structure.layout();
    double[][] latent = new double[structure.y().length][structure.rows()];
    for (int[] rows : structure.units()) {
      double[] residuals =
          sigma.length == 0
              ? new double[0]
              : normal(sigma[layout.blockOf(structure.occasion()[rows[0]])], random);
      for (int row : rows) {
        for (int response = 0; response < latent.length; response++) {
          latent[response][row] =
              !layout.hasResidual(response)
                  ? structure
                      .scales()
                      .get(response)
                      .family()
                      .draw(
                          Given.of(
                              structure.trials(response, row),
                              mean(structure, response, row),
                              dispersions[equation(structure, response, row)]),
                          random)
                  : mean(structure, response, row)
                      + (layout.areaLevel()
                          ? structure.errors()[response][row] * random.nextGaussian()
                          : Math.sqrt(spread.h(structure, row))
                              * residuals[
                                  layout.componentOf(
                                      layout.outcome(structure.occasion()[row], response))]);
        }
      }
    }
    return latent;
  }

  public double mean(Sample structure, int response, int row) {
    int equation = equation(structure, response, row);
    double mean = structure.offset(row);
    for (int c = 0; c < structure.x().length; c++) {
      mean += structure.x()[c][row] * beta[equation * structure.x().length + c];
    }
    for (int term = 0; term < u.length; term++) {
      double[][] z = structure.terms().get(term).z();
      for (int c = 0; c < z.length; c++) {
        mean +=
            z[c][row] * u[term][structure.terms().get(term).level()[row]][equation * z.length + c];
      }
    }
    return mean;
  }

  /**
   * log p(effects | Delta) + log p(the observed items' latent values | all), up to a constant,
   * under a constant spread.
   */
  public double logDensity(Sample sample, double[][] latent) {
    Layout layout = sample.layout();
    int p = latent.length;
    double log =
        terms(sample)
            .mapToDouble(
                term ->
                    Arrays.stream(u[term])
                        .mapToDouble(effects -> logNormal(effects.clone(), delta[term].clone()))
                        .sum())
            .sum();
    int[] components = new int[layout.blockSize()];
    double[] residuals = new double[components.length];
    for (int[] rows : sample.units()) {
      int items = 0;
      for (int i = 0; i < rows.length * p; i++) {
        if (sample.isObserved(i % p, rows[i / p])) {
          components[items] =
              layout.outcome(sample.occasion()[rows[i / p]], i % p) % components.length;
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
    return Stream.of(
            Stream.of(beta),
            Stream.concat(Arrays.stream(sigma), Arrays.stream(delta)).map(Truth::triangle),
            Stream.of(
                Arrays.stream(rho).filter(each -> each != 0).toArray(),
                Arrays.stream(dispersions).filter(dispersion -> dispersion > 0).toArray(),
                spread.gamma(),
                spread.v().length == 0 ? new double[0] : new double[] {spread.shape()}))
        .flatMap(parts -> parts)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** A whole draw of a model without latent values. */
  public double[] draw() {
    return Stream.of(
            Stream.of(parameters()),
            Arrays.stream(u).flatMap(Arrays::stream),
            Stream.of(spread.v()))
        .flatMap(parts -> parts)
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
