package dev.canvass.sampler.marginal;

import dev.canvass.SurveyState;
import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The posterior of each Sigma and Delta, in {@link CorrelationCoordinates}, with the effects and
 * the coefficients integrated out. It is the priors, times the {@link MeansLikelihood}, times the
 * Wishart likelihood of the scatter within clusters. One chain owns it.
 */
public final class MarginalPosterior {
  /** Where it was last evaluated. */
  final double[] point;

  /** The log density's gradient there. */
  final double[] force;

  private final ClusterMeans data;
  private final MeansLikelihood means;

  /** Each Sigma, and then Delta. */
  private final CorrelationCoordinates[] matrices;

  private final double[] scratch;
  private double logDensity = Double.NaN;

  public MarginalPosterior(Layout layout, Priors priors, ClusterMeans data) {
    this.data = data;
    this.means = new MeansLikelihood(data, priors.coefficientPrecisions());
    this.matrices = new CorrelationCoordinates[layout.blocks() + 1];
    SdCoordinate[] logs = new SdCoordinate[layout.blockSize()];
    Arrays.fill(logs, SdCoordinate.LOG);
    int at = 0;
    for (int j = 0; j < layout.blocks(); j++) {
      matrices[j] = new CorrelationCoordinates(priors.unit(), priors.unitScales(layout), logs, at);
      at = matrices[j].end();
    }
    SdCoordinate[] bent = new SdCoordinate[layout.outcomes()];
    for (int a = 0; a < bent.length; a++) {
      bent[a] = SdCoordinate.ofEffects(data.varianceOfMeans(a), data.noise(a), data.sampled(a));
    }
    CorrelationCoordinates delta =
        new CorrelationCoordinates(
            priors.effects().get(0), priors.effectScales(layout, 0), bent, at);
    matrices[layout.blocks()] = delta;
    at = delta.end();
    this.point = new double[at];
    this.force = new double[at];
    this.scratch = new double[layout.blockSize()];
  }

  /** The coordinates of each Sigma, and then Delta. */
  public double[] locate(SurveyState state) {
    double[] coordinates = new double[point.length];
    for (int m = 0; m < matrices.length; m++) {
      matrices[m].locate(covariance(state, m), coordinates);
    }
    return coordinates;
  }

  /** No correlations, and variances from the moments, with Delta's kept off zero. */
  double[] guess() {
    double[] coordinates = new double[point.length];
    int p = scratch.length;
    int d = data.origin.length;
    double[] delta = new double[d * d];
    for (int j = 0; j < data.degrees.length; j++) {
      double[] sigma = new double[p * p];
      for (int r = 0, a = j * p; r < p; r++, a++) {
        sigma[r * p + r] = data.varianceWithin(a);
        delta[a * d + a] =
            data.varianceOfMeans(a) - data.noise(a) * (1 - 1 / Math.sqrt(data.sampled(a)));
      }
      matrices[j].locate(sigma, coordinates);
    }
    matrices[matrices.length - 1].locate(delta, coordinates);
    return coordinates;
  }

  /** Finds the force at a point, or returns false if a matrix is numerically singular there. */
  boolean moveTo(double[] coordinates) {
    System.arraycopy(coordinates, 0, point, 0, point.length);
    logDensity = Double.NaN;
    for (CorrelationCoordinates matrix : matrices) {
      if (!matrix.moveTo(point)) {
        return false;
      }
      matrix.startGradient();
    }
    if (!means.moveTo(matrices)) {
      return false;
    }
    means.addGradients(matrices);
    for (int j = 0; j < data.degrees.length; j++) {
      addWithin(j);
    }
    for (CorrelationCoordinates matrix : matrices) {
      matrix.pullBack(point, force);
    }
    return Double.isFinite(Vectors.sum(force, 0, force.length));
  }

  /** At the point that it has moved to, and up to a constant. */
  double logDensity() {
    if (Double.isNaN(logDensity)) {
      logDensity = means.logLikelihood();
      for (CorrelationCoordinates matrix : matrices) {
        logDensity += matrix.logPrior(point);
      }
      for (int j = 0; j < data.degrees.length; j++) {
        CovarianceMatrix sigma = matrices[j].matrix;
        double trace = Dense.dot(data.within[j], 0, sigma.inverse(), 0, data.within[j].length);
        logDensity -= 0.5 * (data.degrees[j] * sigma.logDeterminant() + trace);
      }
    }
    return logDensity;
  }

  /** Whether a chain has the matrices of its point, to the last bit. */
  boolean isAt(SurveyState state) {
    for (int m = 0; m < matrices.length; m++) {
      if (!Arrays.equals(covariance(state, m), matrices[m].matrix.values())) {
        return false;
      }
    }
    return true;
  }

  /** Copies its point, and gives a chain that point's matrices. */
  public void copyTo(double[] coordinates, SurveyState state) {
    System.arraycopy(point, 0, coordinates, 0, point.length);
    for (int block = 0; block < state.blocks(); block++) {
      state.setUnitCovariance(block, matrices[block].matrix.values());
    }
    state.setEffectCovariance(0, matrices[state.blocks()].matrix.values());
  }

  private static double[] covariance(SurveyState state, int matrix) {
    return matrix < state.blocks() ? state.unitCovariance(matrix) : state.effectCovariance(0);
  }

  /** Returns beta drawn given its point, in a reused array. */
  public double[] drawCoefficients(RandomGenerator random) {
    return means.drawCoefficients(random);
  }

  /** With P = Sigma^-1 and the scatter S, the gradient gains (P S P - degrees P) / 2. */
  private void addWithin(int j) {
    int p = scratch.length;
    double[] precision = matrices[j].matrix.inverse();
    for (int a = 0; a < p; a++) {
      for (int b = 0; b < p; b++) {
        scratch[b] = Dense.dot(precision, a * p, data.within[j], b * p, p);
      }
      scratch[a] -= data.degrees[j];
      for (int b = 0; b < p; b++) {
        matrices[j].gradient[a * p + b] += 0.5 * Dense.dot(scratch, 0, precision, b * p, p);
      }
    }
  }
}
