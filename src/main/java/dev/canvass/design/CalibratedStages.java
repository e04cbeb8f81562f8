package dev.canvass.design;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The variance of estimates from calibrated weights, as after R's {@code calibrate}. It is that of
 * the residuals u - x'b, from the weighted regression of an estimate's influence u on the
 * calibration's variables. Every row has a residual, so it is expanded as
 *
 * <pre>var(u) - 2 b' cov(x, u) + b' var(x) b</pre>
 *
 * <p>which needs only the estimate's own rows.
 */
final class CalibratedStages implements SamplingVariance {
  private record Pair(int first, int second) {}

  private final class Residuals implements Deviations {
    private final int occasion;
    private final Deviations plain;
    private final double[] coefficients;
    private final double variance;

    /** By the variables' occasion: cov(x, u). */
    private final Map<Integer, double[]> withVariables = new ConcurrentHashMap<>(2);

    Residuals(Influence influence) {
      this.occasion = influence.occasion();
      this.plain = stages.deviations(influence);
      this.coefficients = regress(influence);
      double parts = Math.sqrt(plain.variance());
      for (int c = 0; c < coefficients.length; c++) {
        parts += Math.abs(coefficients[c]) * Math.sqrt(totals.get(occasion).get(c).variance());
      }
      this.variance = Linearised.withoutRounding(covariance(this), parts);
    }

    @Override
    public double variance() {
      return variance;
    }

    @Override
    public double covariance(Deviations deviations) {
      Residuals other = (Residuals) deviations;
      double sum =
          plain.covariance(other.plain)
              - Vectors.dot(coefficients, other.withVariables(occasion), coefficients.length)
              - Vectors.dot(other.coefficients, withVariables(other.occasion), coefficients.length);
      double[][] ofVariables = covariances(occasion, other.occasion);
      for (int c = 0; c < coefficients.length; c++) {
        sum +=
            coefficients[c] * Vectors.dot(ofVariables[c], other.coefficients, ofVariables.length);
      }
      return sum;
    }

    private double[] withVariables(int when) {
      return withVariables.computeIfAbsent(when, key -> covariances(plain, when));
    }
  }

  private final SamplingStages stages;
  private final CalibrationVariables variables;

  /**
   * The regression's. R takes the weights from before the calibration. Where the design does not
   * show those, the calibrated ones stand in, which estimate the same coefficients.
   */
  private final double[] weights;

  /** For each occasion, the root of the sum of w x x'. */
  private final List<CovarianceRoot> roots;

  /** For each occasion, the deviations of each variable's total. */
  private final List<List<Deviations>> totals;

  private final Map<Pair, double[][]> ofOccasions = new ConcurrentHashMap<>();

  CalibratedStages(SamplingStages stages, CalibrationVariables variables) {
    this.stages = stages;
    this.variables = variables;
    this.weights =
        stages
            .equalChanceWeights()
            .filter(earlier -> variables.leadFrom(earlier, stages.weights()))
            .orElse(stages.weights());
    this.roots =
        IntStream.range(0, variables.rows.length)
            .mapToObj(j -> variables.crossProducts(j, weights))
            .toList();
    this.totals =
        IntStream.range(0, variables.rows.length)
            .mapToObj(j -> variables.influences(j).stream().map(stages::deviations).toList())
            .toList();
  }

  @Override
  public Deviations deviations(Influence influence) {
    return new Residuals(influence);
  }

  @Override
  public ToDoubleFunction<Deviations> drawErrors(RandomGenerator random) {
    ToDoubleFunction<Deviations> plain = stages.drawErrors(random);
    List<double[]> ofVariables =
        totals.stream().map(own -> own.stream().mapToDouble(plain).toArray()).toList();
    return deviations -> {
      Residuals own = (Residuals) deviations;
      return plain.applyAsDouble(own.plain)
          - Vectors.dot(own.coefficients, ofVariables.get(own.occasion), variables.count);
    };
  }

  @Override
  public double degreesOfFreedom(List<Influence> sum) {
    return stages.degreesOfFreedom(sum.stream().map(this::residuals).toList());
  }

  @Override
  public boolean areOneDraw(int[] rows, int occasion) {
    return stages.areOneDraw(rows, occasion);
  }

  @Override
  public boolean areEnumerated(int[] rows, int occasion) {
    return stages.areEnumerated(rows, occasion);
  }

  @Override
  public int[] samplingUnits() {
    return stages.samplingUnits();
  }

  @Override
  public int[] strata() {
    return stages.strata();
  }

  @Override
  public boolean drawsTrials() {
    return stages.drawsTrials();
  }

  @Override
  public boolean isCorrected() {
    return stages.isCorrected();
  }

  @Override
  public String describe() {
    return stages.describe() + variables.describe();
  }

  private double[] regress(Influence influence) {
    int[] rows = influence.rows();
    return roots
        .get(influence.occasion())
        .solve(variables.totals(rows, i -> weights[rows[i]] * influence.values()[i]));
  }

  /** The influence that has u - x'b for each row of its occasion. */
  private Influence residuals(Influence influence) {
    double[] coefficients = regress(influence);
    int[] rows = variables.rows[influence.occasion()];
    double[] values =
        Arrays.stream(rows).mapToDouble(row -> -variables.fitted(row, coefficients)).toArray();
    double[] spreads = new double[rows.length];
    Influence.Trials trials = influence.trials();
    for (int i = 0; i < influence.rows().length; i++) {
      int place = Arrays.binarySearch(rows, influence.rows()[i]);
      if (place >= 0) {
        values[place] += influence.values()[i];
        spreads[place] = trials == null ? 0 : trials.spreads()[i];
      }
    }
    return Influence.ofTotal(
        influence.occasion(),
        rows,
        values,
        trials == null ? null : new Influence.Trials(trials.response(), spreads));
  }

  /** The covariances of the variables' totals on one occasion with those on another. */
  private double[][] covariances(int first, int second) {
    return ofOccasions.computeIfAbsent(
        new Pair(first, second),
        key ->
            totals.get(first).stream()
                .map(total -> covariances(total, second))
                .toArray(double[][]::new));
  }

  private double[] covariances(Deviations plain, int occasion) {
    return totals.get(occasion).stream().mapToDouble(plain::covariance).toArray();
  }
}
