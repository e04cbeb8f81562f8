package dev.canvass.sampler.marginal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Tunes the {@link MarginalHamiltonian} once for all chains, as a function of the data alone.
 * Newton's method finds a first {@link Metric}, and short runs then refit it.
 */
public final class Pilot {
  /**
   * What the pilot found.
   *
   * @param point its last, at which the posterior can be evaluated
   * @param steps the mean number in a trajectory
   * @param diverged whether any of its last trajectories went far astray
   */
  public record Tuned(Metric metric, double[] point, double steps, boolean diverged) {}

  private static final int MOST_NEWTON_STEPS = 50;
  private static final double DIFFERENCE = 1e-5;

  /** Their lengths in trajectories for each coordinate. The last only tunes the steps. */
  private static final int[] WINDOWS = {6, 12, 8};

  private static final int LEAST_WINDOW = 250;
  private static final double ACCEPTANCE = 0.88;
  private static final double GAIN = 0.15;

  /** Gibbs sweeps are the quicker where trajectories need more steps. */
  private static final double MOST_STEPS = 12;

  /** A trajectory has diverged if its energy is out by this much. */
  private static final double DIVERGENT = 20;

  private final MarginalHamiltonian chain;
  private final RandomGenerator random = new RandomStream(0, RandomStream.Purpose.PILOT, 0);
  private final int n;
  private double steps = 2;
  private boolean diverged;

  private Pilot(MarginalHamiltonian chain) {
    this.chain = chain;
    this.n = chain.current().point.length;
  }

  /** Empty if the posterior is too far from normal for these steps to pay. */
  public static Optional<Tuned> run(MarginalHamiltonian chain) {
    Pilot pilot = new Pilot(chain);
    Optional<Metric> laplace =
        chain.moveTo(chain.current().guess()) ? pilot.climb() : Optional.empty();
    return laplace.isEmpty() ? Optional.empty() : pilot.tune(laplace.get());
  }

  /** Climbs to near the mode, and returns the normal that has the curvature there. */
  private Optional<Metric> climb() {
    Optional<Metric> metric = Optional.empty();
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
      double[] point = chain.current().point.clone();
      double height = chain.current().logDensity();
      metric = quadratic(point, chain.current().force.clone());
      if (metric.isEmpty() || !(ascend(point, height, metric.get().centre()) > 0.1)) {
        break;
      }
    }
    return metric;
  }

  /** By differences of the force, and with a ridge where the density is not concave. */
  private Optional<Metric> quadratic(double[] point, double[] force) {
    double[] curvature = new double[n * n];
    for (int i = 0; i < n; i++) {
      double[] near = point.clone();
      near[i] += DIFFERENCE;
      if (!chain.moveTo(near)) {
        return Optional.empty();
      }
      for (int j = 0; j < n; j++) {
        curvature[i * n + j] = (force[j] - chain.current().force[j]) / DIFFERENCE;
      }
    }
    Optional<Metric> metric = Optional.empty();
    for (double ridge = 0.1; metric.isEmpty() && ridge < 1e12; ridge *= 3) {
      for (int i = 0; i < n; i++) {
        curvature[i * n + i] += ridge;
      }
      metric = Metric.of(point, force, curvature);
    }
    return metric;
  }

  /** Goes towards a goal, by at most 1 in any coordinate, and returns the height gained. */
  private double ascend(double[] from, double height, double[] goal) {
    double longest = 1;
    for (int i = 0; i < n; i++) {
      longest = Math.max(longest, Math.abs(goal[i] - from[i]));
    }
    for (double share = 1 / longest; share * longest > 1e-3; share /= 2) {
      double[] point = from.clone();
      Vectors.scale(point, 1 - share, n);
      Vectors.addScaled(point, share, goal, n);
      if (chain.moveTo(point) && chain.current().logDensity() > height) {
        return chain.current().logDensity() - height;
      }
    }
    chain.moveTo(from);
    return 0;
  }

  private Optional<Tuned> tune(Metric laplace) {
    Metric metric = laplace;
    for (int window = 0; window < WINDOWS.length; window++) {
      double[][] points = new double[Math.max(LEAST_WINDOW, WINDOWS[window] * n)][];
      double[][] forces = new double[points.length][];
      walk(metric, points, forces);
      if (window < WINDOWS.length - 1) {
        metric = regress(points, forces).orElse(metric);
      }
    }
    return steps <= MOST_STEPS
        ? Optional.of(new Tuned(metric, chain.current().point, steps, diverged))
        : Optional.empty();
  }

  /** Adapts the steps as it goes, and ends with their geometric mean. */
  private void walk(Metric metric, double[][] points, double[][] forces) {
    double logs = 0;
    diverged = false;
    for (int k = 0; k < points.length; k++) {
      double logRatio = chain.move(metric, steps, random);
      diverged |= logRatio < -DIVERGENT;
      steps *= Math.exp(GAIN * (ACCEPTANCE - Math.exp(Math.min(0, logRatio))));
      steps = Math.max(1, Math.min(steps, 2 * MOST_STEPS));
      logs += Math.log(steps);
      points[k] = chain.current().point.clone();
      forces[k] = chain.current().force.clone();
    }
    steps = Math.exp(logs / points.length);
  }

  /**
   * The normal whose force is nearest the true one, by least squares. It tends to the one with the
   * points' moments, by Stein's identity, and has no noise where the posterior is normal.
   */
  private Optional<Metric> regress(double[][] points, double[][] forces) {
    double[] meanPoint = centre(points);
    double[] meanForce = centre(forces);
    double[][] squares = new double[n][n];
    double[][] slopes = new double[n][n];
    for (int k = 0; k < points.length; k++) {
      for (int i = 0; i < n; i++) {
        Vectors.addScaled(squares[i], points[k][i], points[k], n);
        Vectors.addScaled(slopes[i], -forces[k][i], points[k], n);
      }
    }
    double[] root = flat(squares);
    if (!Dense.cholesky(root, root, n)) {
      return Optional.empty();
    }
    for (double[] slope : slopes) {
      Dense.solveLower(root, slope, n);
      Dense.solveLowerTransposed(root, slope, n);
    }
    return Metric.of(meanPoint, meanForce, flat(slopes));
  }

  /** Takes their mean from the rows, and returns it. */
  private double[] centre(double[][] rows) {
    double[] mean = new double[n];
    for (double[] row : rows) {
      Vectors.addScaled(mean, 1.0 / rows.length, row, n);
    }
    for (double[] row : rows) {
      Vectors.addScaled(row, -1, mean, n);
    }
    return mean;
  }

  private double[] flat(double[][] rows) {
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      System.arraycopy(rows[i], 0, matrix, i * n, n);
    }
    return matrix;
  }
}
