package dev.canvass.check.prediction;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sampled unit's observed values, which are its <em>items</em>, in the order of their outcomes.
 *
 * @param row each item's row of the sample
 */
public record ObservedUnit(int cluster, int[] outcome, int[] response, int[] row) {
  static ObservedUnit of(Sample sample, int[] rows) {
    int p = sample.layout().responses().size();
    int[] items =
        IntStream.range(0, rows.length * p)
            .filter(i -> sample.isObserved(i % p, rows[i / p]))
            .toArray();
    return new ObservedUnit(
        sample.cluster()[rows[0]],
        Arrays.stream(items)
            .map(i -> sample.layout().outcome(sample.occasion()[rows[i / p]], i % p))
            .toArray(),
        Arrays.stream(items).map(i -> i % p).toArray(),
        Arrays.stream(items).map(i -> rows[i / p]).toArray());
  }

  /** The unit with only its items that follow a family, or only its normal ones. */
  ObservedUnit part(Layout layout, boolean followsFamily) {
    int[] kept = itemsOf(layout, followsFamily);
    return kept.length == items()
        ? this
        : new ObservedUnit(
            cluster,
            Vectors.pick(outcome, kept),
            Vectors.pick(response, kept),
            Vectors.pick(row, kept));
  }

  /** The places of those items. */
  int[] itemsOf(Layout layout, boolean followsFamily) {
    return IntStream.range(0, items())
        .filter(item -> layout.hasResidual(response[item]) != followsFamily)
        .toArray();
  }

  public int items() {
    return outcome.length;
  }
}
