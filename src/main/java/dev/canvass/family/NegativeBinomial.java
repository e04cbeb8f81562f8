package dev.canvass.family;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.CountVariates;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.jspecify.annotations.Nullable;

/**
 * Each unit has the mean m, with log m = eta, and the variance m + m^2 / size. The dispersion is 1
 * / sqrt(size), and has a half-t(2, 1) prior. A total of n units has n times the mean and the size.
 */
record NegativeBinomial() implements AdditiveFamily {
  private static final Poisson LIMIT = new Poisson();

  private static final Parameter DISPERSION =
      new Parameter(
          "dispersion",
          Support.POSITIVE,
          dispersion -> -1.5 * Math.log(2 + dispersion * dispersion),
          "half-t with 2 degrees of freedom and the scale 1",
          "A count with the mean m has the variance m + (dispersion m)^2.",
          "dispersed");

  @Override
  public String name() {
    return "negative-binomial";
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
  public List<Parameter> parameters() {
    return List.of(DISPERSION);
  }

  @Override
  public Update<FamilyState> update() {
    return new ReflectedSlice();
  }

  @Override
  public boolean isConcave() {
    return true;
  }

  @Override
  public double logKernel(double y, Given given) {
    double size = size(given.parameters());
    double eta = given.predictor();
    return y * eta - (y + given.units() * size) * Logarithms.ofOnePlus(Math.exp(eta) / size);
  }

  @Override
  public double logConstant(double y, Given given) {
    return LIMIT.logConstant(y, given)
        + Logarithms.ofRisingRatio(given.units() * size(given.parameters()), y);
  }

  @Override
  public double differentiate(
      FamilyRows rows, int predictor, double[] score, double[] curvature, boolean withSum) {
    double[] y = rows.values();
    double[] n = rows.units();
    double[] eta = rows.predictors()[0];
    System.arraycopy(eta, 0, curvature, 0, y.length);
    Exponential.apply(curvature, score, y.length);
    double size = size(rows.parameters());
    double sum = withSum ? Vectors.dot(y, eta, y.length) : 0;
    for (int i = 0; withSum && i < y.length; i++) {
      sum -= (y[i] + n[i] * size) * Logarithms.ofOnePlus(curvature[i] / size);
    }
    for (int i = 0; i < y.length; i++) {
      double mean = curvature[i];
      double share = size / (size + mean);
      score[i] = (y[i] - n[i] * mean) * share;
      curvature[i] = (y[i] / size + n[i]) * mean * share * share;
    }
    return sum;
  }

  @Override
  public double cdf(double y, Given given) {
    double size = size(given.parameters());
    return RegularizedBeta.complement(
        1 / (1 + size * Math.exp(-given.predictor())), y + 1, given.units() * size);
  }

  @Override
  public double mean(Given given) {
    return LIMIT.mean(given);
  }

  @Override
  public double variance(Given given) {
    return mean(given) * (1 + Math.exp(given.predictor()) / size(given.parameters()));
  }

  @Override
  public double[] moments(Given given, double predictorVariance) {
    double[] moments = LIMIT.moments(given, predictorVariance);
    moments[1] += (moments[1] - moments[0]) / (given.units() * size(given.parameters()));
    return moments;
  }

  @Override
  public double draw(Given given, RandomGenerator random) {
    double size = size(given.parameters());
    return CountVariates.poisson(
        Math.exp(given.predictor()) * Variates.gamma(given.units() * size, random) / size, random);
  }

  /** The part is beta-binomial. At a tiny size both gammas can underflow: one unit takes all. */
  @Override
  public double drawPart(double total, Given given, RandomGenerator random) {
    double n = given.units();
    double own = Variates.gamma(size(given.parameters()), random);
    double all = own + Variates.gamma((n - 1) * size(given.parameters()), random);
    return all > 0
        ? CountVariates.binomial(total, own / all, random)
        : total * CountVariates.binomial(1, 1 / n, random);
  }

  private static double size(double[] parameters) {
    return 1 / (parameters[0] * parameters[0]);
  }

  /**
   * A slice step on the dispersion's own scale, reflected at 0, since its log has a long tail where
   * the counts are nearly Poisson.
   */
  private static final class ReflectedSlice implements Update<FamilyState> {
    private final DoubleUnaryOperator logDensity = this::logDensity;
    private @Nullable FamilyState state;

    @Override
    public void apply(FamilyState state, RandomGenerator random) {
      this.state = state;
      FamilyRows rows = state.rows();
      double meanCount =
          Vectors.sum(rows.values(), 0, rows.size()) / Vectors.sum(rows.units(), 0, rows.size());
      double change = Slice.move(logDensity, 1 + 1 / Math.sqrt(meanCount + 0.1), random);
      state.setParameter(0, Math.abs(state.parameter(0) + change));
    }

    private double logDensity(double change) {
      FamilyState now = Objects.requireNonNull(state);
      double dispersion = Math.abs(now.parameter(0) + change);
      return DISPERSION.logPrior(dispersion) + now.logLikelihood(0, dispersion);
    }
  }
}
