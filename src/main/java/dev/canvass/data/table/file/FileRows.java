package dev.canvass.data.table.file;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file's rows, one after another. */
public interface FileRows extends Closeable {
  /** The next row that is not blank, or null at the end. It holds until the next call. */
  @Nullable FileRow next() throws IOException;

  /** The label of each of a column's values that has one, by the text of its cells. */
  default Map<String, String> valueLabels(int column) {
    return Map.of();
  }

  /** Whether a column has Stata's format for weeks, of which every year has 52. */
  default boolean hasStataWeeks(int column) {
    return false;
  }

  /** From here on, the cells of the other columns may be left empty. */
  default void needOnly(int[] columns) {}

  /** What to tell the user once a column is used, or nothing. It is known after the last row. */
  default String notice(int column) {
    return "";
  }
}
