package dev.canvass.sampler.marginal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import java.util.Arrays;

/**
 * A covariance matrix X = L L' by each sd's {@link SdCoordinate} and the Fisher transforms y of its
 * partial correlations (Lewandowski et al. 2009), in which its posterior is nearly normal. With z =
 * tanh y and c = sech y, L_ij = r_ij z_ij and L_ii = r_ii, where r_ij = sd_i prod_(k < j) c_ik. Row
 * i's coordinates are y_i0 to y_i(i-1), and then sd_i's. The Jacobian of X in y and the log sds is
 * proportional to prod sd_i^(d + 1) prod c_ij^(d - j).
 */
final class CorrelationCoordinates {
  /** That of the default prior. */
  private static final double NU = 2;

  private static final double DIFFERENCE = 1e-7;

  final CovarianceMatrix matrix;

  /** G, where the log density changes by tr(G dX). */
  final double[] gradient;

  private final boolean hasDefaultPrior;
  private final SdCoordinate[] sds;
  private final int d;
  private final int start;
  private final double[] root;
  private final double[] r;
  private final double[] z;
  private final double[] c;
  private final double[] row;

  /** Its coordinates begin at {@code start} among a point's. */
  CorrelationCoordinates(
      CovariancePrior prior, double[] referenceScales, SdCoordinate[] sds, int start) {
    this.matrix = new CovarianceMatrix(prior, referenceScales);
    this.hasDefaultPrior = prior.equals(CovariancePrior.huangWand(NU, 1));
    this.d = referenceScales.length;
    this.sds = sds;
    this.start = start;
    this.gradient = new double[d * d];
    this.root = new double[d * d];
    this.r = new double[d * d];
    this.z = new double[d * d];
    this.c = new double[d * d];
    this.row = new double[d];
  }

  int end() {
    return start + d * (d + 1) / 2;
  }

  /** Writes the coordinates of a positive definite matrix. */
  void locate(double[] values, double[] point) {
    double[] lower = new double[d * d];
    Dense.cholesky(values, lower, d);
    for (int i = 0, at = start; i < d; at += ++i) {
      double later = lower[i * d + i];
      for (int j = i - 1; j >= 0; j--) {
        double element = lower[i * d + j];
        double rest = Math.hypot(element, later);
        point[at + j] = Math.copySign(Math.log((rest + Math.abs(element)) / later), element);
        later = rest;
      }
      point[at + i] = sds[i].locate(Math.log(later));
    }
  }

  /** Sets the matrix, or returns false if it is numerically singular. */
  boolean moveTo(double[] point) {
    for (int i = 0, at = start; i < d; at += ++i) {
      double rest = Math.exp(sds[i].logSd(point[at + i]));
      for (int j = 0, ij = i * d; j < i; j++, ij++) {
        double e = Math.exp(point[at + j]);
        c[ij] = 2 * e / (e * e + 1);
        z[ij] = e * c[ij] - 1;
        r[ij] = rest;
        root[ij] = rest * z[ij];
        rest *= c[ij];
      }
      root[i * d + i] = rest;
    }
    Dense.outerSquare(root, matrix.values(), d);
    return matrix.factorise();
  }

  /** The log of the prior times the Jacobian, at the point that it has moved to. */
  double logPrior(double[] point) {
    double log = matrix.logPrior();
    for (int i = 0, at = start; i < d; at += ++i) {
      log += (d + 1) * sds[i].logSd(point[at + i]) + Math.log(sds[i].slope(point[at + i]));
      for (int j = 0; j < i; j++) {
        log += (d - j) * Math.log(c[i * d + j]);
      }
    }
    return log;
  }

  /** Sets G to the default prior's, or for any other to 0. */
  void startGradient() {
    if (!hasDefaultPrior) {
      Arrays.fill(gradient, 0);
      return;
    }
    double[] p = matrix.inverse();
    for (int a = 0; a < d; a++) {
      double scale = matrix.referenceScale(a);
      row[a] = 0.5 * (NU + d) * NU / (NU * p[a * d + a] + 1 / (scale * scale));
    }
    for (int ab = 0; ab < d * d; ab++) {
      int a = ab / d;
      int b = ab - a * d;
      double sum = -0.5 * (NU + 2 * d) * p[ab];
      for (int k = 0; k < d; k++) {
        sum += row[k] * p[a * d + k] * p[b * d + k];
      }
      gradient[ab] = sum;
    }
  }

  /** Writes the gradient in the coordinates, from G and the Jacobian. That in L is 2 G L. */
  void pullBack(double[] point, double[] force) {
    for (int i = 0, at = start; i < d; at += ++i) {
      double later = 2 * gradientTimesRoot(i, i) * root[i * d + i];
      for (int j = i - 1; j >= 0; j--) {
        int ij = i * d + j;
        double slope = 2 * gradientTimesRoot(i, j);
        force[at + j] = slope * r[ij] * c[ij] * c[ij] - z[ij] * (later + d - j);
        later += slope * root[ij];
      }
      double x = point[at + i];
      force[at + i] = (later + d + 1) * sds[i].slope(x) + sds[i].logSlopeDerivative(x);
    }
    if (!hasDefaultPrior) {
      addPriorDifferences(point, force);
    }
  }

  /** A prior gives only its density. At the edge of what it allows, it gives no force. */
  private void addPriorDifferences(double[] point, double[] force) {
    double here = matrix.logPrior();
    for (int k = start; k < end(); k++) {
      double x = point[k];
      point[k] = x + DIFFERENCE;
      double rise = moveTo(point) ? matrix.logPrior() - here : 0;
      force[k] += Double.isFinite(rise) ? rise / DIFFERENCE : 0;
      point[k] = x;
    }
    moveTo(point);
  }

  private double gradientTimesRoot(int i, int j) {
    double sum = 0;
    for (int k = j; k < d; k++) {
      sum += gradient[i * d + k] * root[k * d + j];
    }
    return sum;
  }
}
