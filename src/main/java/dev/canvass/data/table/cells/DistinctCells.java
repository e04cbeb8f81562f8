package dev.canvass.data.table.cells;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Numbers the distinct cells among some rows, without a string for any of them. The numbers follow
 * from the cells alone, so the order of a file's rows does not change them.
 */
public final class DistinctCells {
  private final CellStore store;
  private final int[] templateOrder;

  /** The distinct digits, sorted within each template's range from {@link #starts} to its end. */
  private final long[] digits;

  private final int[] starts;
  private final int[] ends;
  private final int[] codes;
  private int size;

  /** Looks at the store's rows {@code rowAt(0)} to {@code rowAt(rows - 1)}. */
  public DistinctCells(CellStore store, int rows, IntUnaryOperator rowAt) {
    this.store = store;
    this.digits = new long[rows];
    this.starts = new int[store.templates()];
    this.ends = new int[store.templates()];
    this.codes = new int[rows];
    for (int i = 0; i < rows; i++) {
      codes[i] = store.code(rowAt.applyAsInt(i));
      ends[codes[i]]++;
    }
    this.templateOrder =
        IntStream.range(0, ends.length)
            .filter(template -> ends[template] > 0)
            .boxed()
            .sorted(store::compareTemplates)
            .mapToInt(template -> template)
            .toArray();
    groupByTemplate(rowAt);
    Arrays.stream(templateOrder).forEach(this::dropRepeats);
    for (int i = 0; i < rows; i++) {
      long own = store.digits(rowAt.applyAsInt(i));
      codes[i] = Arrays.binarySearch(digits, starts[codes[i]], ends[codes[i]], own);
    }
  }

  public int size() {
    return size;
  }

  /** Each row's place in {@link #texts}. */
  public int[] codes() {
    return codes;
  }

  public Stream<String> texts() {
    return Arrays.stream(templateOrder)
        .boxed()
        .flatMap(
            template ->
                Arrays.stream(digits, starts[template], ends[template])
                    .mapToObj(number -> store.fill(template, number)));
  }

  private void groupByTemplate(IntUnaryOperator rowAt) {
    int next = 0;
    for (int template : templateOrder) {
      starts[template] = next;
      next += ends[template];
      ends[template] = starts[template];
    }
    for (int i = 0; i < codes.length; i++) {
      digits[ends[codes[i]]++] = store.digits(rowAt.applyAsInt(i));
    }
  }

  private void dropRepeats(int template) {
    Arrays.sort(digits, starts[template], ends[template]);
    int start = size;
    for (int i = starts[template]; i < ends[template]; i++) {
      if (size == start || digits[i] != digits[size - 1]) {
        digits[size++] = digits[i];
      }
    }
    starts[template] = start;
    ends[template] = size;
  }
}
