package dev.canvass.family;

import dev.canvass.numerics.math.CountVariates;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.Vectors;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** y ~ Poisson(n m), with log m = eta. */
record Poisson() implements AdditiveFamily {
  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public Support support() {
    return Support.COUNTS;
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public Optional<Family> wider() {
    return Optional.of(new NegativeBinomial());
  }

  @Override
  public boolean isConcave() {
    return true;
  }

  @Override
  public double logKernel(double y, Given given) {
    return y * given.predictor() - mean(given);
  }

  @Override
  public double logConstant(double y, Given given) {
    return (given.units() == 1 ? 0 : y * Math.log(given.units())) - Logarithms.ofFactorial(y);
  }

  @Override
  public double differentiate(
      FamilyRows rows, int predictor, double[] score, double[] curvature, boolean withSum) {
    double[] y = rows.values();
    double[] n = rows.units();
    double[] eta = rows.predictors()[0];
    System.arraycopy(eta, 0, curvature, 0, y.length);
    Exponential.apply(curvature, score, y.length);
    for (int i = 0; i < y.length; i++) {
      curvature[i] *= n[i];
      score[i] = y[i] - curvature[i];
    }
    return withSum ? Vectors.dot(y, eta, y.length) - Vectors.sum(curvature, 0, y.length) : 0;
  }

  @Override
  public double cdf(double y, Given given) {
    double mean = mean(given);
    return Double.isInfinite(mean) ? 0 : RegularizedGamma.Q.value(y + 1, mean);
  }

  @Override
  public double mean(Given given) {
    return given.units() * Math.exp(given.predictor());
  }

  @Override
  public double variance(Given given) {
    return mean(given);
  }

  @Override
  public double[] moments(Given given, double predictorVariance) {
    double mean = given.units() * Math.exp(given.predictor() + predictorVariance / 2);
    return new double[] {mean, mean + mean * mean * Math.exp(predictorVariance)};
  }

  @Override
  public double draw(Given given, RandomGenerator random) {
    return CountVariates.poisson(mean(given), random);
  }

  @Override
  public double drawPart(double total, Given given, RandomGenerator random) {
    return CountVariates.binomial(total, 1 / given.units(), random);
  }
}
