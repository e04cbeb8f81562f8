package dev.canvass.check.residual;

import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Subject;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Tests of the standardised residuals' symmetry and tails, by moments that outliers sway little.
 */
final class ResidualShape {
  private static final double MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

  /** n times the variance of Geary's ratio, E|z| / sd, for normal values. */
  private static final double RATIO_VARIANCE = 1 - 3 / Math.PI;

  /** n times the variance of the {@link #asymmetry} of normal values. */
  private static final double ASYMMETRY_VARIANCE = 3 - 8 / Math.PI;

  private static final double WINSORISED = 0.02;

  private ResidualShape() {}

  static void add(
      ProbeList probes, List<Transformations> transformations, ResponseResiduals[] observed) {
    for (Transformations own : transformations) {
      int response = own.response;
      double ofBulk = Math.pow(asymmetry(winsorised(observed[response])), 2) / ASYMMETRY_VARIANCE;
      probes.all.add(
          new Probe(
              response,
              residuals -> new double[] {asymmetry(values(residuals))},
              measured -> {
                boolean cause = own.isUntried() && ofBulk >= Evidence.SLIGHT;
                return new Evidence(
                    subject(own, "skewness"),
                    measured.twoSidedTail(),
                    ofBulk,
                    (cause ? Evidence.Bearing.CAUSE : Evidence.Bearing.SYMPTOM)
                        .unless(
                            Math.pow(measured.excess(0), 2) / ASYMMETRY_VARIANCE < Evidence.SLIGHT),
                    "The residuals of %s are skewed to the %s."
                        .formatted(own.name(), measured.excess(0) > 0 ? "right" : "left"),
                    cause ? own.remedyForSkew() : own.remedy());
              }));
      probes.all.add(
          new Probe(
              response,
              ResidualShape::gearysRatio,
              measured -> {
                double size = Math.pow(measured.excess(0), 2) / RATIO_VARIANCE;
                return new Evidence(
                    subject(own, "tails"),
                    measured.twoSidedTail(),
                    size,
                    Evidence.Bearing.SYMPTOM.unless(size < Evidence.SLIGHT),
                    "The residuals of %s have %s tails than normal ones."
                        .formatted(own.name(), measured.excess(0) < 0 ? "longer" : "shorter"),
                    own.remedy());
              }));
    }
  }

  private static Subject subject(Transformations own, String statistic) {
    return new Subject(CheckKind.RESIDUAL_SHAPE, own.name(), statistic, "");
  }

  /** The mean of z |z| less its regression on a normal z. */
  private static double asymmetry(double[] values) {
    double sum = 0;
    for (double value : scaled(values)) {
      sum += value * (Math.abs(value) - 2 * MEAN_ABSOLUTE);
    }
    return sum / values.length;
  }

  /**
   * Limits the residuals, so that a few outliers do not pass for a skew that a transformation would
   * mend.
   */
  private static double[] winsorised(ResponseResiduals residuals) {
    double[] sorted = Moments.sorted(values(residuals));
    double low = Moments.quantile(sorted, WINSORISED);
    double high = Moments.quantile(sorted, 1 - WINSORISED);
    return Arrays.stream(sorted).map(value -> Math.max(low, Math.min(high, value))).toArray();
  }

  private static double[] gearysRatio(ResponseResiduals residuals) {
    double[] z = scaled(values(residuals));
    double sum = 0;
    for (double value : z) {
      sum += Math.abs(value);
    }
    return new double[] {sum / z.length};
  }

  private static double[] values(ResponseResiduals residuals) {
    return Vectors.pick(residuals.standardised(), residuals.rows());
  }

  /** Scales the values in place, and returns them. */
  private static double[] scaled(double[] z) {
    double mean = Vectors.sum(z, 0, z.length) / z.length;
    for (int i = 0; i < z.length; i++) {
      z[i] -= mean;
    }
    Vectors.scale(z, Math.sqrt(z.length / Vectors.dot(z, z, z.length)), z.length);
    return z;
  }
}
