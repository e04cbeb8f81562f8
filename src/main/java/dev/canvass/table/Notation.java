package dev.canvass.table;

import dev.canvass.table.time.DateOrder;
import java.util.BitSet;
import java.util.Optional;

/**
 * How one column's text is to be read.
 *
 * @param local whether its numbers may have the decimal comma and marks between thousands
 * @param doubtful the templates that are numbers with either decimal mark, if that is unsettled
 * @param notice what to tell the user once the column is used; empty for nothing
 * @param rewritesDates whether a column of dates becomes year-month-day
 */
record Notation(
    boolean local,
    char decimalMark,
    BitSet doubtful,
    String notice,
    boolean rewritesDates,
    Optional<DateOrder> dateOrder) {
  /** Text that means what it says, as {@link Column#text} gives it. */
  static final Notation PLAIN =
      new Notation(false, Numerals.POINT, new BitSet(), "", false, Optional.empty());

  /** The same, with more to tell. */
  Notation noting(String more) {
    return new Notation(
        local,
        decimalMark,
        doubtful,
        notice.isEmpty() || more.isEmpty() ? notice + more : notice + " Also, " + more,
        rewritesDates,
        dateOrder);
  }

  /** A number in its plain form, and any other text as it is. */
  String plain(String text) {
    return local ? Numerals.plain(text, decimalMark).orElse(text) : text;
  }
}
