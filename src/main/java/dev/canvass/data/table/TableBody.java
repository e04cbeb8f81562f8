package dev.canvass.data.table;

import dev.canvass.data.table.DecimalMarks.DecimalConvention;
import dev.canvass.data.table.file.FileKind;
import dev.canvass.data.table.file.FileRow;
import dev.canvass.data.table.file.FileRows;
import dev.canvass.input.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file's rows below its header. It refuses those that do not fit under that. */
final class TableBody implements Closeable {
  private static final int FIRST_ROWS = 100;

  private final String source;
  private final FileKind kind;
  private final DecimalConvention convention;
  private final FileRows rows;
  private final Consumer<String> warnings;
  private final int headerRow;
  private final int lastRow;
  private final List<String> names = new ArrayList<>();
  private final Iterator<FileRow> firstRows;
  private final String advice;

  /** The rows above the first that has a number for the user. */
  private final int unnumbered;

  /** The header's fields up to its last name. */
  private int named;

  /** All of the header's fields. */
  private int fields;

  /** The most fields that a row may have: as many as the header or most of the first rows. */
  private int longest;

  private int previous = -1;
  private boolean warnedOfNotes;

  /** Finds the header among the first rows. */
  TableBody(
      String source,
      FileKind kind,
      DecimalConvention convention,
      FileRows rows,
      FileFormat format,
      Consumer<String> warnings)
      throws IOException {
    this.source = source;
    this.kind = kind;
    this.convention = convention;
    this.rows = rows;
    this.warnings = warnings;
    this.headerRow = kind.describesItself() ? 0 : format.headerRow().orElse(0);
    this.lastRow = format.lastRow().orElse(Integer.MAX_VALUE);
    List<FileRow> first = new ArrayList<>();
    for (FileRow row; first.size() < FIRST_ROWS && (row = read()) != null; ) {
      first.add(row.copy());
    }
    if (first.isEmpty()) {
      throw new InputException(source + " is empty. It needs a header row and rows of data.");
    }
    boolean detected = !kind.describesItself() && headerRow == 0;
    int place = detected ? Header.find(first) : 0;
    FileRow header = first.get(place);
    if (place > 0) {
      warnings.accept(
          "%s: row %d is taken as the header, and what stands above it is skipped. If that is wrong, give the format setting header_row."
              .formatted(source, header.number()));
    }
    List<FileRow> below = first.subList(place + 1, first.size());
    name(header, below);
    this.unnumbered = format.numbersDataRows() && !kind.describesItself() ? header.number() : 0;
    this.firstRows = below.iterator();
    this.advice =
        detected
            ? " Row %d was taken as the header; the format settings header_row and separator change that."
                .formatted(header.number())
            : "";
  }

  String source() {
    return source;
  }

  FileKind kind() {
    return kind;
  }

  DecimalConvention convention() {
    return convention;
  }

  /** The file's reader, which knows what the file says of its columns. */
  FileRows rows() {
    return rows;
  }

  List<String> names() {
    return names;
  }

  /** See {@link Origin}. */
  String advice() {
    return advice;
  }

  /** See {@link Table#rowNumber}. */
  int numberOf(FileRow row) {
    return row.number() - unnumbered;
  }

  /** As {@link FileRows#next}. */
  @Nullable FileRow next() throws IOException {
    FileRow row = firstRows.hasNext() ? firstRows.next() : read();
    if (row != null) {
      check(row);
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  /** Reads nothing past the last row, where a note need not even be valid CSV. */
  private @Nullable FileRow read() throws IOException {
    FileRow row = previous < lastRow ? rows.next() : null;
    while (row != null && row.number() < headerRow) {
      row = rows.next();
    }
    previous = row == null ? Integer.MAX_VALUE : row.number();
    return previous > lastRow ? null : row;
  }

  private void name(FileRow header, List<FileRow> below) {
    if (kind == FileKind.TEXT
        && Header.lacksRowNames(header, below, convention == DecimalConvention.MOSTLY_POINT)) {
      warnings.accept(
          source
              + " has one field more in its rows than in its header. The first is taken as R's row"
              + " names.");
      names.add("");
    }
    named = names.size() + header.extent();
    fields = names.size() + header.size();
    longest = below.isEmpty() ? fields : Math.max(fields, Header.median(below, FileRow::size));
    names.addAll(header.cells().subList(0, header.extent()));
  }

  private void check(FileRow row) {
    if (kind == FileKind.TEXT && !fits(row)) {
      throw new InputException(
          "%s, row %d has %d fields, but the header has %d. %s"
              .formatted(
                  source,
                  row.number(),
                  row.size(),
                  fields,
                  row.size() < named
                      ? "Add the missing fields. For titles or notes around the table, give the"
                          + " format setting header_row or last_row."
                      : "Name every column, and quote each field that holds the separator, such as"
                          + " a number with a comma."));
    }
    if (!warnedOfNotes && row.extent() > named) {
      warnedOfNotes = true;
      warnings.accept(
          "%s, row %d has a value to the right of the last named column. Such cells are not read: check that the row has not slipped."
              .formatted(source, row.number()));
    }
  }

  /**
   * A row as long as the header may have notes after the last name. Any other must end there, and
   * be no longer than the others: an unquoted separator also leaves a spare empty field, where the
   * last cell is missing.
   */
  private boolean fits(FileRow row) {
    return row.size() == fields
        || (row.size() >= named && row.extent() <= named && row.size() <= longest);
  }
}
