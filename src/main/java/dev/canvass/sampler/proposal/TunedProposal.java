package dev.canvass.sampler.proposal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A Metropolis proposal that one chain's pilot run fits to the posterior, and that is then fixed.
 * It is an independent draw from a {@link TailoredProposal}, or a random walk in the same shape.
 * Walks get the share of the steps that the independent draws' failures leave them.
 */
public final class TunedProposal {
  private static final int[] WINDOWS = {30, 50, 100, 200};

  /** Long tails, since a variance that the data hardly show has one. */
  private static final double DEGREES = 4;

  private static final double WALKS_ACCEPTED = 0.3;
  private static final double GAIN = 0.3;

  /** Independent draws that are accepted this often need no walks. */
  private static final double ENOUGH = 0.2;

  private final double[] scratch;
  private TailoredProposal shape;
  private double stride = 0.1;
  private double shareOfWalks = 1;
  private boolean tuning;
  private boolean walked;
  private int tried;
  private int accepted;

  /** Until it is tuned, it walks by a share of these scales. */
  public TunedProposal(double[] scales) {
    int n = scales.length;
    double[] root = new double[n * n];
    Arrays.setAll(root, i -> i / n == i % n ? scales[i / n] : 0);
    this.shape = new TailoredProposal(scales, root, DEGREES);
    this.scratch = new double[n];
  }

  public int dimension() {
    return scratch.length;
  }

  /**
   * Runs the pilot.
   *
   * @param sweep makes one, and writes where it ends
   */
  public void tune(Consumer<double[]> sweep) {
    tuning = true;
    for (int window : WINDOWS) {
      tried = 0;
      accepted = 0;
      double[][] points = new double[window][dimension()];
      Arrays.stream(points).forEach(sweep);
      double[] weights = new double[window];
      Arrays.fill(weights, 1.0 / window);
      TailoredProposal.fit(points, weights, DEGREES).ifPresent(fitted -> use(fitted, 0.5));
    }
    tuning = false;
    shareOfWalks = Math.max(0, 1 - accepted / (ENOUGH * Math.max(tried, 1)));
  }

  public void use(TailoredProposal fitted, double walks) {
    shape = fitted;
    stride = 2 / Math.sqrt(dimension());
    shareOfWalks = walks;
  }

  /** Writes a candidate, and returns the log of the return's density over the proposal's. */
  public double draw(double[] point, double[] candidate, RandomGenerator random) {
    walked = random.nextDouble() < shareOfWalks;
    if (!walked) {
      System.arraycopy(point, 0, scratch, 0, point.length);
      return shape.logDensity(scratch) - shape.draw(random, candidate);
    }
    for (int i = 0; i < candidate.length; i++) {
      candidate[i] = stride * random.nextGaussian();
    }
    Dense.multiplyLower(shape.root(), candidate, candidate.length);
    Vectors.addScaled(candidate, 1, point, candidate.length);
    return 0;
  }

  /** Hears the last candidate's fate, which matters only in the pilot. */
  public void learn(boolean wasAccepted) {
    if (tuning && walked) {
      stride *= Math.exp(GAIN * ((wasAccepted ? 1 : 0) - WALKS_ACCEPTED));
    } else if (tuning) {
      tried++;
      accepted += wasAccepted ? 1 : 0;
    }
  }
}
