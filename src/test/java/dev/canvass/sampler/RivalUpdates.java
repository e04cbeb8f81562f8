package dev.canvass.sampler;

import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.likelihood.CellLikelihood;
import dev.canvass.sampler.products.FamilyCells;
import java.util.random.RandomGenerator;

/** Other ways to draw the coefficients and effects of a discrete model, for studies to compare. */
public final class RivalUpdates {
  /** Where the two series for the Jacobi density meet. */
  private static final double SPLIT = 0.64;

  private RivalUpdates() {}

  /** The normal approximation about each count, with no correction. It is wrong. */
  public static void drawUncorrected(ChainState state, RandomGenerator random) {
    state.families.approximateAtValues();
    drawFromApproximation(state, random);
  }

  private static void drawFromApproximation(ChainState state, RandomGenerator random) {
    state.block.draw(random, state.coefficients, state.effects);
  }

  /** Polson, Scott and Windle (2013), with an exact draw for each trial of a binomial response. */
  public static void drawWithPolyaGammas(ChainState state, RandomGenerator random) {
    for (CellLikelihood likelihood : state.families.all()) {
      FamilyCells cells = state.model.patterns[likelihood.patterns[0]].cells;
      double[] eta = state.families.rows(likelihood.equations[0]).predictors()[0];
      double[] roots = state.spread.editRoots(likelihood.patterns[0]);
      double[] values = state.responses.edit(likelihood.patterns[0])[0];
      for (int i = 0; i < eta.length; i++) {
        double weight = polyaGamma(cells.n()[i], Math.abs(eta[i]) / 2, random);
        roots[i] = Math.sqrt(weight);
        values[i] =
            (cells.y()[i] - cells.n()[i] / 2) / weight
                - state.responses.origin(likelihood.patterns[0])[0][i];
      }
    }
    drawFromApproximation(state, random);
  }

  /** An independence Metropolis step from the normal approximation. */
  public static void proposeFromApproximation(ChainState state, RandomGenerator random) {
    BlockVector unknowns = new BlockVector(state.coefficients.get(), state.effects.get());
    BlockVector before = unknowns.zeros();
    before.set(unknowns);
    double logRatio = -logRemainder(state);
    drawFromApproximation(state, random);
    if (!Variates.accept(logRatio + logRemainder(state), random)) {
      state.coefficients.edit();
      state.effects.edit();
      unknowns.set(before);
    }
  }

  private static double logRemainder(ChainState state) {
    double log = 0;
    for (CellLikelihood likelihood : state.families.all()) {
      int g = likelihood.patterns[0];
      FamilyCells cells = likelihood.units.cells;
      double[] eta = state.families.rows(likelihood.equations[0]).predictors()[0];
      log +=
          likelihood.family.differentiate(
              likelihood.rows(cells.y(), new double[][] {eta}),
              0,
              new double[eta.length],
              new double[eta.length],
              true);
      double[] values = state.responses.of(g)[0];
      double[] origin = state.responses.origin(g)[0];
      double[] roots = state.spread.roots(g)[0];
      for (int i = 0; i < eta.length; i++) {
        double residual = roots[i] * (values[i] + origin[i] - eta[i]);
        log += 0.5 * residual * residual;
      }
    }
    return log;
  }

  /** PG(n, 2z), by Devroye's alternating series. */
  private static double polyaGamma(double n, double z, RandomGenerator random) {
    double rate = Math.PI * Math.PI / 8 + z * z / 2;
    double above = Math.PI / (2 * rate) * Math.exp(-rate * SPLIT);
    double root = Math.sqrt(SPLIT);
    double below =
        2
            * (Math.exp(-z) * Normal.cdf((SPLIT * z - 1) / root)
                + Math.exp(z) * Normal.cdf(-(SPLIT * z + 1) / root));
    double sum = 0;
    for (int drawn = 0; drawn < n; ) {
      double x =
          random.nextDouble() * (above + below) < above
              ? SPLIT + random.nextExponential() / rate
              : truncatedInverseGaussian(z, random);
      if (accepts(x, random.nextDouble())) {
        sum += x / 4;
        drawn++;
      }
    }
    return sum;
  }

  /** The series is divided by its first term. */
  private static boolean accepts(double x, double u) {
    double rate = x > SPLIT ? Math.PI * Math.PI * x / 2 : 2 / x;
    double series = 1;
    for (int k = 1; ; k++) {
      series += (k % 2 == 1 ? -1 : 1) * (2 * k + 1) * Math.exp(-rate * k * (k + 1));
      if (k % 2 == 1 ? u <= series : u > series) {
        return k % 2 == 1;
      }
    }
  }

  /** With the mean 1 / z and the shape 1, below the split. */
  private static double truncatedInverseGaussian(double z, RandomGenerator random) {
    while (z * SPLIT < 1) {
      double normal =
          Variates.truncatedNormal(1 / Math.sqrt(SPLIT), Double.POSITIVE_INFINITY, random);
      double x = 1 / (normal * normal);
      if (random.nextExponential() >= z * z * x / 2) {
        return x;
      }
    }
    while (true) {
      double y = Math.pow(random.nextGaussian(), 2) / z;
      double x = (1 + y / 2 - Math.sqrt(y + y * y / 4)) / z;
      x = random.nextDouble() * (1 + x * z) > 1 ? 1 / (z * z * x) : x;
      if (x <= SPLIT) {
        return x;
      }
    }
  }
}
