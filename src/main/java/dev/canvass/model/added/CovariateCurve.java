package dev.canvass.model.added;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bends in one numeric covariate x, as columns max(u - knot, 0) less their least-squares line
 * in x. So the written coefficient remains the average slope. u is x itself, or its log if x is
 * skewed.
 *
 * @param logarithm absent if u is x
 */
public record CovariateCurve(
    String name, Continuation continuation, @Nullable Logarithm logarithm, List<Bend> bends) {
  /** u = log(x + shift), which is flat below the least sampled value. */
  public record Logarithm(double shift, double least) {}

  /** One column's knot, and the line that is taken off it. */
  public record Bend(double knot, double intercept, double slope) {}

  public double u(double x) {
    return logarithm == null ? x : Math.log(Math.max(x, logarithm.least) + logarithm.shift);
  }

  /** One bend's column, from the written design. */
  public double[] column(Bend bend, double[][] written) {
    return continuation.applyTo(
        written, x -> Math.max(u(x) - bend.knot, 0) - bend.intercept - bend.slope * x);
  }
}
