package dev.canvass.sampler.marginal;

import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.random.RandomGenerator;

/**
 * Split Hamiltonian Monte Carlo (Shahbaba et al. 2014) on the {@link MarginalPosterior}. The motion
 * under the {@link Metric}'s normal is an exact rotation, and the rest of the force gives kicks. A
 * quarter turn forgets the start, so where the posterior is nearly normal one step makes a nearly
 * independent draw. One chain owns it.
 */
public final class MarginalHamiltonian {
  /** A quarter turn and a little, for the refusals and the tails that are longer than normal. */
  private static final double TURN = 1.85;

  /** One trajectory in so many has short steps, which get through where the others are refused. */
  private static final int CAREFUL = 10;

  private static final int CAREFUL_STEPS = 4;

  private final double[] position;
  private final double[] momentum;
  private final double[] scratch;
  private MarginalPosterior current;
  private MarginalPosterior spare;

  /** It takes over two posteriors, and must {@link #moveTo} a point first. */
  public MarginalHamiltonian(MarginalPosterior first, MarginalPosterior second) {
    this.current = first;
    this.spare = second;
    this.position = new double[first.point.length];
    this.momentum = new double[position.length];
    this.scratch = new double[position.length];
  }

  /** At the chain's point. */
  public MarginalPosterior current() {
    return current;
  }

  /** Returns false, and stays where it is, if the posterior cannot be evaluated there. */
  public boolean moveTo(double[] point) {
    boolean valid = spare.moveTo(point) && Double.isFinite(spare.logDensity());
    if (valid) {
      accept();
    }
    return valid;
  }

  /** Moves to a draw from the metric's normal with wider sds, if it can. */
  public void disperse(Metric metric, double width, RandomGenerator random) {
    for (int i = 0; i < position.length; i++) {
      position[i] = width * random.nextGaussian();
    }
    metric.colour(position, scratch);
    moveTo(scratch);
  }

  /**
   * Makes one transition, and returns the log of its acceptance ratio.
   *
   * @param steps the mean number in a trajectory, at least 1
   */
  public double move(Metric metric, double steps, RandomGenerator random) {
    int count = (int) (steps + random.nextDouble());
    count *= random.nextInt(CAREFUL) == 0 ? CAREFUL_STEPS : 1;
    double angle = TURN * (0.85 + 0.3 * random.nextDouble()) / count;
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    // Kicks of this length are exact for a constant residual force.
    double half = sin / (1 + cos);
    for (int i = 0; i < momentum.length; i++) {
      momentum[i] = random.nextGaussian();
    }
    double before = current.logDensity() - kineticEnergy();
    metric.whiten(current.point, position);
    kick(metric, current.force, half);
    for (int step = 1; step <= count; step++) {
      rotate(cos, sin);
      metric.colour(position, scratch);
      if (!spare.moveTo(scratch)) {
        return Double.NEGATIVE_INFINITY;
      }
      kick(metric, spare.force, step < count ? 2 * half : half);
    }
    double logRatio = spare.logDensity() - kineticEnergy() - before;
    if (!Double.isFinite(logRatio)) {
      return Double.NEGATIVE_INFINITY;
    }
    if (Variates.accept(logRatio, random)) {
      accept();
    }
    return logRatio;
  }

  private void accept() {
    MarginalPosterior previous = current;
    current = spare;
    spare = previous;
  }

  private double kineticEnergy() {
    return 0.5 * Vectors.dot(momentum, momentum, momentum.length);
  }

  /** The normal's own force is -w, and the rotation has seen to that. */
  private void kick(Metric metric, double[] force, double length) {
    System.arraycopy(force, 0, scratch, 0, scratch.length);
    metric.whitenForce(scratch);
    Vectors.addScaled(momentum, length, scratch, scratch.length);
    Vectors.addScaled(momentum, length, position, scratch.length);
  }

  private void rotate(double cos, double sin) {
    System.arraycopy(position, 0, scratch, 0, scratch.length);
    Vectors.scale(position, cos, scratch.length);
    Vectors.addScaled(position, sin, momentum, scratch.length);
    Vectors.scale(momentum, cos, scratch.length);
    Vectors.addScaled(momentum, -sin, scratch, scratch.length);
  }
}
