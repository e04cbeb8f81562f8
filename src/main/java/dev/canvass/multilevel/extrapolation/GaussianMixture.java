package dev.canvass.multilevel.extrapolation;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A Gaussian mixture after some steps of EM. Data are {@code [variable][row]}. */
final class GaussianMixture {
  private static final double GAIN_PER_ROW = 1e-6;

  /** The components' covariance matrices. These are Fraley and Raftery's VVV, EEE, VVI and EEI. */
  enum CovarianceShape {
    FULL(false, false),
    SHARED_FULL(true, false),
    DIAGONAL(false, true),
    SHARED_DIAGONAL(true, true);

    private final boolean shared;
    private final boolean diagonal;

    CovarianceShape(boolean shared, boolean diagonal) {
      this.shared = shared;
      this.diagonal = diagonal;
    }
  }

  private record MixtureComponent(double share, double[] mean, double[] covariance) {}

  private final CovarianceShape shape;
  private final double[] ridge;
  private final List<MixtureComponent> components;
  private final double[][] data;
  private final double[][] memberships;
  private final double logLikelihood;

  /** The E step. */
  private GaussianMixture(
      CovarianceShape shape, double[] ridge, List<MixtureComponent> components, double[][] data) {
    this.shape = shape;
    this.ridge = ridge;
    this.components = components;
    this.data = data;
    memberships = components.stream().map(this::logDensities).toArray(double[][]::new);
    double sum = 0;
    for (int row = 0; row < data[0].length; row++) {
      double largest = Double.NEGATIVE_INFINITY;
      for (double[] component : memberships) {
        largest = Math.max(largest, component[row]);
      }
      double total = 0;
      for (double[] component : memberships) {
        component[row] = Math.exp(component[row] - largest);
        total += component[row];
      }
      for (double[] component : memberships) {
        component[row] /= total;
      }
      sum += largest + Math.log(total);
    }
    logLikelihood = sum;
  }

  /**
   * The mixture that a partition suggests, unless a part is too small.
   *
   * @param ridge what is added to each variable's variance, so that no component can collapse
   */
  static Optional<GaussianMixture> from(
      double[][] data, int[] labels, int count, CovarianceShape shape, double[] ridge) {
    double[][] memberships = new double[count][labels.length];
    for (int row = 0; row < labels.length; row++) {
      memberships[labels[row]][row] = 1;
    }
    return maximise(data, memberships, shape, ridge);
  }

  /** The same parameters on other rows. */
  GaussianMixture on(double[][] rows) {
    return new GaussianMixture(shape, ridge, components, rows);
  }

  /** The mixture after at most so many more steps, or none if a component loses its rows. */
  Optional<GaussianMixture> improved(int steps) {
    GaussianMixture current = this;
    for (int step = 0; step < steps; step++) {
      Optional<GaussianMixture> next = maximise(data, current.memberships, shape, ridge);
      if (next.isEmpty()
          || next.get().logLikelihood < current.logLikelihood + GAIN_PER_ROW * data[0].length) {
        return next;
      }
      current = next.get();
    }
    return Optional.of(current);
  }

  /** The Bayesian information criterion, of which a lower value is better. */
  double bic() {
    int d = data.length;
    int count = components.size();
    int spread = (shape.diagonal ? d : d * (d + 1) / 2) * (shape.shared ? 1 : count);
    return -2 * logLikelihood + (count * (d + 1) - 1 + spread) * Math.log(data[0].length);
  }

  /** Each row's most probable component. */
  int[] labels() {
    int[] labels = new int[data[0].length];
    for (int k = 1; k < memberships.length; k++) {
      for (int row = 0; row < labels.length; row++) {
        labels[row] = memberships[k][row] > memberships[labels[row]][row] ? k : labels[row];
      }
    }
    return labels;
  }

  /** The M step. */
  private static Optional<GaussianMixture> maximise(
      double[][] data, double[][] memberships, CovarianceShape shape, double[] ridge) {
    int d = data.length;
    int n = data[0].length;
    List<MixtureComponent> components = new ArrayList<>();
    double[] pooled = new double[d * d];
    double[] weighted = new double[n];
    for (double[] weights : memberships) {
      double mass = Vectors.sum(weights, 0, n);
      if (!(mass >= 2 * (d + 1))) {
        return Optional.empty();
      }
      double[] mean = new double[d];
      double[] covariance = new double[d * d];
      for (int i = 0; i < d; i++) {
        Vectors.multiply(weighted, weights, data[i], n);
        mean[i] = Vectors.sum(weighted, 0, n) / mass;
        for (int j = shape.diagonal ? i : 0; j <= i; j++) {
          covariance[i * d + j] = Vectors.dot(weighted, data[j], n) / mass - mean[i] * mean[j];
        }
        covariance[i * d + i] += ridge[i];
      }
      Vectors.addScaled(pooled, mass / n, covariance, pooled.length);
      components.add(new MixtureComponent(mass / n, mean, shape.shared ? pooled : covariance));
    }
    return Optional.of(new GaussianMixture(shape, ridge, components, data));
  }

  /** The log of a component's share times its density at each row, less a constant. */
  private double[] logDensities(MixtureComponent component) {
    int d = data.length;
    int n = data[0].length;
    double[] factor = new double[d * d];
    if (!Dense.cholesky(component.covariance(), factor, d)) {
      throw new IllegalStateException("A mixture's covariance is singular in spite of its ridge.");
    }
    // Column j of L^-1, scaled so that the squared coordinates sum to half the distance.
    double[][] inverse = new double[d][d];
    for (int j = 0; j < d; j++) {
      inverse[j][j] = Math.sqrt(0.5);
      Dense.solveLower(factor, inverse[j], d);
    }
    double[] logs = new double[n];
    Arrays.fill(logs, Math.log(component.share()) - 0.5 * Dense.logDeterminant(factor, d));
    double[] coordinate = new double[n];
    for (int i = 0; i < d; i++) {
      double centre = 0;
      for (int j = 0; j <= i; j++) {
        centre += inverse[j][i] * component.mean()[j];
      }
      Arrays.fill(coordinate, -centre);
      for (int j = shape.diagonal ? i : 0; j <= i; j++) {
        Vectors.addScaled(coordinate, inverse[j][i], data[j], n);
      }
      Vectors.subtractProduct(logs, coordinate, coordinate, n);
    }
    return logs;
  }
}
