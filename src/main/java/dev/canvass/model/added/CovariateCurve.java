package dev.canvass.model.added;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bends in one numeric covariate x, as columns max(u - knot, 0) less their least-squares line
 * in x. So the written coefficient remains the average slope. u is x itself, or its log if x is
 * skewed.
 *
 * @param shift that of u = log(x + shift); absent if u is x
 */
public record CovariateCurve(
    String name, Continuation continuation, @Nullable Double shift, List<Bend> bends) {
  /** One column's knot, and the line that is taken off it. */
  public record Bend(double knot, double intercept, double slope) {}

  public double u(double x) {
    return shift == null ? x : Math.log(x + shift);
  }

  /** One bend's column, from the written design. */
  public double[] column(Bend bend, double[][] written) {
    return continuation.applyTo(
        written, x -> Math.max(u(x) - bend.knot, 0) - bend.intercept - bend.slope * x);
  }
}
