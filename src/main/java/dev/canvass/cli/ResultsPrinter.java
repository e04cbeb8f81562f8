package dev.canvass.cli;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.output.report.Benchmarking;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.spec.CvLimit;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit's results as tables to read. The files have every row and digit. */
final class ResultsPrinter {
  private static final int MOST_DOMAIN_ROWS = 40;
  private static final int MOST_PARAMETERS = 60;
  private static final int CORRELATIONS_ACROSS = 12;
  private static final int MOST_CORRELATED = 36;
  private static final String UNRELIABLE = "*";
  private static final String WITHHELD = "withheld";

  private ResultsPrinter() {}

  static void print(Results results, PrintWriter out) {
    results.describe().forEach(out::println);
    out.println();
    if (results.rows().isEmpty()) {
      parameters(results.parameters(), results.withheldParameters(), out);
      return;
    }
    List<EstimateRow> whole =
        results.rows().stream().filter(row -> row.target().by().isEmpty()).toList();
    int domainRows = results.rows().size() - whole.size();
    List<EstimateRow> printed = domainRows <= MOST_DOMAIN_ROWS ? results.rows() : whole;
    estimates(printed, out);
    legend(printed, results.job().specification().report().cvLimit(), out);
    if (domainRows > MOST_DOMAIN_ROWS) {
      out.println("The " + domainRows + " estimates for domains are in estimates.csv.");
    }
    correlations(
        results,
        whole.stream()
            .filter(row -> row.target().indicator().equals(Indicator.Sum.MEAN))
            .filter(row -> !row.isWithheld() && !Benchmarking.fixesDraws(results, row))
            .toList(),
        out);
  }

  private static void estimates(List<EstimateRow> rows, PrintWriter out) {
    TextTable table =
        new TextTable(
            4,
            List.of(
                "response",
                "statistic",
                "domain",
                "occasion",
                "estimate",
                "",
                "sd",
                "2.5%",
                "97.5%",
                "P(>0)",
                "unadjusted",
                "direct",
                "se"));
    for (EstimateRow row : rows) {
      Target target = row.target();
      DoubleFunction<String> number =
          value -> TextTable.number(value, Benchmarking.roundingScale(row));
      table.add(
          List.of(
              target.response(),
              target.statistic(),
              target.by().isEmpty() ? "" : target.by() + " " + target.domain(),
              target.period(),
              row.isWithheld() ? WITHHELD : number.apply(row.estimate()),
              row.unreliable() ? UNRELIABLE : "",
              number.apply(row.sd()),
              number.apply(row.lower()),
              number.apply(row.upper()),
              TextTable.fixed(row.probabilityPositive(), 3),
              number.apply(row.unadjusted().estimate()),
              row.withheld() == Withheld.DIRECT ? WITHHELD : number.apply(row.direct().estimate()),
              number.apply(row.direct().standardError())));
    }
    table.print(out);
  }

  private static void legend(List<EstimateRow> rows, CvLimit limit, PrintWriter out) {
    List<EstimateRow> marked = rows.stream().filter(EstimateRow::unreliable).toList();
    if (!marked.isEmpty()) {
      out.println(
          "%s Unreliable: the CV is over %s%s."
              .formatted(
                  UNRELIABLE,
                  limit.percent(),
                  marked.stream().anyMatch(row -> row.target().isChange())
                      ? ", or for a change that of either level"
                      : ""));
    }
  }

  /** Nandram's Table 1b. */
  private static void correlations(Results results, List<EstimateRow> means, PrintWriter out) {
    if (means.size() < 2) {
      return;
    }
    out.println();
    if (means.size() > MOST_CORRELATED) {
      out.println(
          "There are too many means to show their correlations. Their draws are in chains.h5.");
      return;
    }
    out.println("Posterior correlations of the means and their changes");
    List<double[]> draws = means.stream().map(results::draws).toList();
    for (int first = 0; first < means.size() - 1; first += CORRELATIONS_ACROSS) {
      int[] columns =
          IntStream.range(first, Math.min(first + CORRELATIONS_ACROSS, means.size() - 1)).toArray();
      TextTable table =
          new TextTable(
              3,
              Stream.concat(
                      Stream.of("", "", ""),
                      Arrays.stream(columns).mapToObj(c -> "(" + (c + 1) + ")"))
                  .toList());
      for (int r = first; r < means.size(); r++) {
        List<String> cells =
            new ArrayList<>(
                List.of(
                    "(" + (r + 1) + ")",
                    means.get(r).target().response(),
                    means.get(r).target().period()));
        for (int c : columns) {
          cells.add(
              c < r ? TextTable.fixed(Moments.correlation(draws.get(r), draws.get(c)), 2) : "");
        }
        table.add(cells);
      }
      table.print(out);
    }
  }

  private static void parameters(List<Summary> parameters, IntPredicate withheld, PrintWriter out) {
    TextTable table =
        new TextTable(1, List.of("parameter", "mean", "sd", "5%", "95%", "R-hat", "bulk ESS"));
    for (int place = 0; place < Math.min(parameters.size(), MOST_PARAMETERS); place++) {
      Summary s = parameters.get(place);
      DoubleFunction<String> number = value -> TextTable.number(value, s.sd());
      table.add(
          List.of(
              s.variable(),
              withheld.test(place) ? WITHHELD : number.apply(s.mean()),
              number.apply(s.sd()),
              number.apply(s.q5()),
              number.apply(s.q95()),
              TextTable.fixed(s.rhat(), 3, Verdict.RHAT),
              TextTable.fixed(s.essBulk(), 0, Verdict.ESS)));
    }
    table.print(out);
    if (parameters.size() > MOST_PARAMETERS) {
      out.println("The other " + (parameters.size() - MOST_PARAMETERS) + " are in parameters.csv.");
    }
  }
}
