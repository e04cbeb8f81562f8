package dev.canvass.examples;

import dev.canvass.family.Family;
import dev.canvass.family.FamilyState;
import dev.canvass.family.Given;
import dev.canvass.family.Link;
import dev.canvass.family.Parameter;
import dev.canvass.family.Support;
import dev.canvass.gibbs.Update;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** Positive amounts with the mean exp(eta) and a constant coefficient of variation. */
public record GammaFamily() implements Family {
  private static final Parameter SHAPE =
      Parameter.of("shape", Support.POSITIVE, "gamma(3, 0.5)", a -> 2 * Math.log(a) - 0.5 * a);

  @Override
  public String name() {
    return "gamma";
  }

  @Override
  public Support support() {
    return Support.POSITIVE;
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(SHAPE);
  }

  @Override
  public double logDensity(double y, Given given) {
    double shape = given.parameter(0);
    double scaled = shape * y / mean(given);
    return shape * Math.log(scaled) - scaled - Math.log(y) - Gamma.logGamma(shape);
  }

  @Override
  public double cdf(double y, Given given) {
    return Gamma.regularizedGammaP(given.parameter(0), given.parameter(0) * y / mean(given));
  }

  @Override
  public double mean(Given given) {
    return Math.exp(given.predictor());
  }

  @Override
  public double variance(Given given) {
    return mean(given) * mean(given) / given.parameter(0);
  }

  @Override
  public double draw(Given given, RandomGenerator random) {
    return PumpModel.gamma(given.parameter(0), given.parameter(0) / mean(given), random);
  }

  @Override
  public boolean isConcave() {
    return true;
  }

  /** A Metropolis step in the log of the shape, whose conditional sd is about sqrt(2 / rows). */
  @Override
  public Update<FamilyState> update() {
    return (state, random) -> {
      double now = state.parameter(0);
      double next = now * Math.exp(3 * random.nextGaussian() / Math.sqrt(state.rows().size()));
      double logRatio =
          state.logLikelihood(0, next)
              - state.logLikelihood(0, now)
              + SHAPE.logPrior(next)
              - SHAPE.logPrior(now)
              + Math.log(next / now);
      if (-random.nextExponential() < logRatio) {
        state.setParameter(0, next);
      }
    };
  }
}
