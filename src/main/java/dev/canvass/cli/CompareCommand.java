package dev.canvass.cli;

import dev.canvass.check.prediction.Elpd;
import dev.canvass.input.InputException;
import dev.canvass.output.store.CsvOutput;
import dev.canvass.output.store.OutputTable;
import dev.canvass.output.store.StoredScores;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Ranks stored fits by elpd, with the columns of R's loo_compare. */
@Command(
    name = "compare",
    description = "Rank fits of the same sample by their leave-one-out elpd.")
final class CompareCommand extends Subcommand {
  /** Below this, a difference's standard error means little (Sivula et al. 2020). */
  private static final double SMALL = 4;

  private static final List<String> COLUMNS = List.of("fit", "elpd_diff", "se_diff", "elpd", "se");

  @Parameters(arity = "2..*", paramLabel = "DIR", description = "Folders that canvass fit wrote.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--csv",
      description = "Print the table as CSV with every digit, and the verdict to standard error.")
  private boolean csv;

  @Override
  int run(PrintWriter out, Terminal terminal) {
    List<StoredScores> given = folders.stream().map(StoredScores::read).toList();
    given.forEach(given.get(0)::requireComparable);
    given.forEach(fit -> warnOfDoubts(fit, terminal));
    List<StoredScores> fits =
        given.stream()
            .sorted(Comparator.comparingDouble(fit -> -Elpd.of(fit.logDensities()).estimate()))
            .toList();
    List<List<Object>> rows = new ArrayList<>();
    List<String> close = new ArrayList<>();
    for (StoredScores fit : fits) {
      Elpd own = Elpd.of(fit.logDensities());
      Elpd difference = Elpd.difference(fit.logDensities(), fits.get(0).logDensities());
      if (!rows.isEmpty()
          && -difference.estimate() < Math.max(SMALL, 2 * difference.standardError())) {
        close.add(fit.folder().toString());
      }
      rows.add(
          List.of(
              fit.folder().toString(),
              difference.estimate(),
              difference.standardError(),
              own.estimate(),
              own.standardError()));
    }
    if (csv) {
      CsvOutput.write(out, new OutputTable(COLUMNS, rows::stream));
    } else {
      print(rows, out);
    }
    Consumer<String> verdict = csv ? terminal::tell : out::println;
    verdict.accept(
        close.isEmpty()
            ? "%s predicts the sample best, by more than two standard errors."
                .formatted(fits.get(0).folder())
            : "The sample does not clearly favour %s over %s."
                .formatted(fits.get(0).folder(), String.join(", ", close)));
    verdict.accept("The best fit can still be wrong: read its checks.csv.");
    return Main.DONE;
  }

  private static void print(List<List<Object>> rows, PrintWriter out) {
    TextTable table = new TextTable(1, COLUMNS);
    for (List<Object> row : rows) {
      table.add(
          row.stream()
              .map(
                  cell ->
                      cell instanceof Double value ? TextTable.fixed(value, 2) : cell.toString())
              .toList());
    }
    table.print(out);
    out.println();
  }

  private static void warnOfDoubts(StoredScores fit, Terminal terminal) {
    if (!Arrays.stream(fit.logDensities()).allMatch(Double::isFinite)) {
      throw new InputException(
          "%s has no finite elpd: see log_cpo in its residuals.csv. Check those rows, and the transformation and bounds."
              .formatted(fit.folder()));
    }
    if (!fit.converged()) {
      terminal.warn(
          "The chains of %s have not converged, so its elpd cannot be trusted. Run them for longer."
              .formatted(fit.folder()));
    }
    if (fit.unreliable() > 0) {
      terminal.warn(
          "%s has too high a Pareto k for %d of its units, which can flatter its elpd. See the flags in its residuals.csv."
              .formatted(fit.folder(), fit.unreliable()));
    }
  }
}
