package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import java.io.Serializable;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What one column's reading depends on, in a form that adds up over a file's blocks. */
final class ColumnProfile implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_SPECIMENS = 1000;

  final String name;
  final DecimalMarks.MarkTally marks;

  /** Its distinct cells, or none if they are many. */
  final TreeSet<String> specimens = new TreeSet<>();

  private boolean hasMany;
  private long totals;
  private String lastCell;
  private String notice;

  /** The profile of one block, which must have rows. */
  ColumnProfile(String name, CellStore cells, String notice) {
    this.name = name;
    this.marks = new DecimalMarks.MarkTally(cells);
    this.notice = notice;
    this.lastCell = cells.text(cells.rows() - 1);
    Optional<Set<String>> distinct = cells.distinct(MOST_SPECIMENS);
    distinct.ifPresent(specimens::addAll);
    this.hasMany = distinct.isEmpty();
    int[] counts = cells.counts();
    this.totals =
        IntStream.range(0, counts.length)
            .filter(code -> Labels.isTotal(cells.template(code)))
            .mapToLong(code -> counts[code])
            .sum();
  }

  /** Takes in the rows that follow. */
  void add(ColumnProfile later) {
    marks.add(later.marks);
    specimens.addAll(later.specimens);
    hasMany |= later.hasMany || specimens.size() > MOST_SPECIMENS;
    if (hasMany) {
      specimens.clear();
    }
    totals += later.totals;
    lastCell = later.lastCell;
    notice = notice.isEmpty() ? later.notice : notice;
  }

  boolean hasMany() {
    return hasMany;
  }

  String notice() {
    return notice;
  }

  /** The last cell, if it alone is a word that heads a row of totals. */
  Optional<String> closingTotal() {
    return Optional.of(lastCell).filter(cell -> totals == 1 && Labels.isTotal(cell));
  }
}
