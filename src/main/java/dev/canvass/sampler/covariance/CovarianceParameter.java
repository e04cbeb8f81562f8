package dev.canvass.sampler.covariance;

import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.InverseWishart;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.ConjugatePrior;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.cache.Revision;
import java.util.random.RandomGenerator;

/**
 * Sigma or Delta in one chain, and its update given the scatter S of n normal vectors: p(X | .) is
 * proportional to p(X) |X|^(-n/2) exp(-tr(S X^-1) / 2).
 */
public final class CovarianceParameter {
  public final Revision revision = new Revision();

  private final String name;
  private final int dimension;
  private final CovariancePrior prior;
  private final InverseWishart inverseWishart;
  private final double[] scale;
  private CovarianceMatrix current;
  private CovarianceMatrix candidate;

  /** The name is for messages. */
  public CovarianceParameter(String name, CovariancePrior prior, double[] referenceScales) {
    this.name = name;
    this.dimension = referenceScales.length;
    this.prior = prior;
    this.inverseWishart = new InverseWishart(dimension);
    this.scale = new double[dimension * dimension];
    this.current = new CovarianceMatrix(prior, referenceScales);
    this.candidate = new CovarianceMatrix(prior, referenceScales);
  }

  public static InputException singular(String matrix) {
    return new InputException(
        matrix
            + " became singular during sampling. Either its prior is improper, or the data have no"
            + " variation in some direction. Use the default prior, huang-wand, and remove"
            + " responses or slopes that nearly copy others.");
  }

  public InputException singular() {
    return singular(name);
  }

  public int dimension() {
    return dimension;
  }

  public CovarianceMatrix current() {
    if (!current.settle()) {
      throw singular();
    }
    return current;
  }

  /** For a series of moves, which need no factorisation between them. */
  CovarianceMatrix moving() {
    return current;
  }

  /** Workspace for a proposal, which starts as a copy of the current matrix. */
  private CovarianceMatrix propose() {
    System.arraycopy(current.values(), 0, candidate.values(), 0, scale.length);
    return candidate;
  }

  /** Proposes M X M', or returns false if that is numerically singular. */
  boolean propose(RowMap map) {
    if (map.hasOneRow()) {
      candidate.setMoved(current, map);
      return Double.isFinite(candidate.logDeterminant());
    }
    map.applyToBothSides(propose().values());
    return candidate.factorise();
  }

  /** The log of the prior's ratio between the proposal and the current matrix. */
  double logPriorChange() {
    return candidate.logPrior() - current.logPrior();
  }

  /** Proposes c X, and returns the log of the prior's ratio times the Jacobian. */
  public double proposeMultiple(double factor) {
    current();
    Vectors.scale(propose().values(), factor, scale.length);
    return candidate.factorise()
        ? logPriorChange() + 0.5 * dimension * (dimension + 1) * Math.log(factor)
        : Double.NEGATIVE_INFINITY;
  }

  /** As {@link CovarianceMatrix#moveTo}. It stays as it is if that fails. */
  public boolean moveTo(double[] coordinates, int start) {
    boolean valid = candidate.moveTo(coordinates, start);
    if (valid) {
      acceptProposal();
    }
    return valid;
  }

  public void acceptProposal() {
    CovarianceMatrix previous = current;
    current = candidate;
    candidate = previous;
    revision.advance();
  }

  public void set(double[] values) {
    if (values.length != scale.length) {
      throw new IllegalArgumentException(
          "This covariance matrix has %d elements, not %d.".formatted(scale.length, values.length));
    }
    for (int i = 0; i < values.length; i++) {
      int row = i / dimension;
      int column = i % dimension;
      double size = Math.sqrt(values[row * dimension + row] * values[column * dimension + column]);
      if (Math.abs(values[i] - values[column * dimension + row]) > 1e-8 * size) {
        throw new IllegalArgumentException("A covariance matrix must be symmetric.");
      }
    }
    System.arraycopy(values, 0, candidate.values(), 0, scale.length);
    if (!candidate.factorise()) {
      throw new IllegalArgumentException("A covariance matrix must be positive definite.");
    }
    acceptProposal();
  }

  /**
   * A diagonal matrix, with variances from a twentieth of the reference to nearly three times it.
   */
  public void disperse(RandomGenerator random) {
    double[] start = new double[scale.length];
    for (int r = 0; r < dimension; r++) {
      start[r * dimension + r] =
          Math.pow(current.referenceScale(r), 2) * Math.exp(4 * random.nextDouble() - 3);
    }
    set(start);
  }

  /** Returns false, and changes nothing, if the conditional is numerically singular. */
  public boolean update(double[] scatter, int n, RandomGenerator random) {
    if (!current.settle()) {
      return false;
    }
    if (prior instanceof ConjugatePrior conjugate) {
      System.arraycopy(scatter, 0, scale, 0, scale.length);
      conjugate.addScale(current, random, scale);
      double nu = conjugate.degreesOfFreedom(dimension) + n;
      boolean drawn = nu > dimension - 1 && drawCandidate(nu, scale, random);
      if (drawn) {
        acceptProposal();
      }
      return drawn;
    }
    if (n > dimension && drawCandidate(n, scatter, random)) {
      // The proposal is the likelihood times Jeffreys's prior, so the likelihood cancels.
      if (Variates.accept(
          logPriorChange() + 0.5 * (dimension + 1) * logDeterminantChange(), random)) {
        acceptProposal();
      }
    }
    // Those proposals fail where the prior outweighs the data; small steps do not.
    double step = Math.min(1, 1.7 / Math.sqrt(n)) * Math.exp(-2 * random.nextDouble());
    for (int row = 0; row < dimension; row++) {
      walk(row, row, Math.expm1(step * random.nextGaussian()), scatter, n, random);
      int other = random.nextInt(dimension);
      if (other != row) {
        // The shear changes neither factor of its step, so the proposal is symmetric.
        double unit = 1 / Math.sqrt(current.precision(row, row) * current.get(other, other));
        walk(row, other, 1.4 * step * unit * random.nextGaussian(), scatter, n, random);
      }
    }
    return true;
  }

  /** log |proposal| - log |current|. */
  double logDeterminantChange() {
    return candidate.logDeterminant() - current.logDeterminant();
  }

  private boolean drawCandidate(double nu, double[] matrix, RandomGenerator random) {
    return inverseWishart.draw(nu, matrix, random, candidate.values()) && candidate.factorise();
  }

  /** Proposes M X M' with M = I + amount e_row e_other', whose Jacobian is |det M|^(d + 1). */
  private void walk(
      int row, int other, double amount, double[] scatter, int n, RandomGenerator random) {
    int d = dimension;
    double[] x = propose().values();
    for (int k = 0; k < d; k++) {
      x[row * d + k] += amount * x[other * d + k];
    }
    for (int k = 0; k < d; k++) {
      x[k * d + row] += amount * x[k * d + other];
    }
    if (candidate.factorise()) {
      double traceChange =
          Dense.dot(scatter, 0, candidate.inverse(), 0, d * d)
              - Dense.dot(scatter, 0, current.inverse(), 0, d * d);
      double logRatio =
          logPriorChange() + 0.5 * ((d + 1 - n) * logDeterminantChange() - traceChange);
      if (Variates.accept(logRatio, random)) {
        acceptProposal();
      }
    }
  }
}
