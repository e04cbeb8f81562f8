package dev.canvass.model.added;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a function of one covariate goes on beyond the sampled values. It follows its chord from a
 * middle value, since the slope at the very end rests on a few units.
 *
 * <p>A line that was written for a response's own units would grow exponentially if the model is
 * fitted to the response's log. The upper chord is then straight in log(x - origin), so that the
 * response goes on as a power of x.
 *
 * @param origin absent if the upper chord is straight in x
 */
public record Continuation(
    int column, double least, double middle, double greatest, @Nullable Double origin) {
  /**
   * That of a column with at least two values. The origin is 0 unless some of them are negative.
   */
  public static Continuation of(int column, double[] x, boolean inLogs) {
    double least = Vectors.min(x, 0, x.length);
    double greatest = Vectors.max(x, 0, x.length);
    double[] inner =
        Arrays.stream(x).filter(value -> value > least && value < greatest).sorted().toArray();
    return new Continuation(
        column,
        least,
        inner.length > 0 ? Moments.quantile(inner, 0.5) : (least + greatest) / 2,
        greatest,
        inLogs ? Double.valueOf(Math.min(0, least)) : null);
  }

  /** A function of its column of a design. */
  double[] applyTo(double[][] design, DoubleUnaryOperator function) {
    double first = function.applyAsDouble(least);
    double last = function.applyAsDouble(greatest);
    double centre = function.applyAsDouble(middle);
    double below = (centre - first) / (middle - least);
    double above = (last - centre) / (position(greatest) - position(middle));
    return Arrays.stream(design[column])
        .map(
            x ->
                x > greatest
                    ? last + above * (position(x) - position(greatest))
                    : x < least ? first + below * (x - least) : function.applyAsDouble(x))
        .toArray();
  }

  private double position(double x) {
    return origin == null ? x : Math.log(x - origin);
  }
}
