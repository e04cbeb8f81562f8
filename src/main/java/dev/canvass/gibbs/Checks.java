package dev.canvass.gibbs;

import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.RandomStream.Purpose;
import dev.canvass.numerics.math.Vectors;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Tests that an update leaves the right distribution invariant. They need no test framework. */
public final class Checks {
  private static final int BATCHES = 200;
  private static final int BURN_IN = 200;

  private Checks() {}

  /**
   * Checks an update of one block against the joint density. It repeats the update with all else
   * fixed, and tests two identities that hold under the block's conditional p: E[d log p / dx_i] =
   * 0, and E[(x_j - c_j) d log p / dx_i] = -1 if i = j, else 0.
   *
   * @param state a valid state, which is changed
   * @param block reads the block as a new array of coordinates that range over all the reals, such
   *     as the log of a variance
   * @param logJoint the log joint density at those coordinates, with their Jacobian and up to a
   *     constant, the rest of the state being as it is
   * @param draws how often to apply the update; 20,000 finds most faults
   */
  public static <S> CheckResult againstDensity(
      S state,
      Update<S> update,
      Function<S, double[]> block,
      ToDoubleFunction<double[]> logJoint,
      int draws,
      long seed) {
    RandomGenerator random = new RandomStream(seed, Purpose.CHECK, 0);
    int n = block.apply(state).length;
    double[] centre = new double[n];
    double[] spread = new double[n];
    for (int step = -BURN_IN; step < BURN_IN; step++) {
      update.apply(state, random);
      double[] x = block.apply(state);
      for (int i = 0; step >= 0 && i < n; i++) {
        centre[i] += (x[i] - centre[i]) / (step + 1);
        spread[i] += Math.abs(x[i] - centre[i]) / BURN_IN;
      }
    }
    int length = batchLength(draws);
    double[][] means = new double[n * (n + 1)][BATCHES];
    for (int step = 0; step < length * BATCHES; step++) {
      update.apply(state, random);
      double[] x = block.apply(state);
      for (int i = 0; i < n; i++) {
        double score = derivative(logJoint, x, i, 1e-4 * spread[i]);
        means[i * (n + 1) + n][step / length] += score / length;
        for (int j = 0; j < n; j++) {
          double stein = (x[j] - centre[j]) * score + (i == j ? 1 : 0);
          means[i * (n + 1) + j][step / length] += stein / length;
        }
      }
    }
    return new CheckResult(
        means,
        k ->
            k % (n + 1) == n
                ? "the centre of coordinate " + k / (n + 1)
                : "the spread of coordinates " + k / (n + 1) + " and " + k % (n + 1));
  }

  /**
   * Geweke's (2004) joint-distribution test. Alternating the update with new data must leave the
   * joint distribution of parameters and data as the prior and the likelihood give it. Each of 200
   * chains starts from that distribution, so slow mixing cannot raise a false alarm.
   *
   * @param fromPrior draws parameters from their prior, which must be proper, and data given them
   * @param newData draws the data again, given the state's parameters
   * @param update an update or a whole scheme
   * @param statistics functions of parameters and data with finite variance, as a new array
   * @param draws how often to apply the update; 20,000 finds most faults
   */
  public static <S> CheckResult jointDistribution(
      Function<RandomGenerator, S> fromPrior,
      Update<S> newData,
      Update<S> update,
      Function<S, double[]> statistics,
      int draws,
      long seed) {
    RandomGenerator random = new RandomStream(seed, Purpose.CHECK, 0);
    int n = statistics.apply(fromPrior.apply(random)).length;
    int length = batchLength(draws);
    double[][] means = new double[n][BATCHES];
    for (int batch = 0; batch < BATCHES; batch++) {
      S state = fromPrior.apply(random);
      double[] difference = new double[n];
      for (int step = 0; step < length; step++) {
        update.apply(state, random);
        Vectors.addScaled(difference, 1.0 / length, statistics.apply(state), n);
        Vectors.addScaled(difference, -1.0 / length, statistics.apply(fromPrior.apply(random)), n);
        newData.apply(state, random);
      }
      for (int i = 0; i < n; i++) {
        means[i][batch] = difference[i];
      }
    }
    return new CheckResult(means, i -> "the mean of statistic " + i);
  }

  private static int batchLength(int draws) {
    if (draws < BATCHES) {
      throw new IllegalArgumentException("A check needs at least " + BATCHES + " draws.");
    }
    return draws / BATCHES;
  }

  private static double derivative(ToDoubleFunction<double[]> f, double[] x, int i, double step) {
    double[] above = x.clone();
    double[] below = x.clone();
    above[i] += step;
    below[i] -= step;
    return (f.applyAsDouble(above) - f.applyAsDouble(below)) / (above[i] - below[i]);
  }
}
