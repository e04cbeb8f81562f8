package dev.canvass.model.family;

import dev.canvass.math.CountVariates;
import dev.canvass.math.Exponential;
import dev.canvass.math.Logarithms;
import dev.canvass.math.Vectors;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** y ~ Poisson(n m), with log m = eta. */
public record Poisson() implements DiscreteFamily {
  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public double workingValue(double y, double trials) {
    return Math.log((y + 0.5) / trials);
  }

  @Override
  public double logKernel(double y, double n, double eta, double dispersion) {
    return y * eta - n * Math.exp(eta);
  }

  @Override
  public double logConstant(double y, double n, double dispersion) {
    return y * Math.log(n) - Logarithms.ofGamma(y + 1);
  }

  @Override
  public double differentiate(
      double[] y,
      double[] n,
      double[] eta,
      double dispersion,
      double[] score,
      double[] weight,
      boolean withSum) {
    System.arraycopy(eta, 0, weight, 0, y.length);
    Exponential.apply(weight, score, y.length);
    for (int i = 0; i < y.length; i++) {
      weight[i] *= n[i];
      score[i] = y[i] - weight[i];
    }
    return withSum ? Vectors.dot(y, eta, y.length) - Vectors.sum(weight, 0, y.length) : 0;
  }

  @Override
  public double cdf(double y, double n, double eta, double dispersion) {
    double mean = n * Math.exp(eta);
    return Double.isInfinite(mean) ? 0 : RegularizedGamma.Q.value(y + 1, mean);
  }

  @Override
  public double[] moments(double n, double etaMean, double etaVariance, double dispersion) {
    double mean = n * Math.exp(etaMean + etaVariance / 2);
    return new double[] {mean, mean + mean * mean * Math.exp(etaVariance)};
  }

  @Override
  public double variance(double n, double eta, double dispersion) {
    return n * Math.exp(eta);
  }

  @Override
  public double draw(double n, double eta, double dispersion, RandomGenerator random) {
    return CountVariates.poisson(n * Math.exp(eta), random);
  }

  @Override
  public double drawPart(double total, double n, double dispersion, RandomGenerator random) {
    return CountVariates.binomial(total, 1 / n, random);
  }
}
