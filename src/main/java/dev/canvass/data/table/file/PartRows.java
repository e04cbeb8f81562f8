package dev.canvass.data.table.file;

import dev.canvass.data.table.cells.CellErrors;
import dev.canvass.data.table.cells.CellText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names of the columns of some {@link ParquetParts} as row 0, and then the rows of one part
 * after another. Columns match by name. A column that a part lacks is refused where it is used.
 */
public final class PartRows implements FileRows {
  private final List<String> columns;
  private final Iterator<Stretch.PartRange> pieces;
  private final DoubleFunction<String> numbers;
  private final Consumer<String> warnings;
  private final Map<Integer, String> notices = new HashMap<>();
  private final FileRow row;
  private @Nullable ParquetRows part;
  private long rowsBefore;
  private int @Nullable [] needed;
  private boolean named;

  /** Each column's place in the current part, or -1. */
  private int[] places = new int[0];

  /** What a column that is not in the current part has in all of its rows. */
  private List<char[]> constants = List.of();

  /** {@code numbers} writes a number. */
  public PartRows(
      Path table, Stretch.Parts parts, DoubleFunction<String> numbers, Consumer<String> warnings) {
    this.columns = parts.columns();
    this.pieces = parts.pieces().iterator();
    this.numbers = numbers;
    this.warnings = warnings;
    this.row = new FileRow(table);
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    if (!named) {
      named = true;
      row.start(0);
      columns.forEach(row::add);
      return row;
    }
    do {
      for (FileRow stored; part != null && (stored = part.nextEvenIfBlank()) != null; ) {
        fill(stored);
        if (row.extent() > 0 || needed != null) {
          return row;
        }
      }
    } while (nextPart());
    return null;
  }

  @Override
  public void needOnly(int[] wanted) {
    needed = wanted;
    if (part != null) {
      part.needOnly(Arrays.stream(wanted).map(c -> places[c]).filter(c -> c >= 0).toArray());
    }
  }

  @Override
  public String notice(int column) {
    return notices.getOrDefault(
        column, part == null || places[column] < 0 ? "" : part.notice(places[column]));
  }

  @Override
  public void close() throws IOException {
    if (part != null) {
      part.close();
    }
  }

  private void fill(FileRow stored) {
    row.start(rowsBefore + stored.number());
    for (int c = 0; c < places.length; c++) {
      if (places[c] >= 0) {
        row.addCellOf(stored, places[c]);
      } else {
        row.append(constants.get(c), 0, constants.get(c).length);
      }
    }
  }

  private boolean nextPart() throws IOException {
    if (!pieces.hasNext()) {
      return false;
    }
    IntStream.range(0, places.length)
        .filter(c -> !notice(c).isEmpty())
        .forEach(c -> notices.put(c, notice(c)));
    close();
    Stretch.PartRange piece = pieces.next();
    Path file = Path.of(piece.file());
    piece.mark().requirePart(file);
    rowsBefore = piece.rowsBefore();
    // The first part tells of the columns that are left out, for all parts.
    part =
        ParquetRows.open(
            new FileBytes(file, piece.groups()), numbers, rowsBefore == 0 ? warnings : text -> {});
    Map<String, Integer> stored = new HashMap<>();
    List<String> names = Objects.requireNonNull(part.next()).cells();
    IntStream.range(0, names.size()).forEach(c -> stored.put(names.get(c), c));
    places = columns.stream().mapToInt(name -> stored.getOrDefault(name, -1)).toArray();
    constants =
        columns.stream()
            .map(name -> piece.partitions().getOrDefault(name, CellErrors.NOT_IN_PART))
            .map(text -> CellText.tidy(text).toCharArray())
            .toList();
    if (needed != null) {
      needOnly(needed);
    }
    return true;
  }
}
