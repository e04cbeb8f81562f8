package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.Indicator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Nandram's Table 1b: the posterior correlations of the whole population's means. */
final class CorrelationTable {
  private static final int MOST_CORRELATED = 12;

  private CorrelationTable() {}

  /** An exact mean has no correlations. */
  static void write(Html html, Results results, List<EstimateRow> whole) {
    List<EstimateRow> means =
        whole.stream()
            .filter(row -> row.target().indicator().equals(Indicator.Sum.MEAN))
            .filter(row -> !row.target().isChange() && !row.summary().isConstant())
            .filter(row -> !row.isWithheld() && !Benchmarking.fixesDraws(results, row))
            .toList();
    if (means.size() < 2) {
      return;
    }
    html.element("h3", "Posterior correlations of the means");
    if (means.size() > MOST_CORRELATED) {
      html.note("There are too many means to show them. Their draws are in chains.h5.");
      return;
    }
    List<double[]> draws = means.stream().map(results::draws).toList();
    List<String> header = new ArrayList<>(List.of(""));
    IntStream.rangeClosed(1, means.size()).forEach(c -> header.add("(" + c + ")"));
    HtmlTable table = new HtmlTable(1, header);
    for (int r = 0; r < means.size(); r++) {
      List<String> cells = new ArrayList<>();
      cells.add(
          header.get(r + 1)
              + " "
              + Wording.of(results).quantity(means.get(r).target())
              + Wording.when(means.get(r).target())
              + (means.get(r).unreliable() ? " (unreliable)" : ""));
      for (int c = 0; c < means.size(); c++) {
        cells.add(c > r ? "" : Rounding.fixed(Moments.correlation(draws.get(r), draws.get(c)), 2));
      }
      table.add(false, cells);
    }
    html.wrap("div", () -> html.add(table.html()), "class", "narrow");
  }
}
