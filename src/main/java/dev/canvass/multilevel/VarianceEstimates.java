package dev.canvass.multilevel;

import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The random parameters on the data's scale. Standard errors come from the inverse of the expected
 * information of the likelihood that was fitted, without any penalty.
 */
public final class VarianceEstimates {
  /** A log variance with a larger standard error than this is heading for minus infinity. */
  private static final double UNDETERMINED = 30;

  private static final double PERFECT = 1 - 1e-8;

  private final WorkingBasis basis;
  private final MixedDesign design;
  private final VarianceParameters parameters;
  private final double variance;
  private final boolean penalised;
  private final Directions directions;
  private final Optional<double[][]> inverseInformation;

  VarianceEstimates(WorkingBasis basis, Criterion criterion, Criterion.Evaluation point) {
    this.basis = basis;
    design = criterion.design;
    parameters = point.parameters;
    variance = point.variance;
    penalised = !criterion.penalty.isNone();
    directions = new Directions(design);
    inverseInformation = Matrices.inverse(Information.at(point.elimination, criterion.restricted));
  }

  /** A term's Sigma. */
  public double[][] covariance(int term) {
    double[][] factor =
        Matrices.product(Vectors.transpose(basis.randomWeights(term)), parameters.factors()[term]);
    return Matrices.scaled(variance, Matrices.outer(factor, factor));
  }

  /**
   * The standard error of an element of Sigma. It is NaN if Sigma is singular, since it has no
   * meaning on the boundary.
   */
  public double standardError(int term, int i, int j) {
    if (isSingular(term)) {
      return Double.NaN;
    }
    double[][] weights = basis.randomWeights(term);
    double[] slopes = new double[directions.count()];
    slopes[Directions.SCALE] = covariance(term)[i][j] / variance;
    for (int a = 0; a < weights.length; a++) {
      for (int b = 0; b < weights.length; b++) {
        slopes[directions.of(term, a, b)] += weights[a][i] * weights[b][j];
      }
    }
    return variance * errorOf(slopes);
  }

  /** The coefficients of the residual's log variance, with the intercept first. */
  public double[] logVariance() {
    double[] working =
        DoubleStream.concat(DoubleStream.of(Math.log(variance)), Arrays.stream(parameters.alpha()))
            .toArray();
    return Matrices.times(Vectors.transpose(basis.varianceWeights()), working);
  }

  public double logVarianceError(int coefficient) {
    double[][] weights = basis.varianceWeights();
    double[] slopes = new double[directions.count()];
    for (int k = 0; k < weights.length; k++) {
      slopes[k == 0 ? Directions.SCALE : directions.ofAlpha(k - 1)] = weights[k][coefficient];
    }
    return errorOf(slopes);
  }

  /** For each singular Sigma, a clause that names what is on the boundary. */
  public List<String> singularities() {
    return IntStream.range(0, design.random().size())
        .filter(this::isSingular)
        .mapToObj(this::describe)
        .toList();
  }

  Optional<String> vanishingResidual() {
    for (int k = 0; k < parameters.alpha().length; k++) {
      double[] slopes = new double[directions.count()];
      slopes[directions.ofAlpha(k)] = 1;
      if (!(errorOf(slopes) < UNDETERMINED)) {
        return Optional.of(
            ("The residual variance of some rows tends to 0, so its term %s has no finite estimate."
                    + " Merge its rare levels, or remove it.")
                .formatted(design.varianceNames().get(k)));
      }
    }
    return Optional.empty();
  }

  private boolean isSingular(int term) {
    RandomDesign random = design.random().get(term);
    return !penalised
        && PrincipalAxes.of(parameters.factors()[term]).rank(random) < random.dimension();
  }

  private String describe(int term) {
    RandomDesign random = design.random().get(term);
    double[][] sigma = covariance(term);
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < sigma.length; i++) {
      if (sigma[i][i] == 0) {
        faults.add("the variance of %s is 0".formatted(random.label(i)));
      }
      for (int j = 0; j < i; j++) {
        double correlation = sigma[i][j] / Math.sqrt(sigma[i][i] * sigma[j][j]);
        if (Math.abs(correlation) > PERFECT) {
          faults.add(
              "the correlation of %s and %s is %s"
                  .formatted(random.label(j), random.label(i), correlation > 0 ? "1" : "-1"));
        }
      }
    }
    return faults.isEmpty()
        ? "a combination of %s|%s has variance 0"
            .formatted(String.join(", ", random.names()), random.name())
        : String.join(", ", faults);
  }

  private double errorOf(double[] slopes) {
    return inverseInformation
        .map(
            inverse ->
                Math.sqrt(2 * Vectors.dot(slopes, Matrices.times(inverse, slopes), slopes.length)))
        .orElse(Double.NaN);
  }
}
