package dev.canvass.data.table;

import dev.canvass.data.table.Codebook.Doubts;
import dev.canvass.data.table.cells.CellErrors;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** The doubts about a column's cells, which are raised only when it is used. */
final class ColumnChecks {
  /** How Excel saves a number of twelve digits or more: only six of them are left. */
  private static final Pattern ROUNDED_ID = Pattern.compile("\\d[.,]\\d{1,5}E\\+(?!0\\d|10)\\d\\d");

  private static final Pattern ROUNDED_TEMPLATE = Pattern.compile("1[.,]0{1,5}E\\+00");

  private final Column column;
  private final Origin origin;
  private final ColumnCells cells;

  ColumnChecks(Column column, Origin origin, ColumnCells cells) {
    this.column = column;
    this.origin = origin;
    this.cells = cells;
  }

  /** Tells what the file says of the column, such as why cells are missing. */
  void tellNotice() {
    tell(cells.notation.notice());
  }

  void requireLabels() {
    column.requireComplete();
    requireSettled(cells.codebook().asLabels());
    cells.valueLabels().map(ValueLabels::noticeAsLabels).ifPresent(this::tell);
    if (cells.written.presentTemplates().anyMatch(ROUNDED_TEMPLATE.asMatchPredicate())) {
      column.refuse(
          row -> ROUNDED_ID.matcher(written(row)).matches(),
          row ->
              "is an id that a spreadsheet has rounded, so different ids may have become one. Save"
                  + " the file again from its source, with this column as text.");
    }
  }

  /** Files that were joined end to end may spell one label in two encodings. */
  void requireOneEncoding(Factor factor) {
    Labels.inTwoEncodings(factor.levels())
        .ifPresent(
            pair ->
                column.refuse(
                    row -> factor.label(row).equals(pair.get(1)),
                    row ->
                        "is %s in another encoding, so the file mixes UTF-8 with Windows-1252. Spell the label one way, or save each part of the file as UTF-8 before they are joined."
                            .formatted(Spelling.quote(pair.get(0)))));
  }

  void requireNumbers() {
    requireSettled(cells.codebook().asNumbers());
    cells.valueLabels().map(ValueLabels::noticeAsNumbers).ifPresent(this::tell);
  }

  String whyNoNumber(String text) {
    if (Numerals.isNumber(text)) {
      return "is not a number with the decimal %s that this column is read with. Correct it, or give the format setting decimal."
          .formatted(cells.notation.decimalMark() == Numerals.POINT ? "point" : "comma");
    }
    if (Numerals.isMeantAsNumber(text)) {
      return "is not a number in plain form. Save the column without signs of percent or money and"
          + " without parentheses.";
    }
    return "is not a number. Correct it, or if it is missing leave it empty or name it in the"
        + " format setting missing. A covariate with labels needs factor() in the formula.";
  }

  private void requireSettled(Doubts doubts) {
    ColumnCells shown = cells.shown();
    refuseAmong(
        shown,
        shown.errors(),
        row -> CellErrors.explain(shown.written.text(origin.stored(row))).orElseThrow());
    refuseAmong(
        cells,
        cells.doubtful,
        row ->
            "is %s with a decimal point and %s with a decimal comma. Say which with the format setting decimal = \".\" or \",\"."
                .formatted(
                    Numerals.plain(written(row), Numerals.POINT).orElseThrow(),
                    Numerals.plain(written(row), Numerals.COMMA).orElseThrow()));
    if (!doubts.refusals().isEmpty()) {
      column.refuse(
          row -> doubts.refusals().containsKey(column.text(row)),
          row -> doubts.refusals().getOrDefault(column.text(row), ""));
    }
    tellNotice();
    tell(doubts.notice());
  }

  private void refuseAmong(
      ColumnCells among, BitSet templates, IntFunction<String> causeAndRemedy) {
    if (!templates.isEmpty()) {
      column.refuse(row -> templates.get(among.written.code(origin.stored(row))), causeAndRemedy);
    }
  }

  private void tell(String notice) {
    if (!notice.isEmpty()) {
      column.warnOnce(notice, () -> Optional.of(notice));
    }
  }

  private String written(int row) {
    return cells.written.text(origin.stored(row));
  }
}
