package dev.canvass.sampler;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.products.RowWeights;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A Metropolis step of all the spread's slopes gamma and their ridges' sds. A quadratic takes the
 * place of the {@link SpreadLikelihood log likelihood}. Under it the sds move with gamma {@link
 * RidgeIntegral integrated out}, and gamma is drawn afresh. What the likelihood has beyond the
 * quadratic decides on both.
 *
 * <p>The quadratic is Taylor's, at a centre that Newton's method finds from gamma = 0. It must not
 * depend on what the step moves, so the search has a fixed prior and no warm start.
 */
final class SpreadLaplaceStep {
  private static final int MOST_ITERATIONS = 12;
  private static final int MOST_HALVINGS = 20;

  /** The search ends this near the mode, in squared standard errors for each slope. */
  private static final double NEAR = 2;

  private final SpreadLikelihood likelihood;
  private final RowWeights weights;
  private final RidgeIntegral ridges;
  private final int size;

  /** The chain's prior precisions of gamma, and those of the search. */
  private final double[] priorPrecisions;

  private final double[] searchPrecisions;
  private final double[] centre;
  private final double[] gradient;
  private final double[][] curvature;
  private final double[] root;
  private final double[] solved;
  private final double[] candidate;

  SpreadLaplaceStep(
      SpreadLikelihood likelihood,
      RowWeights weights,
      double[] priorPrecisions,
      List<Ridge> ridges,
      int rows) {
    this.likelihood = likelihood;
    this.weights = weights;
    this.priorPrecisions = priorPrecisions;
    this.size = priorPrecisions.length;
    this.ridges = new RidgeIntegral(ridges, this::unitVector, slope -> 0, rows);
    this.searchPrecisions = priorPrecisions.clone();
    ridges.forEach(ridge -> ridge.writePrecisions(ridge.priorScale(), searchPrecisions));
    this.centre = new double[size];
    this.gradient = new double[size];
    this.curvature = new double[size][size];
    this.root = new double[size * size];
    this.solved = new double[size];
    this.candidate = new double[size];
  }

  /** Returns whether gamma has moved. If so, the likelihood was last evaluated there. */
  boolean move(RandomGenerator random) {
    if (!findCentre() || !factorise(priorPrecisions)) {
      return false;
    }
    ridges.move(root, solved, random);
    if (factorise(priorPrecisions)) {
      for (int c = 0; c < size; c++) {
        candidate[c] = solved[c] + random.nextGaussian();
      }
      Dense.solveLowerTransposed(root, candidate, size);
      double current = remainder(weights.slopes());
      if (Variates.accept(remainder(candidate) - current, random)) {
        System.arraycopy(candidate, 0, weights.editSlopes(), 0, size);
        return true;
      }
    }
    ridges.undo();
    return false;
  }

  /** Returns false where the density is not concave, which a tiny panel's may not be. */
  private boolean findCentre() {
    Arrays.fill(centre, 0);
    double height = logDensityOfSearch(centre);
    for (int iteration = 1; ; iteration++) {
      likelihood.differentiate(gradient, curvature);
      if (!factorise(searchPrecisions)) {
        return false;
      }
      Dense.solveLowerTransposed(root, solved, size);
      double distance = 0;
      for (int c = 0; c < size; c++) {
        distance += (solved[c] - centre[c]) * (gradient[c] - searchPrecisions[c] * centre[c]);
      }
      if (distance < NEAR * size || iteration == MOST_ITERATIONS) {
        return true;
      }
      double next = logDensityOfSearch(solved);
      for (int halving = 0; halving < MOST_HALVINGS && !(next > height); halving++) {
        Vectors.addScaled(solved, 1, centre, size);
        Vectors.scale(solved, 0.5, size);
        next = logDensityOfSearch(solved);
      }
      height = next;
      System.arraycopy(solved, 0, centre, 0, size);
    }
  }

  private double logDensityOfSearch(double[] gamma) {
    double log = likelihood.logAt(gamma);
    for (int c = 0; c < size; c++) {
      log -= 0.5 * searchPrecisions[c] * gamma[c] * gamma[c];
    }
    return log;
  }

  /**
   * Sets R and R^-1 l, where the quadratic and a prior have the precision R R' and linear term l.
   */
  private boolean factorise(double[] precisions) {
    for (int a = 0; a < size; a++) {
      System.arraycopy(curvature[a], 0, root, a * size, a + 1);
      root[a * size + a] += precisions[a];
      solved[a] = gradient[a];
      for (int b = 0; b < size; b++) {
        solved[a] += curvature(a, b) * centre[b];
      }
    }
    if (!Dense.cholesky(root, root, size)) {
      return false;
    }
    Dense.solveLower(root, solved, size);
    return true;
  }

  private double remainder(double[] gamma) {
    double remainder = likelihood.logAt(gamma);
    for (int a = 0; a < size; a++) {
      double slope = gradient[a];
      for (int b = 0; b < size; b++) {
        slope -= 0.5 * curvature(a, b) * (gamma[b] - centre[b]);
      }
      remainder -= slope * (gamma[a] - centre[a]);
    }
    return remainder;
  }

  private double curvature(int a, int b) {
    return curvature[Math.max(a, b)][Math.min(a, b)];
  }

  private double[] unitVector(int slope) {
    double[] vector = new double[size];
    vector[slope] = 1;
    return vector;
  }
}
