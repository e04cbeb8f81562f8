package dev.canvass.population;

import dev.canvass.survey.Layout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Which slots some units have, and which of those were observed. An <em>item</em> is one of these
 * slots. The known items come first, so that the Cholesky factor of their part of Sigma gives the
 * others' distribution given them.
 */
final class Sheet {
  final int block;
  final int items;
  final int known;
  final int[] slot;
  final int[] response;

  /** Each item's row of Sigma. */
  final int[] component;

  /** Each item's place among the occasions. */
  final int[] visit;

  final int[] occasions;

  Sheet(Layout layout, BitSet present, BitSet observed) {
    slot = IntStream.concat(observed.stream(), present.stream()).distinct().toArray();
    items = slot.length;
    known = observed.cardinality();
    occasions = present.stream().map(layout::occasionOf).distinct().toArray();
    block = layout.blockOf(occasions[0]);
    response = Arrays.stream(slot).map(layout::responseOf).toArray();
    component = Arrays.stream(slot).map(s -> s - block * layout.blockSize()).toArray();
    visit =
        Arrays.stream(slot)
            .map(s -> Arrays.binarySearch(occasions, layout.occasionOf(s)))
            .toArray();
  }

  /** The item of a slot, or -1. */
  int itemOf(int wanted) {
    for (int item = 0; item < items; item++) {
      if (slot[item] == wanted) {
        return item;
      }
    }
    return -1;
  }
}
