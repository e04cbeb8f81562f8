package dev.canvass.output.store;

import dev.canvass.data.netcdf.NumberType;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.posterior.Posterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** An array with its draws, as one file is to hold it. */
record DrawArray(StoredArray array, Posterior.Values values, NumberType type) {
  /** The place of an element that has none in a draw. It is written as NaN, and is not read. */
  static final int NOWHERE = -1;

  /** The estimates' array, whose places are those of the names. */
  static DrawArray ofEstimates(List<String> names, Posterior.Values values) {
    return new DrawArray(
        new StoredArray(
            ChainsFormat.ESTIMATE,
            List.of(new Axis(ChainsFormat.QUANTITY, names)),
            IntStream.range(0, names.size()).toArray()),
        values,
        NumberType.DOUBLE);
  }

  static List<DrawArray> of(List<StoredArray> arrays, Posterior draws, NumberType type) {
    return arrays.stream().map(array -> new DrawArray(array, draws.values(), type)).toList();
  }

  double get(int chain, int draw, int place) {
    return place == NOWHERE ? Double.NaN : values.get(chain, draw, place);
  }

  boolean withholdsAny(IntPredicate withheld) {
    return Arrays.stream(array.places()).anyMatch(withheld);
  }

  /**
   * The part that is left without some places, if any is. A label may be an id, so one that has
   * only withheld elements goes with them.
   */
  Optional<DrawArray> without(IntPredicate withheld) {
    int[] places =
        Arrays.stream(array.places())
            .map(place -> withheld.test(place) ? NOWHERE : place)
            .toArray();
    if (Arrays.stream(places).allMatch(place -> place == NOWHERE)) {
      return Optional.empty();
    }
    List<Axis> axes = new ArrayList<>();
    BitSet dropped = new BitSet();
    int stride = places.length;
    for (Axis axis : array.axes()) {
      int size = axis.labels().size();
      stride /= size;
      BitSet kept = new BitSet();
      for (int element = 0; element < places.length; element++) {
        if (places[element] != NOWHERE) {
          kept.set(element / stride % size);
        }
      }
      for (int element = 0; element < places.length; element++) {
        if (!kept.get(element / stride % size)) {
          dropped.set(element);
        }
      }
      axes.add(new Axis(axis.name(), kept.stream().mapToObj(axis.labels()::get).toList()));
    }
    int[] left =
        IntStream.range(0, places.length)
            .filter(i -> !dropped.get(i))
            .map(i -> places[i])
            .toArray();
    return Optional.of(new DrawArray(new StoredArray(array.name(), axes, left), values, type));
  }
}
