package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A sum of units' log deleted densities, or of their differences, and its standard error. */
public record Elpd(double estimate, double standardError) {
  public static Elpd of(double[] terms) {
    return new Elpd(Arrays.stream(terms).sum(), Math.sqrt(terms.length * Moments.variance(terms)));
  }

  /**
   * Compares two fits unit by unit, which gives a far smaller standard error than either sum has.
   */
  public static Elpd difference(double[] terms, double[] from) {
    return of(
        IntStream.range(0, terms.length).mapToDouble(unit -> terms[unit] - from[unit]).toArray());
  }
}
