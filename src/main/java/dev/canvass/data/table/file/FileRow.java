package dev.canvass.data.table.file;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.CellText;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One row's tidy cells. It is filled again for each row, so a large file makes little garbage. */
public final class FileRow {
  private final Path file;
  private final List<Remark.OnCell> remarks = new ArrayList<>();
  private char[] characters = new char[64];
  private int[] starts = new int[8];
  private int size;
  private int number;
  private boolean startsQuoted;

  FileRow(Path file) {
    this.file = file;
  }

  /** Its line in a text file, its row in a sheet, or its observation in any other. */
  public int number() {
    return number;
  }

  /** The number of cells, blank or not. */
  public int size() {
    return size;
  }

  /** The number of cells up to the last that is not blank. */
  public int extent() {
    int extent = size;
    while (extent > 0 && starts[extent] == starts[extent - 1]) {
      extent--;
    }
    return extent;
  }

  /** Whether its first cell stood in quotation marks. */
  public boolean startsQuoted() {
    return startsQuoted;
  }

  /** Empty beyond the last cell. */
  public String cell(int column) {
    return column < size
        ? new String(characters, starts[column], starts[column + 1] - starts[column])
        : "";
  }

  public List<String> cells() {
    return IntStream.range(0, size).mapToObj(this::cell).toList();
  }

  public List<Remark.OnCell> remarks() {
    return remarks;
  }

  public void addCellTo(CellStore.Builder store, int column) {
    store.add(characters, starts[Math.min(column, size)], starts[Math.min(column + 1, size)]);
  }

  /** A row that stays as this one is now. */
  public FileRow copy() {
    FileRow copy = new FileRow(file);
    copy.characters = Arrays.copyOf(characters, starts[size]);
    copy.starts = Arrays.copyOf(starts, size + 1);
    copy.size = size;
    copy.number = number;
    copy.startsQuoted = startsQuoted;
    copy.remarks.addAll(remarks);
    return copy;
  }

  void start(long rowNumber) {
    if (rowNumber > Limits.ROWS) {
      throw new InputException(
          "%s has over %d rows, which is the limit. List the population as cells with counts."
              .formatted(file, Limits.ROWS));
    }
    number = (int) rowNumber;
    size = 0;
    startsQuoted = false;
    remarks.clear();
  }

  void remark(int column, Remark remark, String subject) {
    remarks.add(new Remark.OnCell(column, remark, subject));
  }

  void add(String text) {
    char[] tidy = CellText.tidy(text).toCharArray();
    append(tidy, 0, tidy.length);
  }

  void add(char[] text, int from, int length, boolean quoted) {
    startsQuoted |= quoted && size == 0;
    boolean tidy = length == 0 || (text[from] != ' ' && text[from + length - 1] != ' ');
    for (int i = from; tidy && i < from + length; i++) {
      tidy = text[i] >= ' ' && text[i] <= '~';
    }
    if (tidy) {
      append(text, from, length);
    } else {
      add(new String(text, from, length));
    }
  }

  /** The text continues after the row's number. */
  InputException problem(String causeAndRemedy) {
    return new InputException("%s, row %d %s".formatted(file, number, causeAndRemedy));
  }

  InputException overlongCell() {
    return problem(
        "has over %d characters in column %d, which is the limit for a cell. Shorten it, or close its quotation mark."
            .formatted(Limits.CHARACTERS_IN_CELL, size + 1));
  }

  void addCellOf(FileRow other, int column) {
    append(other.characters, other.starts[column], other.starts[column + 1] - other.starts[column]);
  }

  /** Adds a cell that is already tidy. */
  void append(char[] text, int from, int length) {
    if (length > Limits.CHARACTERS_IN_CELL) {
      throw overlongCell();
    }
    if (size == Limits.COLUMNS) {
      throw problem(
          "has over %d columns, which is the limit. Remove those that are not used."
              .formatted(Limits.COLUMNS));
    }
    int end = starts[size] + length;
    if (end > characters.length) {
      characters = Arrays.copyOf(characters, Math.max(end, 2 * characters.length));
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(text, from, characters, starts[size], length);
    starts[++size] = end;
  }
}
