package dev.canvass.family;

import dev.canvass.numerics.math.Unbounded;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** A family's own parameter, such as a shape, with its prior. It is immutable. */
public final class Parameter {
  private final String name;
  private final Support range;
  private final DoubleUnaryOperator logPrior;
  private final String prior;
  private final String meaning;
  private final String dimension;

  Parameter(
      String name,
      Support range,
      DoubleUnaryOperator logPrior,
      String prior,
      String meaning,
      String dimension) {
    if (!name.matches("[A-Za-z][A-Za-z0-9_]*") || range.whole()) {
      throw new IllegalArgumentException(
          "The parameter \"%s\" needs a continuous range, and a name of ASCII letters, digits and underscores."
              .formatted(name));
    }
    this.name = name;
    this.range = range;
    this.logPrior = logPrior;
    this.prior = prior;
    this.meaning = meaning;
    this.dimension = dimension;
  }

  /**
   * A parameter that ranges over an open interval.
   *
   * @param name that of its rows in parameters.csv and of its array in chains.h5
   * @param prior the prior in words, for the report
   * @param logPrior the log of the prior's density, up to a constant
   */
  public static Parameter of(
      String name, Support range, String prior, DoubleUnaryOperator logPrior) {
    return new Parameter(name, range, logPrior, prior, "", name + "_response");
  }

  /** With a sentence that explains it in the report. */
  public Parameter meaning(String sentence) {
    return new Parameter(name, range, logPrior, prior, sentence, dimension);
  }

  public String name() {
    return name;
  }

  public Support range() {
    return range;
  }

  public double logPrior(double value) {
    return logPrior.applyAsDouble(value);
  }

  public String prior() {
    return prior;
  }

  /** The sentence that explains it, or an empty one. */
  public String meaning() {
    return meaning;
  }

  /** The dimension of its array in chains.h5, which runs over the responses that have it. */
  public String dimension() {
    return dimension;
  }

  /**
   * A random first value, from which a chain may search for a better one. If positive, it lies
   * between 0.2 and 1.6.
   */
  public double start(RandomGenerator random) {
    return unbounded().toInterval(2 * random.nextDouble() - 1.5);
  }

  Unbounded unbounded() {
    return new Unbounded(range.lower(), range.upper());
  }
}
