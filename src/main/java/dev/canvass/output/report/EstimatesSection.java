package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.population.statistic.Target;
import java.util.List;

/** The whole population's estimates. Each quantity has its own table, and so its own decimals. */
final class EstimatesSection {
  private EstimatesSection() {}

  static void write(Html html, Results results, List<EstimateRow> whole) {
    Wording wording = Wording.of(results);
    html.section(
        "estimates",
        "Estimates",
        () -> {
          ColumnKey key = new ColumnKey(results);
          for (List<EstimateRow> rows : EstimateTable.byQuantity(whole)) {
            Target target = rows.get(0).target();
            HtmlTable table = EstimateTable.ofPopulation(results, rows);
            key.cover(table);
            html.wrap(
                "article",
                () ->
                    html.element("h3", wording.unit(target).after(wording.quantity(target)))
                        .add(table.html()));
          }
          key.addTo(html);
        });
  }
}
