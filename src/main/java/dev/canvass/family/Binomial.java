package dev.canvass.family;

import dev.canvass.numerics.math.CountVariates;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Hermite;
import dev.canvass.numerics.math.Logarithms;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** y ~ binomial(n, p), with logit p = eta. An area's effective y and n need not be whole. */
record Binomial() implements AdditiveFamily {
  /** An eta that leaves a failure no chance to speak of, and whose odds cannot overflow. */
  private static final double CERTAIN = 300;

  @Override
  public String name() {
    return "binomial";
  }

  @Override
  public Support support() {
    return Support.YES_OR_NO;
  }

  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public boolean isConcave() {
    return true;
  }

  @Override
  public double logKernel(double y, Given given) {
    double n = given.units();
    double eta = given.predictor();
    return (eta > 0 ? y - n : y) * eta - n * Math.log(1 + Math.exp(-Math.abs(eta)));
  }

  @Override
  public double logConstant(double y, Given given) {
    double n = given.units();
    return y == 0 || y == n
        ? 0
        : Logarithms.ofFactorial(n) - Logarithms.ofFactorial(y) - Logarithms.ofFactorial(n - y);
  }

  @Override
  public double differentiate(
      FamilyRows rows, int predictor, double[] score, double[] curvature, boolean withSum) {
    double[] y = rows.values();
    double[] n = rows.units();
    double[] eta = rows.predictors()[0];
    for (int i = 0; i < y.length; i++) {
      curvature[i] = Math.min(eta[i], CERTAIN);
    }
    Exponential.apply(curvature, score, y.length);
    double sum = withSum ? sumOfKernels(y, n, eta, curvature) : 0;
    // Short loops, because the JIT does not vectorise long ones.
    for (int i = 0; i < y.length; i++) {
      score[i] = 1 / (1 + curvature[i]);
    }
    for (int i = 0; i < y.length; i++) {
      curvature[i] *= n[i] * score[i] * score[i];
    }
    for (int i = 0; i < y.length; i++) {
      score[i] = y[i] - n[i] + n[i] * score[i];
    }
    return sum;
  }

  @Override
  public double cdf(double y, Given given) {
    return RegularizedBeta.complement(probability(given.predictor()), y + 1, given.units() - y);
  }

  @Override
  public double mean(Given given) {
    return given.units() * probability(given.predictor());
  }

  @Override
  public double variance(Given given) {
    return mean(given) * probability(-given.predictor());
  }

  @Override
  public double[] moments(Given given, double predictorVariance) {
    Hermite rule = Hermite.forVariance(predictorVariance);
    double first = 0;
    double second = 0;
    for (int i = 0; i < rule.nodes().length; i++) {
      double p = probability(given.predictor() + Math.sqrt(predictorVariance) * rule.nodes()[i]);
      first += rule.weights()[i] * p;
      second += rule.weights()[i] * p * p;
    }
    double n = given.units();
    return new double[] {n * first, n * first + n * (n - 1) * second};
  }

  @Override
  public double draw(Given given, RandomGenerator random) {
    double whole = Math.floor(given.units());
    double p = probability(given.predictor());
    double rest = given.units() - whole;
    return CountVariates.binomial(whole, p, random)
        + (rest > 0 && random.nextDouble() < p ? rest : 0);
  }

  @Override
  public double drawPart(double total, Given given, RandomGenerator random) {
    return CountVariates.binomial(1, total / given.units(), random);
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
