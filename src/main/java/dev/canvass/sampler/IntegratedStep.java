package dev.canvass.sampler;

import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.proposal.TunedProposal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Metropolis steps of all hyperparameters of the effects, with those and the coefficients
 * integrated out (after Knorr-Held and Rue 2002). Structured terms compete for the same variation,
 * and the effects pin down each one's share, so steps given the effects move it slowly.
 *
 * <p>The density is the {@link GaussianBlock#logIntegral block's integral} times what the
 * components' {@link Coordinates} add. The coefficients and effects follow: afresh in a Gaussian
 * model, and otherwise as a {@link StandardisedBlock}.
 */
final class IntegratedStep {
  /** Some of one chain's hyperparameters, as a stretch of the point that the step moves. */
  interface Coordinates {
    /** The typical size of each. */
    double[] scales();

    /** Writes the chain's values to the point. */
    void locate(double[] point, int start);

    /** Gives the chain the point's values, or returns false if they are not allowed. */
    boolean moveTo(double[] point, int start);

    /** The log of their prior, with the part of the effects' prior that the block leaves out. */
    double logPrior();
  }

  /** That of every step which integrates the effects out. */
  static final String NAME = "integrated";

  static final Function<ChainState, IntegratedStep> OF_CHAIN = IntegratedStep::new;

  private static final int STEPS = 2;

  final TunedProposal proposal;

  private final ChainState state;
  private final List<Coordinates> parts;

  /** Where each part starts in a point, and then the point's length. */
  private final int[] starts;

  private final StandardisedBlock values;
  private final double[] point;
  private final double[] candidate;

  private IntegratedStep(ChainState state) {
    this.state = state;
    this.parts =
        Components.ALL.stream()
            .flatMap(component -> component.coordinates(state).stream())
            .toList();
    this.starts = new int[parts.size() + 1];
    for (int i = 0; i < parts.size(); i++) {
      starts[i + 1] = starts[i] + parts.get(i).scales().length;
    }
    this.values = state.own(StandardisedBlock.OF_CHAIN);
    this.proposal =
        new TunedProposal(
            parts.stream().flatMapToDouble(part -> Arrays.stream(part.scales())).toArray());
    this.point = new double[proposal.dimension()];
    this.candidate = point.clone();
  }

  static void plan(Plan plan) {
    plan.step(Plan.Stage.INTEGRATED, NAME, (state, random) -> state.own(OF_CHAIN).apply(random));
    plan.pilot((state, sweep, random) -> state.own(OF_CHAIN).tune(sweep));
  }

  private void tune(Runnable sweep) {
    proposal.tune(
        end -> {
          sweep.run();
          locate(end);
        });
  }

  private void apply(RandomGenerator random) {
    boolean gaussian = state.layout().isGaussian();
    double current = logPrior() + state.block.logIntegral() + state.families.remainder();
    if (!gaussian) {
      values.hold(random);
    }
    locate(point);
    boolean isAtPoint = true;
    for (int step = 0; step < STEPS; step++) {
      double logRatio = proposal.draw(point, candidate, random);
      double proposed = moveTo(candidate) ? logDensity(gaussian) : Double.NaN;
      isAtPoint = Variates.accept(logRatio + proposed - current, random);
      proposal.learn(isAtPoint);
      if (isAtPoint) {
        current = proposed;
        System.arraycopy(candidate, 0, point, 0, point.length);
        if (gaussian) {
          values.draw(random);
          values.propose();
        }
        values.accept();
      }
    }
    if (!isAtPoint) {
      moveTo(point);
    }
  }

  private void locate(double[] coordinates) {
    for (int i = 0; i < parts.size(); i++) {
      parts.get(i).locate(coordinates, starts[i]);
    }
  }

  private boolean moveTo(double[] coordinates) {
    boolean allowed = true;
    for (int i = 0; allowed && i < parts.size(); i++) {
      allowed = parts.get(i).moveTo(coordinates, starts[i]);
    }
    return allowed;
  }

  /** It is NaN where rounding makes the effects' precision singular. */
  private double logDensity(boolean gaussian) {
    double log;
    try {
      log = logPrior() + state.block.logIntegral();
    } catch (InputException singular) {
      return Double.NaN;
    }
    return gaussian ? log : log + values.propose();
  }

  private double logPrior() {
    double log = 0;
    for (int i = 0; i < parts.size(); i++) {
      log += parts.get(i).logPrior();
    }
    return log;
  }
}
