package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellText;
import dev.canvass.data.table.file.FileRow;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Finds the row that names the columns, below any titles. A wrong choice cannot pass unseen, as the
 * columns that the model asks for are then not found.
 */
final class Header {
  private Header() {}

  /** The header's place among a file's first rows that are not blank. */
  static int find(List<FileRow> rows) {
    int filled = median(rows, row -> filled(row).size());
    int size = median(rows, FileRow::size);
    int best = 0;
    for (int i = 0; i < rows.size(); i++) {
      FileRow row = rows.get(i);
      List<String> cells = filled(row);
      boolean hasNumbers = cells.stream().anyMatch(Numerals::isNumber);
      int names = names(row);
      boolean fits =
          row.extent() <= size || i + 1 == rows.size() || row.size() == rows.get(i + 1).size();
      if (!hasNumbers && names >= filled && cells.size() > 1 && fits) {
        return i;
      }
      boolean likeData =
          hasNumbers
              && i + 1 < rows.size()
              && numberPlaces(row).equals(numberPlaces(rows.get(i + 1)));
      int bestNames = names(rows.get(best));
      best = names > bestNames && (!likeData || bestNames < 2) ? i : best;
      if (hasNumbers && cells.size() >= filled && !isSetApart(rows, i)) {
        break;
      }
    }
    return best;
  }

  /**
   * Whether the rows start with R's row names, which write.table leaves out of the header. It takes
   * quoted numbers or a count from 1 to tell them from a row that has a field too many.
   */
  static boolean lacksRowNames(FileRow header, List<FileRow> rows, boolean commaSeparated) {
    if (rows.isEmpty()
        || rows.stream().anyMatch(row -> row.size() != header.size() + 1)
        || rows.stream().allMatch(row -> row.extent() < row.size())) {
      return false;
    }
    List<String> first = rows.stream().map(row -> row.cell(0)).toList();
    boolean quoted = header.startsQuoted() && rows.stream().allMatch(FileRow::startsQuoted);
    boolean counting =
        IntStream.range(0, first.size())
            .allMatch(i -> first.get(i).equals(Integer.toString(i + 1)));
    boolean numbered =
        first.stream().allMatch(Numerals::isNumber) && Set.copyOf(first).size() == first.size();
    return quoted ? numbered : counting && !commaSeparated;
  }

  /** Details such as "Year, 2020" above a narrow table have a blank line after them. */
  private static boolean isSetApart(List<FileRow> rows, int i) {
    return i + 1 < rows.size() && rows.get(i + 1).number() > rows.get(i).number() + 1;
  }

  /** An empty first cell counts, as the name of R's row names. */
  private static int names(FileRow row) {
    long words = filled(row).stream().filter(cell -> !Numerals.isNumber(cell)).distinct().count();
    return (int) words + (row.cell(0).isEmpty() && !row.cell(1).isEmpty() ? 1 : 0);
  }

  private static List<Boolean> numberPlaces(FileRow row) {
    return row.cells().stream().map(Numerals::isNumber).toList();
  }

  private static List<String> filled(FileRow row) {
    return row.cells().stream().filter(cell -> !CellText.isMissing(cell)).toList();
  }

  static int median(List<FileRow> rows, ToIntFunction<FileRow> measure) {
    return rows.stream().mapToInt(measure).sorted().toArray()[rows.size() / 2];
  }
}
