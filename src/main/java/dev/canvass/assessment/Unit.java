package dev.canvass.assessment;

import dev.canvass.sample.Sample;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sampled unit's observed values, which are its <em>items</em>, in the order of their outcomes.
 *
 * @param row each item's row of the sample
 */
public record Unit(int cluster, int[] outcome, int[] response, int[] row) {
  static Unit of(Sample sample, int[] rows) {
    int p = sample.layout().responses().size();
    int[] items =
        IntStream.range(0, rows.length * p)
            .filter(i -> sample.isObserved(i % p, rows[i / p]))
            .toArray();
    return new Unit(
        sample.cluster()[rows[0]],
        Arrays.stream(items)
            .map(i -> sample.layout().outcome(sample.occasion()[rows[i / p]], i % p))
            .toArray(),
        Arrays.stream(items).map(i -> i % p).toArray(),
        Arrays.stream(items).map(i -> rows[i / p]).toArray());
  }

  public int items() {
    return outcome.length;
  }
}
