package dev.canvass.check.residual;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Kind;
import dev.canvass.check.finding.Subject;
import dev.canvass.math.Vectors;
import java.util.List;

/**
 * Tests of the standardised residuals' symmetry and tails, by moments that outliers sway little.
 */
final class ResidualShape {
  private static final double MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

  /** n times the variance of Geary's ratio, E|z| / sd, for normal values. */
  private static final double RATIO_VARIANCE = 1 - 3 / Math.PI;

  private ResidualShape() {}

  static void add(ProbeList probes, List<Transformations> transformations) {
    for (int response = 0; response < transformations.size(); response++) {
      Transformations own = transformations.get(response);
      probes.all.add(
          new Probe(
              response,
              ResidualShape::asymmetry,
              measured -> {
                double size = measured.observed()[1];
                return new Evidence(
                    subject(own, "skewness"),
                    measured.twoSidedTail(),
                    size,
                    (own.isUntried() ? Evidence.Bearing.CAUSE : Evidence.Bearing.SYMPTOM)
                        .unless(size < Evidence.SLIGHT),
                    "The residuals of %s are skewed to the %s."
                        .formatted(own.name(), measured.excess(0) > 0 ? "right" : "left"),
                    own.remedy());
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
    return new Subject(Kind.RESIDUAL_SHAPE, own.name(), statistic, "");
  }

  /** The mean of z |z| less its regression on a normal z, and its squared ratio to their sd. */
  private static double[] asymmetry(Residuals residuals) {
    double[] z = scaled(residuals);
    double sum = 0;
    double squares = 0;
    for (double value : z) {
      double odd = value * (Math.abs(value) - 2 * MEAN_ABSOLUTE);
      sum += odd;
      squares += odd * odd;
    }
    return new double[] {sum / z.length, sum * sum / squares / z.length};
  }

  private static double[] gearysRatio(Residuals residuals) {
    double[] z = scaled(residuals);
    double sum = 0;
    for (double value : z) {
      sum += Math.abs(value);
    }
    return new double[] {sum / z.length};
  }

  private static double[] scaled(Residuals residuals) {
    double[] z = Vectors.pick(residuals.standardised(), residuals.rows());
    double mean = Vectors.sum(z, 0, z.length) / z.length;
    for (int i = 0; i < z.length; i++) {
      z[i] -= mean;
    }
    Vectors.scale(z, Math.sqrt(z.length / Vectors.dot(z, z, z.length)), z.length);
    return z;
  }
}
