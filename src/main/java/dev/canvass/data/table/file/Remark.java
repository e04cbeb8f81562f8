package dev.canvass.data.table.file;

/**
 * Something about a cell that its text does not show, and that the user of its column must know.
 */
public enum Remark {
  DECLARED_MISSING("the file marks these values as missing, and so they count: %s."),
  MERGED_DOWN("a merged cell gives its value to each of its rows: %s."),
  MERGED_ACROSS("a cell that is merged with one to its left counts as missing: %s."),
  UNCONFIRMED_ZERO(
      "the workbook asks for its formulas to be calculated again, so these results may be"
          + " placeholders: %s. To be sure, recalculate it in a spreadsheet program and save it."),
  COARSE_FLOAT(
      "a float keeps only seven digits, so different ids may have become one: %s. Make the column"
          + " again from its source, as long, double or text.");

  /** A remark on one cell of a row. */
  public record OnCell(int column, Remark remark, String subject) {}

  private final String sentence;

  Remark(String sentence) {
    this.sentence = sentence;
  }

  public String about(String subjects) {
    return sentence.formatted(subjects);
  }

  /** Whether it matters only where the column is read as labels. */
  public boolean concernsLabels() {
    return this == COARSE_FLOAT;
  }
}
