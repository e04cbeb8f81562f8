package dev.canvass;

import dev.canvass.family.Family;
import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Checks;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Tests that the survey model's sweep is exact under a family, and with that family's own update.
 */
public final class FamilyCheck {
  private FamilyCheck() {}

  /**
   * Runs {@link Checks#jointDistribution} on the whole sweep of a small model, which has a slope
   * and a random intercept in each predictor. It fails where the family's density, its simulation,
   * its priors and its update do not agree.
   *
   * @param fromPrior draws the family's parameters from their priors, which must be proper
   * @param draws how many sweeps to make; 20,000 finds most faults
   */
  public static CheckResult jointDistribution(
      Family family, Function<RandomGenerator, double[]> fromPrior, int draws, long seed) {
    SmallModel model = new SmallModel(family, fromPrior);
    return Checks.jointDistribution(
        model::fromPrior, model::drawValues, model::sweep, model::statistics, draws, seed);
  }
}
