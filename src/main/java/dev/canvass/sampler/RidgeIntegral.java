package dev.canvass.sampler;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Gram;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * Moves the sds of some ridges, with a normal vector b that holds their coefficients integrated
 * out. Let a ridge's k standardised coefficients have the conditional mean m and covariance V at
 * the present sd. Another sd s adds d = 1 / s^2 - 1 / sd^2 to their prior precision, and multiplies
 * the integral by
 *
 * <pre>
 * (sd / s)^k  |I + d V|^(-1 / 2)  exp(-d m'(I + d V)^-1 m / 2)
 * </pre>
 *
 * <p>Each ridge in turn takes slice steps under that, and the later ones' m and V follow. The turns
 * run forwards or backwards at random, so the whole move is reversible and can serve as a proposal.
 */
final class RidgeIntegral {
  private static final double WINDOW = 4;
  private static final int STEPS = 2;

  private final Ridge[] ridges;
  private final double[] earlierSds;

  /**
   * Coefficient j of a ridge is {@code origins[ridge][j] + maps[ridge][j]'b}, once standardised.
   */
  private final double[][][] maps;

  private final double[][] origins;

  /**
   * The steps are in log(sd + offset). The data cannot tell apart the sds far below their standard
   * error, so in log sd itself those would make a long tail.
   */
  private final double offset;

  /** These are in the order of the turns, and the covariance is a lower triangle. */
  private final double[][] whitenedMaps;

  private final double[] mean;
  private final double[][] covariance;

  /** S, where S S' = I + d V for the ridge whose turn it is, and S^-1 m. */
  private final double[] root;

  private final double[] solved;

  /** For each later coefficient, S^-1 times its covariances with that ridge's. */
  private final double[][] links;

  private final DoubleUnaryOperator alongSd = this::logDensity;
  private int turn;
  private int first;
  private double position;

  /**
   * The coefficient at a place is {@code origin(place) + map(place)'b}.
   *
   * @param rows the size of the sample
   */
  RidgeIntegral(
      List<Ridge> ridges, IntFunction<double[]> map, IntToDoubleFunction origin, int rows) {
    this.ridges = ridges.toArray(Ridge[]::new);
    this.earlierSds = new double[ridges.size()];
    this.offset = 1 / Math.sqrt(rows);
    this.maps = new double[ridges.size()][][];
    this.origins = new double[ridges.size()][];
    for (int r = 0; r < maps.length; r++) {
      Ridge ridge = ridges.get(r);
      maps[r] = new double[ridge.size()][];
      origins[r] = new double[ridge.size()];
      for (int j = 0; j < ridge.size(); j++) {
        maps[r][j] = map.apply(ridge.member(j));
        Vectors.scale(maps[r][j], 1 / ridge.scale(j), maps[r][j].length);
        origins[r][j] = origin.applyAsDouble(ridge.member(j)) / ridge.scale(j);
      }
    }
    this.whitenedMaps =
        Vectors.copy(Arrays.stream(maps).flatMap(Arrays::stream).toArray(double[][]::new));
    int largest = ridges.stream().mapToInt(Ridge::size).max().orElse(0);
    this.mean = new double[whitenedMaps.length];
    this.covariance = new double[mean.length][mean.length];
    this.root = new double[largest * largest];
    this.solved = new double[largest];
    this.links = new double[mean.length][largest];
  }

  /** At the present sds, b has the precision R R' and the mean R'^-1 {@code whitenedMean}. */
  void move(double[] precisionRoot, double[] whitenedMean, RandomGenerator random) {
    boolean forwards = random.nextBoolean();
    setMoments(precisionRoot, whitenedMean, forwards);
    first = 0;
    for (int i = 0; i < ridges.length; i++) {
      turn = forwards ? i : ridges.length - 1 - i;
      Ridge ridge = ridges[turn];
      earlierSds[turn] = ridge.sd();
      position = Math.log(ridge.sd() + offset);
      for (int step = 0; step < STEPS; step++) {
        position += Slice.move(alongSd, WINDOW, random);
      }
      double sd = Math.exp(position) - offset;
      if (Double.isFinite(logDensity(0))) {
        updateLaterMoments(addedPrecision(sd), ridge.size());
        ridge.setSd(sd);
      }
      first += ridge.size();
    }
  }

  /** Returns to the sds before the last move. */
  void undo() {
    for (int r = 0; r < ridges.length; r++) {
      ridges[r].setSd(earlierSds[r]);
    }
  }

  private void setMoments(double[] precisionRoot, double[] whitenedMean, boolean forwards) {
    int n = whitenedMean.length;
    for (int i = 0, at = 0; i < ridges.length; i++) {
      int r = forwards ? i : ridges.length - 1 - i;
      for (int j = 0; j < maps[r].length; j++, at++) {
        System.arraycopy(maps[r][j], 0, whitenedMaps[at], 0, n);
        Dense.solveLowerPastZeros(precisionRoot, whitenedMaps[at], n);
        mean[at] = origins[r][j] + Vectors.dot(whitenedMaps[at], whitenedMean, n);
      }
    }
    Gram.lower(whitenedMaps, whitenedMaps, n, covariance);
  }

  private double logDensity(double change) {
    Ridge ridge = ridges[turn];
    double sd = Math.exp(position + change) - offset;
    if (!Ridge.allows(sd)) {
      return Double.NEGATIVE_INFINITY;
    }
    int k = ridge.size();
    double added = addedPrecision(sd);
    for (int a = 0; a < k; a++) {
      for (int b = 0; b <= a; b++) {
        root[a * k + b] = added * covariance[first + a][first + b];
      }
      root[a * k + a] += 1;
    }
    if (!Dense.cholesky(root, root, k)) {
      return Double.NEGATIVE_INFINITY;
    }
    System.arraycopy(mean, first, solved, 0, k);
    Dense.solveLower(root, solved, k);
    return ridge.logPrior(sd)
        + change
        - k * Math.log(sd)
        - 0.5 * (Dense.logDeterminant(root, k) + added * Dense.dot(solved, 0, solved, 0, k));
  }

  private double addedPrecision(double sd) {
    return 1 / (sd * sd) - 1 / (earlierSds[turn] * earlierSds[turn]);
  }

  /** Woodbury's identity, from what the last evaluation of the density has left. */
  private void updateLaterMoments(double added, int k) {
    for (int a = first + k; a < mean.length; a++) {
      System.arraycopy(covariance[a], first, links[a], 0, k);
      Dense.solveLower(root, links[a], k);
      mean[a] -= added * Dense.dot(links[a], 0, solved, 0, k);
      for (int b = first + k; b <= a; b++) {
        covariance[a][b] -= added * Dense.dot(links[a], 0, links[b], 0, k);
      }
    }
  }
}
