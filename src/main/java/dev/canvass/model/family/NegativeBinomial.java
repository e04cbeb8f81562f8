package dev.canvass.model.family;

import dev.canvass.math.CountVariates;
import dev.canvass.math.Exponential;
import dev.canvass.math.Logarithms;
import dev.canvass.math.Variates;
import dev.canvass.math.Vectors;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * Each unit has the mean m, with log m = eta, and the variance m + m^2 / size. The dispersion is 1
 * / sqrt(size), and has a half-t(2, 1) prior. A total of n units has n times the mean and the size.
 */
public record NegativeBinomial() implements DiscreteFamily {
  private static final Poisson LIMIT = new Poisson();

  /** Up to a constant. */
  public static double logPrior(double dispersion) {
    return -1.5 * Math.log(2 + dispersion * dispersion);
  }

  @Override
  public String name() {
    return "negative-binomial";
  }

  @Override
  public boolean hasDispersion() {
    return true;
  }

  @Override
  public double workingValue(double y, double trials) {
    return LIMIT.workingValue(y, trials);
  }

  @Override
  public double logKernel(double y, double n, double eta, double dispersion) {
    double size = size(dispersion);
    return y * eta - (y + n * size) * Logarithms.ofOnePlus(Math.exp(eta) / size);
  }

  @Override
  public double logConstant(double y, double n, double dispersion) {
    return LIMIT.logConstant(y, n, 0) + Logarithms.ofRisingRatio(n * size(dispersion), y);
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
    double size = size(dispersion);
    double sum = withSum ? Vectors.dot(y, eta, y.length) : 0;
    for (int i = 0; withSum && i < y.length; i++) {
      sum -= (y[i] + n[i] * size) * Logarithms.ofOnePlus(weight[i] / size);
    }
    for (int i = 0; i < y.length; i++) {
      double mean = weight[i];
      double share = size / (size + mean);
      score[i] = (y[i] - n[i] * mean) * share;
      weight[i] = (y[i] / size + n[i]) * mean * share * share;
    }
    return sum;
  }

  @Override
  public double cdf(double y, double n, double eta, double dispersion) {
    double size = size(dispersion);
    return RegularizedBeta.complement(1 / (1 + size * Math.exp(-eta)), y + 1, n * size);
  }

  @Override
  public double[] moments(double n, double etaMean, double etaVariance, double dispersion) {
    double[] moments = LIMIT.moments(n, etaMean, etaVariance, 0);
    moments[1] += (moments[1] - moments[0]) / (n * size(dispersion));
    return moments;
  }

  @Override
  public double variance(double n, double eta, double dispersion) {
    return n * Math.exp(eta) * (1 + Math.exp(eta) / size(dispersion));
  }

  @Override
  public double draw(double n, double eta, double dispersion, RandomGenerator random) {
    double size = size(dispersion);
    return CountVariates.poisson(Math.exp(eta) * Variates.gamma(n * size, random) / size, random);
  }

  /** The part is beta-binomial. At a tiny size both gammas can underflow: one unit takes all. */
  @Override
  public double drawPart(double total, double n, double dispersion, RandomGenerator random) {
    double own = Variates.gamma(size(dispersion), random);
    double all = own + Variates.gamma((n - 1) * size(dispersion), random);
    return all > 0
        ? CountVariates.binomial(total, own / all, random)
        : total * CountVariates.binomial(1, 1 / n, random);
  }

  private static double size(double dispersion) {
    return 1 / (dispersion * dispersion);
  }
}
