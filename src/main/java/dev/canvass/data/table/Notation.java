package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.time.DateOrder;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;

/**
 * How one column's text is to be read.
 *
 * @param local whether its numbers may have the decimal comma and marks between thousands
 * @param doubtful the templates that are numbers with either decimal mark, if that is unsettled
 * @param notice what to tell the user once the column is used; empty for nothing
 * @param rewritesDates whether a column of dates becomes year-month-day
 * @param stataWeeks whether the column has Stata's format for weeks
 */
record Notation(
    boolean local,
    char decimalMark,
    Set<String> doubtful,
    String notice,
    boolean rewritesDates,
    Optional<DateOrder> dateOrder,
    boolean stataWeeks) {
  /** Text that means what it says, as {@link Column#text} gives it. */
  static final Notation PLAIN =
      new Notation(false, Numerals.POINT, Set.of(), "", false, Optional.empty(), false);

  /** The same notation, with a further notice for the user. */
  Notation noting(String more) {
    return new Notation(
        local,
        decimalMark,
        doubtful,
        notice.isEmpty() || more.isEmpty() ? notice + more : notice + " Also, " + more,
        rewritesDates,
        dateOrder,
        stataWeeks);
  }

  Notation withStataWeeks(boolean weekly) {
    return new Notation(local, decimalMark, doubtful, notice, rewritesDates, dateOrder, weekly);
  }

  /** The codes that the doubtful templates have in a column. */
  BitSet doubtfulIn(CellStore cells) {
    BitSet codes = new BitSet();
    for (int code = 0; !doubtful.isEmpty() && code < cells.templates(); code++) {
      codes.set(code, doubtful.contains(cells.template(code)));
    }
    return codes;
  }

  /** A number in its plain form, and any other text as it is. */
  String plain(String text) {
    return local ? Numerals.plain(text, decimalMark).orElse(text) : text;
  }
}
