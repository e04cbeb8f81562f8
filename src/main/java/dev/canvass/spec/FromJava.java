package dev.canvass.spec;

import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.prior.Covariance;
import dev.canvass.prior.CovariancePrior;
import java.util.random.RandomGenerator;

/**
 * What stands in a stored specification for code that a user gave from Java. Such code cannot be
 * stored, so only its description is known, and running it is refused.
 */
final class FromJava {
  private FromJava() {}

  record StoredPrior(String description) implements CovariancePrior {
    @Override
    public double logDensity(Covariance covariance) {
      throw notStored("A prior");
    }

    @Override
    public String toString() {
      return description;
    }
  }

  record StoredUpdate<S>() implements Update<S> {
    @Override
    public void apply(S state, RandomGenerator random) {
      throw notStored("An update");
    }
  }

  static Indicator statistic(String name) {
    return new Indicator.Custom(
        name,
        units -> {
          throw notStored("The statistic \"" + name + "\"");
        });
  }

  private static InputException notStored(String subject) {
    return new InputException(
        subject + " was given from Java, and its code is not stored. Run that program again.");
  }
}
