package dev.canvass.cli;

import dev.canvass.check.prediction.NewUnits;
import dev.canvass.check.prediction.Predictive;
import dev.canvass.data.table.Table;
import dev.canvass.model.Layout;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.output.store.CsvOutput;
import dev.canvass.output.store.OutputTable;
import dev.canvass.output.store.StoredFit;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Posterior predictive distributions of new units, as CSV. */
@Command(
    name = "predict",
    description = "Print the posterior predictive distribution of new units, as CSV.")
final class PredictCommand extends Subcommand {
  private static final List<String> LABELS =
      List.of("row", "cluster", "sampled_cluster", "occasion", "response");
  private static final double[] PROBABILITIES = {0.025, 0.25, 0.5, 0.75, 0.975};
  private static final int BATCH = 256;

  @Parameters(paramLabel = "DIR", description = "The folder that canvass fit wrote.")
  private Path fitted = Path.of("");

  @Option(
      names = "--new",
      required = true,
      paramLabel = "FILE",
      description = "A row for each new unit, with its levels, occasion and covariates.")
  private Path file = Path.of("");

  @Option(
      names = "--density",
      description = "Print each density on a grid, with its point masses, in place of the summary.")
  private boolean density;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    StoredFit fit = ChainsReader.fit(ChainsReader.locate(fitted));
    Table table = format.read(file, terminal).labelledLike(fit.sample().table());
    NewUnits units =
        new NewUnits(fit.ofPopulation(), fit.calibration(), fit.sample(), table, terminal::warn);
    Layout layout = fit.sample().sample().layout();

    List<Optional<double[]>> observed =
        IntStream.range(0, layout.responses().size()).mapToObj(units::observed).toList();
    int p = observed.size();
    IntFunction<Stream<List<Object>>> rowsOf =
        index -> {
          int row = index / p;
          int response = index % p;
          List<Object> labels =
              List.of(
                  table.rowNumber(row),
                  units.cluster(row),
                  Words.flag(units.isInSampledCluster(row)),
                  layout.occasions().get(units.occasion(row)),
                  layout.responses().get(response));
          Predictive predictive = units.predict(row, response);
          List<double[]> numbers =
              density
                  ? predictive.grid()
                  : List.of(
                      summary(
                          predictive,
                          observed.get(response).map(values -> values[row]).orElse(Double.NaN)));
          return numbers.stream()
              .map(
                  values -> Stream.concat(labels.stream(), Arrays.stream(values).boxed()).toList());
        };
    List<String> columns =
        density
            ? List.of("value", "density", "mass")
            : List.of(
                "mean",
                "sd",
                "q2.5",
                "q25",
                "median",
                "q75",
                "q97.5",
                "mass_at_lower",
                "mass_at_upper",
                "observed",
                "log_density");
    CsvOutput.write(
        out,
        new OutputTable(
            Stream.concat(LABELS.stream(), columns.stream()).toList(),
            () -> inBatches(table.rows() * p, rowsOf)));
    return Main.DONE;
  }

  /** Computes the rows on all cores, and holds only one batch in memory. */
  private static Stream<List<Object>> inBatches(
      int count, IntFunction<Stream<List<Object>>> rowsOf) {
    return IntStream.iterate(0, first -> first < count, first -> first + BATCH)
        .boxed()
        .flatMap(
            first ->
                IntStream.range(first, Math.min(count, first + BATCH))
                    .parallel()
                    .mapToObj(rowsOf)
                    .toList()
                    .stream()
                    .flatMap(rows -> rows));
  }

  private static double[] summary(Predictive predictive, double observed) {
    return Stream.of(
            predictive.moments(),
            Arrays.stream(PROBABILITIES).map(predictive::quantile).toArray(),
            new double[] {
              predictive.massAtLower(),
              predictive.massAtUpper(),
              observed,
              Double.isNaN(observed) ? Double.NaN : predictive.logScore(observed)
            })
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
