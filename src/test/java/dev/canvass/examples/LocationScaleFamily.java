package dev.canvass.examples;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.family.Link;
import dev.canvass.family.Support;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;

/** A normal response whose log sd is a second predictor. */
public record LocationScaleFamily() implements Family {
  @Override
  public String name() {
    return "location-scale";
  }

  @Override
  public Support support() {
    return Support.REALS;
  }

  @Override
  public Link link() {
    return Link.IDENTITY;
  }

  @Override
  public List<String> furtherPredictors() {
    return List.of("log_sd");
  }

  @Override
  public double logDensity(double y, Given given) {
    return -0.5 * (Math.pow(y - mean(given), 2) / variance(given) + Math.log(2 * Math.PI))
        - given.furtherPredictor(0);
  }

  @Override
  public double cdf(double y, Given given) {
    return 0.5 * Erf.erfc((mean(given) - y) / Math.sqrt(2 * variance(given)));
  }

  @Override
  public double mean(Given given) {
    return given.predictor();
  }

  @Override
  public double variance(Given given) {
    return Math.exp(2 * given.furtherPredictor(0));
  }

  @Override
  public double draw(Given given, RandomGenerator random) {
    return mean(given) + Math.exp(given.furtherPredictor(0)) * random.nextGaussian();
  }
}
