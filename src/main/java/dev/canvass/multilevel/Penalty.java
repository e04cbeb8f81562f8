package dev.canvass.multilevel;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Minus twice the log density of a {@link Prior}, up to a constant. With Sigma = sigma^2 T' Gamma T
 * on the data's scale, standard deviations s and correlations r, each term adds
 *
 * <pre>
 * -(nu - d - 1) log |Sigma| + tr(Sigma) / scale + sum (4 s / s* - 2 log s) + sum (r - r*)^2 / tau^2
 * </pre>
 */
final class Penalty {
  static final Penalty NONE = new Penalty();

  private record RandomCoefficient(int term, int index) {}

  private record Deviation(RandomCoefficient of, double plausible) {}

  private record CorrelationPenalty(int term, int i, int j, double mean, double sd) {}

  /** A term's T and its nu - d - 1. */
  private record Wishart(double[][] weights, double power) {}

  private final List<Wishart> terms = new ArrayList<>();
  private final List<Deviation> deviations = new ArrayList<>();
  private final List<CorrelationPenalty> correlations = new ArrayList<>();
  private final double rate;

  private Penalty() {
    rate = 0;
  }

  Penalty(Prior prior, WorkingBasis basis) {
    rate = 1 / prior.scale();
    Map<String, RandomCoefficient> named = new LinkedHashMap<>();
    for (RandomDesign term : basis.training().random()) {
      int d = term.dimension();
      double nu = prior.degreesOfFreedom().orElse(d + 2);
      Prior.require(
          nu > d + 1 && Double.isFinite(nu),
          "The Wishart's number of degrees of freedom",
          nu,
          "above %d, which keeps the covariance of \"%s\" positive definite"
              .formatted(d + 1, term.name()));
      for (int i = 0; i < d; i++) {
        named.put(term.label(i), new RandomCoefficient(terms.size(), i));
      }
      terms.add(new Wishart(basis.randomWeights(terms.size()), nu - d - 1));
    }
    prior.deviations().forEach((name, sd) -> deviations.add(new Deviation(find(name, named), sd)));
    for (Prior.Correlation given : prior.correlations()) {
      RandomCoefficient first = find(given.first(), named);
      RandomCoefficient second = find(given.second(), named);
      if (first.term() != second.term() || first.equals(second)) {
        throw new InputException(
            "The model has no correlation of \"%s\" and \"%s\". Name two coefficients of one term."
                .formatted(given.first(), given.second()));
      }
      correlations.add(
          new CorrelationPenalty(
              first.term(), first.index(), second.index(), given.mean(), given.sd()));
    }
  }

  boolean isNone() {
    return terms.isEmpty();
  }

  /** nu - d - 1: the prior grows as this power of a standard deviation. */
  double power(int term) {
    return terms.get(term).power();
  }

  /** Whether the prior itself holds back some variance of a term. */
  boolean bounds(int term) {
    return rate > 0 || deviations.stream().anyMatch(each -> each.of().term() == term);
  }

  /** The power of sigma at which the prior grows when all variances grow together. */
  double totalPower() {
    return deviations.size()
        + terms.stream().mapToDouble(term -> term.power() * term.weights().length).sum();
  }

  /** The sigma^2 that minimises df log sigma^2 + squares / sigma^2 + the penalty. */
  double bestVariance(VarianceParameters parameters, double squares, int degreesOfFreedom) {
    double quadratic = degreesOfFreedom - totalPower();
    if (rate == 0 && deviations.isEmpty()) {
      return squares / quadratic;
    }
    double[][][] sigmas = sigmas(parameters, 1);
    double cubic =
        deviations.stream().mapToDouble(d -> 2 * sd(sigmas, d.of()) / d.plausible()).sum();
    double quartic = rate * Arrays.stream(sigmas).mapToDouble(Penalty::trace).sum();
    // The stationary equation is convex in sigma, so Newton's steps fall to its root from above.
    double sigma = Math.sqrt(squares / quadratic);
    while (true) {
      double excess = sigma * sigma * (quadratic + sigma * (cubic + sigma * quartic)) - squares;
      double next =
          sigma - excess / (sigma * (2 * quadratic + sigma * (3 * cubic + 4 * sigma * quartic)));
      if (!(next < sigma)) {
        return sigma * sigma;
      }
      sigma = next;
    }
  }

