package dev.canvass.model.added;

import java.util.Arrays;

/**
 * Keeps a line that was written for a response's own units straight beyond the sample, when the
 * model is fitted to the response's log. Above its greatest sampled value m, a covariate x counts
 * as m + (m - o) log((x - o) / (m - o)), so that the response goes on as a power of x and not as
 * its exponential.
 *
 * @param origin o, which is 0 unless the sample has negative values
 */
public record Damping(int column, double origin, double greatest) {
  double[] applyTo(double[] x) {
    double range = greatest - origin;
    return Arrays.stream(x)
        .map(
            value ->
                value > greatest ? greatest + range * Math.log((value - origin) / range) : value)
        .toArray();
  }
}
