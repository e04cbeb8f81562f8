package dev.canvass.output.report;

import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.fit.Results;
import java.util.List;

/** For each panel of domains, its figure and its table. */
final class DomainSection {
  private static final int MOST_PANELS = 48;
  private static final int MOST_DENSITIES = 6_000;
  private static final int MOST_TABLE_ROWS = 20_000;
  private static final int MOST_TABLE_BYTES = 5_000_000;
  private static final int MOST_BYTES_WITH_MAPS = 7_000_000;

  private final Html html;
  private final Results results;
  private final LeaveOneOut leaveOneOut;
  private final ColumnKey key;
  private final boolean withDensities;
  private int rowsLeft = MOST_TABLE_ROWS;
  private int bytesLeft;

  private DomainSection(
      Html html, Results results, LeaveOneOut leaveOneOut, boolean withDensities, int mapBytes) {
    this.html = html;
    this.results = results;
    this.leaveOneOut = leaveOneOut;
    this.key = new ColumnKey(results);
    this.withDensities = withDensities;
    this.bytesLeft = Math.min(MOST_TABLE_BYTES, MOST_BYTES_WITH_MAPS - mapBytes);
  }

  /** The tables get less room where the maps have taken many bytes. */
  static void write(
      Html html, Results results, LeaveOneOut leaveOneOut, List<Panel> panels, int mapBytes) {
    int rows = panels.stream().mapToInt(panel -> panel.rows().size()).sum();
    if (rows > 0) {
      DomainSection section =
          new DomainSection(html, results, leaveOneOut, rows <= MOST_DENSITIES, mapBytes);
      html.section("domains", "Domains", () -> section.content(panels));
    }
  }

  /** The key comes first, but is known only once the tables are. */
  private void content(List<Panel> panels) {
    List<Html> articles = panels.stream().limit(MOST_PANELS).map(this::article).toList();
    html.note("A domain is a part of the population, such as an area or a group of people.");
    key.addTo(html);
    articles.forEach(html::add);
    if (panels.size() > MOST_PANELS) {
      html.note(
          "These are the first %d of %d sets of domain estimates. All are in estimates.csv."
              .formatted(MOST_PANELS, panels.size()));
    }
  }

  private Html article(Panel panel) {
    String title = Wording.of(results).title(panel.target()) + Cautions.prediction(panel.rows());
    Html article = new Html();
    return article.wrap(
        "article",
        () -> {
          article.element("h3", title);
          new DomainFigure(results, panel).addTo(article);
          table(article, panel, title);
        });
  }

  private void table(Html article, Panel panel, String title) {
    if (panel.rows().size() <= rowsLeft && bytesLeft > 0) {
      HtmlTable table = EstimateTable.ofDomains(results, leaveOneOut, panel.rows(), withDensities);
      Html markup = table.sortable(title);
      rowsLeft -= panel.rows().size();
      bytesLeft -= markup.bytes().length;
      if (bytesLeft > 0) {
        key.cover(table);
        article.add(markup);
        return;
      }
    }
    article.note("This table is left out to keep the report small. Its rows are in estimates.csv.");
  }
}
