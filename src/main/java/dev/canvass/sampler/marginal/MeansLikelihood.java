package dev.canvass.sampler.marginal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The likelihood of the clusters' means, with the effects and the coefficients integrated out. The
 * means of a group's n clusters are N(beta, V), where V = Delta + diag(Sigma_j / size_j) is
 * infinite on the occasions that it lacks. With W = V^-1, beta is N(b, Q^-1), where Q = tau + sum n
 * W. The gradient in a group's V is (W M W - n W) / 2, where M is its scatter about b, plus n Q^-1.
 *
 * <p>All groups are worked on at once, as the last index of each array, so that the loops vectorise
 * and the JIT compiler has only a few small ones to compile.
 */
final class MeansLikelihood {
  private final ClusterMeans data;
  private final double[] tau;
  private final int d;
  private final int p;
  private final int groups;

  /** {@code [occasion][group]}: 0 where it is sampled, and otherwise infinite. */
  private final double[][] unseen;

  /** V, and then -W. */
  private final double[][][] w;

  private final double[][][] scatter;

  /** The reciprocals of the pivots by which V is swept. */
  private final double[][] reciprocals;

  private final double[][] rows;
  private final double[] element;

  /** The Cholesky factor R of Q, and R^-1 Q b. */
  private final double[] root;

  private final double[] linear;
  private final double[] mean;
  private final double[] covariance;

  MeansLikelihood(ClusterMeans data, double[] tau) {
    this.data = data;
    this.tau = tau;
    d = data.origin.length;
    p = d / data.shares.length;
    groups = data.clusters.length;
    unseen = new double[data.shares.length][groups];
    for (int j = 0; j < unseen.length; j++) {
      for (int g = 0; g < groups; g++) {
        unseen[j][g] = data.shares[j][g] == 0 ? Double.POSITIVE_INFINITY : 0;
      }
    }
    w = ClusterMeans.symmetric(d, groups);
    scatter = ClusterMeans.symmetric(d, groups);
    reciprocals = new double[d][groups];
    rows = new double[d][groups];
    element = new double[groups];
    root = new double[d * d];
    linear = new double[d];
    mean = new double[d];
    covariance = new double[d * d];
  }

  /** Takes up each Sigma and then Delta, or returns false if Q is numerically singular. */
  boolean moveTo(CorrelationCoordinates[] matrices) {
    for (int a = 0; a < d; a++) {
      setCovariances(a, matrices[a / p].matrix.values(), matrices[d / p].matrix.values());
    }
    for (int k = 0; k < d; k++) {
      sweep(k);
    }
    for (int a = 0; a < d; a++) {
      setConditional(a);
    }
    if (!Dense.cholesky(root, root, d)) {
      return false;
    }
    Dense.solveLower(root, linear, d);
    return true;
  }

  /** Up to a constant. */
  double logLikelihood() {
    double deviance = Dense.logDeterminant(root, d) - Dense.dot(linear, 0, linear, 0, d);
    for (int a = 0; a < d; a++) {
      for (int b = 0; b <= a; b++) {
        deviance -= (a == b ? 1 : 2) * Vectors.dot(w[a][b], data.products[a][b], groups);
      }
    }
    for (int g = 0; g < groups; g++) {
      deviance -= data.clusters[g] * logDeterminantOfW(g);
    }
    return -0.5 * deviance;
  }

  /** Adds to each matrix's gradient. */
  void addGradients(CorrelationCoordinates[] matrices) {
    System.arraycopy(linear, 0, mean, 0, d);
    Dense.solveLowerTransposed(root, mean, d);
    Dense.inverseFromCholesky(root, covariance, d);
    for (int a = 0; a < d; a++) {
      setScatter(a);
    }
    for (int a = 0; a < d; a++) {
      addGradients(a, matrices[a / p].gradient, matrices[d / p].gradient);
    }
  }

