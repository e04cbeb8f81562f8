package dev.canvass.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A static table. Labels are aligned left and numbers right; empty columns are left out. */
final class HtmlTable {
  /**
   * One row.
   *
   * @param group a heading, shown above the first of a run of rows that share it
   * @param density what a click on the first cell draws; empty if nothing
   * @param flagged whether the row calls for attention
   */
  record Row(String group, List<String> cells, String density, boolean flagged) {}

  /** A longer interval may take two lines, so that the table fits the page. */
  private static final int LONGEST_UNBROKEN = 22;

  private final int labelColumns;
  private final List<String> header;
  private final List<Row> rows = new ArrayList<>();

  /** The first few columns hold labels, and the rest numbers. */
  HtmlTable(int labelColumns, List<String> header) {
    this.labelColumns = labelColumns;
    this.header = header;
  }

  void add(Row row) {
    rows.add(row);
  }

  void add(boolean flagged, List<String> cells) {
    add(new Row("", cells, "", flagged));
  }

  Html html() {
    int[] shown =
        IntStream.range(0, header.size())
            .filter(c -> rows.stream().anyMatch(row -> !row.cells().get(c).isEmpty()))
            .toArray();
    Html html = new Html();
    Runnable content =
        () ->
            html.wrap("thead", () -> html.wrap("tr", () -> head(html, shown)))
                .wrap("tbody", () -> body(html, shown));
    return html.wrap("div", () -> html.wrap("table", content), "class", "table");
  }

  private void head(Html html, int[] shown) {
    for (int c : shown) {
      html.element(
          "th", header.get(c), "scope", "col", "class", c < labelColumns ? "label" : "number");
    }
  }

  private void body(Html html, int[] shown) {
    String span = Integer.toString(shown.length);
    String group = "";
    for (Row row : rows) {
      if (!row.group().equals(group)) {
        html.wrap("tr", () -> html.element("th", row.group(), "colspan", span), "class", "group");
        group = row.group();
      }
      html.wrap(
          "tr",
          () -> cells(html, row, shown),
          row.flagged() ? new String[] {"class", "flagged"} : new String[0]);
    }
  }

  private void cells(Html html, Row row, int[] shown) {
    for (int c : shown) {
      String text = row.cells().get(c);
      if (c == 0 && !row.density().isEmpty()) {
        html.wrap("th", () -> html.element("button", text, "data-density", row.density()));
      } else if (c >= labelColumns && text.length() > LONGEST_UNBROKEN) {
        html.element("td", text, "class", "long");
      } else {
        html.element(c < labelColumns ? "th" : "td", text);
      }
    }
  }
}