  double value(VarianceParameters parameters, double variance) {
    double[][][] sigmas = sigmas(parameters, variance);
    double sum = 0;
    for (int term = 0; term < sigmas.length; term++) {
      for (double length : PrincipalAxes.of(parameters.factors()[term]).lengths()) {
        sum -= power(term) * Math.log(variance * length * length);
      }
      sum += rate * trace(sigmas[term]);
    }
    for (Deviation deviation : deviations) {
      double ratio = sd(sigmas, deviation.of()) / deviation.plausible();
      sum += 4 * ratio - 2 * Math.log(ratio);
    }
    for (CorrelationPenalty each : correlations) {
      double[][] sigma = sigmas[each.term()];
      double r =
          sigma[each.i()][each.j()]
              / Math.sqrt(sigma[each.i()][each.i()] * sigma[each.j()][each.j()]);
      sum += Math.pow((r - each.mean()) / each.sd(), 2);
    }
    return sum;
  }

  /** Adds the derivative with respect to each Gamma. */
  void addDerivatives(VarianceParameters parameters, double variance, double[][][] derivatives) {
    double[][][] sigmas = sigmas(parameters, variance);
    double[][][] slopes = new double[sigmas.length][][];
    Arrays.setAll(slopes, term -> Matrices.diagonal(sigmas[term].length, rate));
    for (Deviation deviation : deviations) {
      RandomCoefficient of = deviation.of();
      double sd = sd(sigmas, of);
      slopes[of.term()][of.index()][of.index()] += (2 / deviation.plausible() - 1 / sd) / sd;
    }
    for (CorrelationPenalty each : correlations) {
      double[][] sigma = sigmas[each.term()];
      double[][] slope = slopes[each.term()];
      int i = each.i();
      int j = each.j();
      double product = Math.sqrt(sigma[i][i] * sigma[j][j]);
      double r = sigma[i][j] / product;
      double pull = (r - each.mean()) / (each.sd() * each.sd());
      slope[i][j] += pull / product;
      slope[j][i] += pull / product;
      slope[i][i] -= pull * r / sigma[i][i];
      slope[j][j] -= pull * r / sigma[j][j];
    }
    for (int term = 0; term < sigmas.length; term++) {
      PrincipalAxes axes = PrincipalAxes.of(parameters.factors()[term]);
      double[][] root = axes.factor(axis -> 1 / axes.lengths()[axis]);
      double[][] back = Vectors.transpose(terms.get(term).weights());
      derivatives[term] =
          Matrices.sum(
              Matrices.sum(derivatives[term], variance, Matrices.congruence(back, slopes[term])),
              -power(term),
              Matrices.outer(root, root));
    }
  }

  private double[][][] sigmas(VarianceParameters parameters, double variance) {
    double[][][] sigmas = new double[terms.size()][][];
    Arrays.setAll(
        sigmas,
        t ->
            Matrices.scaled(
                variance, Matrices.congruence(terms.get(t).weights(), parameters.gamma(t))));
    return sigmas;
  }

  private static double sd(double[][][] sigmas, RandomCoefficient of) {
    return Math.sqrt(sigmas[of.term()][of.index()][of.index()]);
  }

  private static double trace(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).sum();
  }

  private static RandomCoefficient find(String name, Map<String, RandomCoefficient> named) {
    String tight = name.strip().replaceAll("\\s*\\|\\s*", "|");
    RandomCoefficient found = named.get(tight);
    if (found == null) {
      throw new InputException(
          "The model has no random coefficient \"%s\". %s"
              .formatted(name, Spelling.suggest(tight, named.keySet())));
    }
    return found;
  }
}
