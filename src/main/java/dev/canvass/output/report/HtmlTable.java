package dev.canvass.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A static table. Labels are aligned left and numbers right; empty columns are left out. */
final class HtmlTable {
  /**
   * One row.
   *
   * @param density what a click on the first cell draws; empty if nothing
   * @param flagged whether the row calls for attention
   */
  record Row(List<String> cells, String density, boolean flagged) {}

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
    add(new Row(cells, "", flagged));
  }

  /** The headings of the numbers that some row has. */
  List<String> shownColumns() {
    return Arrays.stream(shown()).filter(c -> c >= labelColumns).mapToObj(header::get).toList();
  }

  /** The last column of that heading, since the first's is the user's. */
  List<String> column(String heading) {
    int c = header.lastIndexOf(heading);
    return rows.stream().map(row -> row.cells().get(c)).toList();
  }

  boolean hasDensities() {
    return rows.stream().anyMatch(row -> !row.density().isEmpty());
  }

  Html html() {
    return html("", "table");
  }

  /** One that tables.js lets the reader sort and filter. Paper shows its caption. */
  Html sortable(String caption) {
    return html(caption, "table sortable");
  }

  private Html html(String caption, String classes) {
    int[] shown = shown();
    Html html = new Html();
    Runnable content =
        () -> {
          if (!caption.isEmpty()) {
            html.element("caption", caption);
          }
          html.wrap("thead", () -> html.wrap("tr", () -> head(html, shown)))
              .wrap("tbody", () -> body(html, shown));
        };
    return html.wrap("div", () -> html.wrap("table", content), "class", classes);
  }

  private int[] shown() {
    return IntStream.range(0, header.size())
        .filter(c -> rows.stream().anyMatch(row -> !row.cells().get(c).isEmpty()))
        .toArray();
  }

  private void head(Html html, int[] shown) {
    for (int c : shown) {
      html.element(
          "th", header.get(c), "scope", "col", "class", c < labelColumns ? "label" : "number");
    }
  }

  private void body(Html html, int[] shown) {
    for (Row row : rows) {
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
