package dev.canvass.sampler.likelihood;

import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.products.CrossProducts;
import java.util.random.RandomGenerator;

/**
 * The coefficients and effects given the rest, by split Hamiltonian Monte Carlo (Shahbaba et al.
 * 2014). Their density is the Gaussian block's, under the {@link NormalApproximation}, times
 * exp(remainder). With the block's precision as the mass, motion under the Gaussian part is a
 * rotation about its mean, and a quarter turn makes an independent draw. The remainder's gradient
 * kicks the velocity between the parts of that turn, and a Metropolis decision makes it exact.
 */
public final class SplitHamiltonian {
  private static final double QUARTER_TURN = Math.PI / 2;

  /** Some paths take finer steps, which get through where the approximation is poor. */
  private static final double SHARE_REFINED = 0.1;

  private static final int REFINEMENT = 3;

  private final FamilyEquations equations;
  private final BlockVector mean;
  private final BlockVector position;
  private final BlockVector velocity;
  private final BlockVector force;
  private final BlockVector acceleration;
  private final BlockVector spare;

  /** The mean number in a path, from 1. */
  double steps = 2;

  /** The probability with which the last path was accepted. */
  double acceptance;

  public SplitHamiltonian(FamilyEquations equations, CrossProducts products) {
    this.equations = equations;
    this.mean = new BlockVector(products);
    this.position = new BlockVector(products);
    this.velocity = new BlockVector(products);
    this.force = new BlockVector(products);
    this.acceleration = new BlockVector(products);
    this.spare = new BlockVector(products);
  }

  public void move(RandomGenerator random) {
    int count = (int) (steps + random.nextDouble());
    count *= random.nextDouble() < SHARE_REFINED ? REFINEMENT : 1;
    double angle = QUARTER_TURN * (0.8 + 0.4 * random.nextDouble()) / count;
    // In place of angle / 2, the tangent makes a constant force's path exact.
    double halfKick = Math.tan(angle / 2);
    equations.block.integrateEffects();
    equations.block.mean(mean);
    velocity.setNoise(random);
    equations.block.colour(velocity);
    position.set(equations.read());
    equations.evaluate();
    double logRatio = -equations.remainder(false);
    setForce(false);
    logRatio -= kick(halfKick);
    for (int step = 1; step <= count; step++) {
      rotate(angle);
      for (CellLikelihood cells : equations.likelihoods) {
        cells.predict(position, cells.proposed.eta);
        cells.differentiate(cells.proposed, step == count);
      }
      setForce(true);
      logRatio -= kick(step == count ? halfKick : 2 * halfKick);
    }
    logRatio += equations.remainder(true);
    acceptance = Double.isFinite(logRatio) ? Math.exp(Math.min(logRatio, 0)) : 0;
    if (random.nextDouble() < acceptance) {
      equations.accept(position);
    }
    equations.markCurrent();
  }

  /** It keeps the sum of the Gaussian part's energy and the kinetic one. */
  private void rotate(double angle) {
    double cosine = Math.cos(angle);
    double sine = Math.sin(angle);
    position.addScaled(-1, mean);
    spare.set(position);
    position.scale(cosine);
    position.addScaled(sine, velocity);
    position.addScaled(1, mean);
    velocity.scale(cosine);
    velocity.addScaled(-sine, spare);
  }

  /** Returns the gain in kinetic energy, which is the work of the force. */
  private double kick(double time) {
    double work = time * (force.dot(velocity) + 0.5 * time * force.dot(acceleration));
    velocity.addScaled(time, acceleration);
    return work;
  }

  private void setForce(boolean proposed) {
    force.clear();
    for (int i = 0; i < equations.likelihoods.length; i++) {
      equations.approximations[i].addForce(point(i, proposed), force);
    }
    acceleration.set(force);
    equations.block.solve(acceleration);
  }

  private CellLikelihood.Point point(int i, boolean proposed) {
    return proposed ? equations.likelihoods[i].proposed : equations.likelihoods[i].current;
  }
}
