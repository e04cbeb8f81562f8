package dev.canvass.model.added;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bends in one numeric covariate x, as columns max(u - knot, 0) less their least-squares line
 * in x. So the written coefficient remains the average slope. u is x itself, or its log if x is
 * skewed.
 *
 * @param logarithm absent if u is x
 */
public record CovariateCurve(
    String name, int column, @Nullable Logarithm logarithm, List<Bend> bends) {
  /** u = log(x + shift), which is flat below the least sampled value. */
  public record Logarithm(double shift, double least) {
    public double of(double x) {
      return Math.log(Math.max(x, least) + shift);
    }
  }

  /** One column, and the line that is taken off it. */
  public record Bend(double knot, double intercept, double slope) {
    public double[] in(double[] u, double[] x) {
      double[] column = new double[x.length];
      Arrays.setAll(column, row -> Math.max(u[row] - knot, 0) - intercept - slope * x[row]);
      return column;
    }
  }

  /** The covariate comes as it is written, and after any {@link Damping}. */
  Stream<double[]> columns(double[] written, double[] damped) {
    double[] u = logarithm == null ? damped : Arrays.stream(written).map(logarithm::of).toArray();
    return bends.stream().map(bend -> bend.in(u, damped));
  }
}
