package dev.canvass.design;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variance sum over replicates of scale (replicate - centre)^2, as R's {@code svrepdesign}. */
final class ReplicateWeights implements SamplingVariance {
  /** A change below this share of the terms that cancel in it is the arithmetic's rounding. */
  private static final double ROUNDING = 1e-12;

  /** One deviation for each replicate. */
  private record Changes(double[] values) implements Deviations {
    @Override
    public double variance() {
      return covariance(this);
    }

    @Override
    public double covariance(Deviations other) {
      return Vectors.dot(values, ((Changes) other).values, values.length);
    }
  }

  private final boolean aboutEstimate;
  private final double[] scales;
  private final double[] weights;

  /** {@code [replicate][row]}. */
  private final double[][] replicates;

  private final ReplicateUnits units;
  private final int[] rows;
  private final int[] occasion;
  private final String description;
  private final Map<Integer, Double> degreesOfOccasion = new ConcurrentHashMap<>();

  /**
   * Each replicate is calibrated as the weights were, which changes nothing if it was already.
   *
   * @param rows those that have replicate weights
   */
  ReplicateWeights(
      DesignSettings.Replicates settings,
      ReplicateColumns columns,
      double[] weights,
      int[] rows,
      int[] occasion,
      @Nullable CalibrationVariables calibration) {
    this.aboutEstimate = settings.aboutEstimate();
    this.weights = weights;
    this.replicates = columns.replicates;
    this.rows = rows;
    this.occasion = occasion;
    this.scales = new double[replicates.length];
    Arrays.setAll(scales, r -> settings.scales().get(settings.scales().size() == 1 ? 0 : r));
    if (calibration != null) {
      Arrays.stream(replicates).forEach(replicate -> calibration.calibrate(replicate, weights));
    }
    this.units = new ReplicateUnits(weights, replicates, scales);
    this.description =
        "%d replicate %s, %s to %s%s"
            .formatted(
                replicates.length,
                columns.wereFactors ? "factors" : "weights",
                columns.names.get(0),
                columns.names.get(replicates.length - 1),
                calibration == null ? "" : calibration.describe());
  }

  @Override
  public Deviations deviations(Influence influence) {
    return new Changes(changes(influence));
  }

  @Override
  public ToDoubleFunction<Deviations> drawErrors(RandomGenerator random) {
    double[] normals = new double[replicates.length];
    Arrays.setAll(normals, r -> random.nextGaussian());
    return new Changes(normals)::covariance;
  }

  @Override
  public double degreesOfFreedom(List<Influence> sum) {
    double[] changes = new double[replicates.length];
    sum.forEach(influence -> Vectors.addScaled(changes, 1, changes(influence), changes.length));
    return SamplingVariance.satterthwaite(
        Vectors.dot(changes, changes, changes.length),
        Arrays.stream(changes).map(change -> Math.pow(change, 4)).sum(),
        sum.stream().mapToDouble(each -> degreesOfFreedom(each.occasion())).max().orElse(1));
  }

  @Override
  public boolean areOneDraw(int[] some, int when) {
    return units.areOneUnit(some);
  }

  /** Units that were certain to be drawn keep their weights in every replicate. */
  @Override
  public boolean areEnumerated(int[] some, int when) {
    return Arrays.stream(replicates)
        .allMatch(each -> Arrays.stream(some).allMatch(row -> each[row] == weights[row]));
  }

  @Override
  public int[] samplingUnits() {
    return IntStream.range(0, weights.length).toArray();
  }

  @Override
  public int[] clusters() {
    return units.codes(rows);
  }

  @Override
  public int[] strata() {
    return new int[weights.length];
  }

  @Override
  public boolean drawsTrials() {
    return false;
  }

  /** Replicates may allow for the sampling fraction, but their columns do not show it. */
  @Override
  public boolean isCorrected() {
    return false;
  }

  @Override
  public String describe() {
    return description;
  }

  private double degreesOfFreedom(int when) {
    return degreesOfOccasion.computeIfAbsent(
        when,
        key ->
            units.degreesOfFreedom(
                Arrays.stream(rows).filter(row -> occasion[row] == when).toArray()));
  }

  /** A replicate that leaves out the whole domain gives no ratio, and is passed over. */
  private double[] changes(Influence influence) {
    int[] own = influence.rows();
    double[] changes = new double[replicates.length];
    for (int r = 0; r < changes.length; r++) {
      double size = influence.isRatio() ? 0 : 1;
      double change = 0;
      double parts = 0;
      for (int i = 0; i < own.length; i++) {
        double part = (replicates[r][own[i]] - weights[own[i]]) * influence.values()[i];
        change += part;
        parts += Math.abs(part);
        size += influence.isRatio() ? replicates[r][own[i]] * influence.sizes()[i] : 0;
      }
      changes[r] = size == 0 ? Double.NaN : Math.abs(change) < ROUNDING * parts ? 0 : change / size;
    }
    double centre =
        aboutEstimate
            ? 0
            : IntStream.range(0, changes.length)
                .filter(r -> scales[r] > 0 && !Double.isNaN(changes[r]))
                .mapToDouble(r -> changes[r])
                .average()
                .orElse(0);
    Arrays.setAll(
        changes, r -> Double.isNaN(changes[r]) ? 0 : Math.sqrt(scales[r]) * (changes[r] - centre));
    return changes;
  }
}