  /** Returns a draw of beta, in a reused array. */
  double[] drawCoefficients(RandomGenerator random) {
    for (int a = 0; a < d; a++) {
      mean[a] = linear[a] + random.nextGaussian();
    }
    Dense.solveLowerTransposed(root, mean, d);
    Vectors.addScaled(mean, 1, data.origin, d);
    return mean;
  }

  /** Row a of V, up to the diagonal. */
  private void setCovariances(int a, double[] sigma, double[] delta) {
    int occasion = a / p;
    int first = occasion * p;
    for (int b = 0; b <= a; b++) {
      Arrays.fill(w[a][b], delta[a * d + b]);
      if (b >= first) {
        Vectors.addScaled(
            w[a][b], sigma[(a - first) * p + b - first], data.shares[occasion], groups);
      }
    }
    Vectors.addScaled(w[a][a], 1, unseen[occasion], groups);
  }

  /** Goodnight's (1979) symmetric sweep. An infinite pivot leaves a row of zeros. */
  private void sweep(int k) {
    double[] reciprocal = reciprocals[k];
    Vectors.divide(reciprocal, 1, w[k][k], groups);
    for (int a = d - 1; a >= 0; a--) {
      if (a != k) {
        Vectors.multiply(element, w[a][k], reciprocal, groups);
        for (int b = 0; b <= a; b++) {
          if (b != k) {
            Vectors.subtractProduct(w[a][b], element, w[b][k], groups);
          }
        }
        System.arraycopy(element, 0, w[a][k], 0, groups);
      }
    }
    Vectors.divide(w[k][k], -1, w[k][k], groups);
  }

  /** Row a of Q, and of Q b. */
  private void setConditional(int a) {
    linear[a] = -tau[a] * data.origin[a];
    for (int b = 0; b < d; b++) {
      linear[a] -= Vectors.dot(w[a][b], data.sums[b], groups);
      if (b <= a) {
        root[a * d + b] = (a == b ? tau[a] : 0) - Vectors.dot(w[a][b], data.clusters, groups);
      }
    }
  }

  private double logDeterminantOfW(int g) {
    double log = 0;
    double product = 1;
    for (int a = 0; a < d; a++) {
      product *= unseen[a / p][g] == 0 ? reciprocals[a][g] : 1;
      if (!(product > 1e-100 && product < 1e100)) {
        log += Math.log(product);
        product = 1;
      }
    }
    return log + Math.log(product);
  }

  /** Row a of M, up to the diagonal. */
  private void setScatter(int a) {
    for (int b = 0; b <= a; b++) {
      double[] m = scatter[a][b];
      System.arraycopy(data.products[a][b], 0, m, 0, groups);
      Vectors.addScaled(m, -mean[a], data.sums[b], groups);
      Vectors.addScaled(m, -mean[b], data.sums[a], groups);
      Vectors.addScaled(m, mean[a] * mean[b] + covariance[a * d + b], data.clusters, groups);
    }
  }

  /** Row a of the gradient in V, up to the diagonal, and its mirror image. */
  private void addGradients(int a, double[] ofSigma, double[] ofDelta) {
    for (int b = 0; b < d; b++) {
      sumProducts(rows[b], w[a], scatter[b]);
    }
    Vectors.addScaled(rows[a], 1, data.clusters, groups);
    int occasion = a / p;
    int first = occasion * p;
    for (int b = 0; b <= a; b++) {
      sumProducts(element, rows, w[b]);
      addSymmetric(ofDelta, d, a, b, Vectors.sum(element, 0, groups));
      if (b >= first) {
        addSymmetric(
            ofSigma, p, a - first, b - first, Vectors.dot(element, data.shares[occasion], groups));
      }
    }
  }

  private void sumProducts(double[] sum, double[][] left, double[][] right) {
    Vectors.multiply(sum, left[0], right[0], groups);
    for (int k = 1; k < d; k++) {
      Vectors.addProduct(sum, left[k], right[k], groups);
    }
  }

  private static void addSymmetric(double[] gradient, int order, int a, int b, double twice) {
    gradient[a * order + b] += 0.5 * twice;
    gradient[b * order + a] = gradient[a * order + b];
  }
}
