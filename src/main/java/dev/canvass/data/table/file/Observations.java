package dev.canvass.data.table.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The names of a statistical package's variables as row 0, and then its observations. Each reader
 * goes through its file once before, so a damaged one is refused before it takes up the heap.
 */
abstract class Observations implements FileRows {
  private final Path file;
  private final String kind;
  private final List<String> names;
  private final long count;
  private final FileRow row;
  private long number = -1;

  Observations(Path file, String kind, List<String> names, long count) {
    this.file = file;
    this.kind = kind;
    this.names = names;
    this.count = count;
    this.row = new FileRow(file);
  }

  /** Adds the cells of the next observation. */
  abstract void read(FileRow row) throws IOException;

  @Override
  public final @Nullable FileRow next() {
    return LibraryStep.run(file, kind, this::advance) ? row : null;
  }

  /** Adds a cell that the file marks as missing by a code, whose label may be null. */
  static void addMissing(FileRow row, String code, @Nullable String label) {
    row.remark(
        row.size(), Remark.DECLARED_MISSING, label == null ? code : code + " (\"" + label + "\")");
    row.add("");
  }

  /** The warning of a file whose end proves nothing. */
  static String uncounted(Path file, long count) {
    return "%s does not state its number of rows, so a cut might not show. Check that it should have %d."
        .formatted(file, count);
  }

  private boolean advance() throws IOException {
    if (number < 0) {
      row.start(++number);
      names.forEach(row::add);
      return true;
    }
    while (number < count) {
      row.start(++number);
      read(row);
      if (row.extent() > 0 || !row.remarks().isEmpty()) {
        return true;
      }
    }
    return false;
  }
}
