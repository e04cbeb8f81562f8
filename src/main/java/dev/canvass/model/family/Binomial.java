package dev.canvass.model.family;

import dev.canvass.math.CountVariates;
import dev.canvass.math.Exponential;
import dev.canvass.math.Hermite;
import dev.canvass.math.Logarithms;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** y ~ binomial(n, p), with logit p = eta. */
public record Binomial() implements DiscreteFamily {
  /** An eta that leaves a failure no chance to speak of, and whose odds cannot overflow. */
  private static final double CERTAIN = 300;

  private static final class Rule {
    static final Hermite NARROW = Hermite.of(9);
    static final Hermite WIDE = Hermite.of(61);
  }

  @Override
  public String name() {
    return "binomial";
  }

  @Override
  public double most(double n) {
    return n;
  }

  @Override
  public double workingValue(double y, double trials) {
    return Math.log((y + 0.5) / (trials - y + 0.5));
  }

  @Override
  public double logKernel(double y, double n, double eta, double dispersion) {
    return (eta > 0 ? y - n : y) * eta - n * Math.log(1 + Math.exp(-Math.abs(eta)));
  }

  @Override
  public double logConstant(double y, double n, double dispersion) {
    return y == 0 || y == n
        ? 0
        : Logarithms.ofGamma(n + 1) - Logarithms.ofGamma(y + 1) - Logarithms.ofGamma(n - y + 1);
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
    for (int i = 0; i < y.length; i++) {
      weight[i] = Math.min(eta[i], CERTAIN);
    }
    Exponential.apply(weight, score, y.length);
    double sum = withSum ? sumOfKernels(y, n, eta, weight) : 0;
    // Short loops, because the JIT does not vectorise long ones.
    for (int i = 0; i < y.length; i++) {
      score[i] = 1 / (1 + weight[i]);
    }
    for (int i = 0; i < y.length; i++) {
      weight[i] *= n[i] * score[i] * score[i];
    }
    for (int i = 0; i < y.length; i++) {
      score[i] = y[i] - n[i] + n[i] * score[i];
    }
    return sum;
  }

  @Override
  public double cdf(double y, double n, double eta, double dispersion) {
    return RegularizedBeta.complement(probability(eta), y + 1, n - y);
  }

  @Override
  public double[] moments(double n, double etaMean, double etaVariance, double dispersion) {
    double first = 0;
    double second = 0;
    if (etaVariance == 0) {
      first = probability(etaMean);
      second = first * first;
    } else {
      Hermite rule = etaVariance < 1 ? Rule.NARROW : Rule.WIDE;
      for (int i = 0; i < rule.nodes().length; i++) {
        double p = probability(etaMean + Math.sqrt(etaVariance) * rule.nodes()[i]);
        first += rule.weights()[i] * p;
        second += rule.weights()[i] * p * p;
      }
    }
    return new double[] {n * first, n * first + n * (n - 1) * second};
  }

  @Override
  public double variance(double n, double eta, double dispersion) {
    return n * probability(eta) * probability(-eta);
  }

  @Override
  public double draw(double n, double eta, double dispersion, RandomGenerator random) {
    return CountVariates.binomial(n, probability(eta), random);
  }

  @Override
  public double drawPart(double total, double n, double dispersion, RandomGenerator random) {
    return CountVariates.binomial(1, total / n, random);
  }

  private static double probability(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  /** Neighbours with the same n share one logarithm. */
  private static double sumOfKernels(double[] y, double[] n, double[] eta, double[] odds) {
    double sum = 0;
    double product = 1;
    for (int i = 0; i < y.length; i++) {
      sum += y[i] * Math.min(eta[i], CERTAIN);
      product *= 1 + odds[i];
      if (i + 1 == y.length || n[i + 1] != n[i] || product > 1e100) {
        sum -= n[i] * Math.log(product);
        product = 1;
      }
    }
    return sum;
  }
}
