package dev.canvass.cli;

import dev.canvass.data.table.Labels;
import dev.canvass.fit.DirectJob;
import dev.canvass.output.store.CsvOutput;
import dev.canvass.output.store.DirectTables;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.Specification;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Design-based estimates, as CSV. */
@Command(
    name = "direct",
    description = "Print the direct estimates alone, as CSV. It needs no population.")
final class DirectCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL.toml", description = "The model file.")
  private Path model = Path.of("");

  @Option(
      names = "--areas",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Print a row for each domain of these columns, as the sample of an area-level model.")
  private List<String> areas = new ArrayList<>();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Specification specification = ModelFile.readForDirectEstimates(model);
    List<String> by = areas.stream().map(Labels::tidy).toList();
    if (!by.isEmpty()) {
      List<Request> asked =
          specification.allRequests().stream()
              .filter(request -> Set.copyOf(request.by()).equals(Set.copyOf(by)))
              .map(request -> new Request(request.indicator(), by, request.response()))
              .toList();
      specification =
          specification
              .with(EstimateSettings::benchmarks, List.of())
              .with(
                  EstimateSettings::requests,
                  asked.isEmpty() ? List.of(new Request(Indicator.Sum.MEAN, by, null)) : asked);
    }
    List<DirectJob.DirectRow> rows = new DirectJob(specification, terminal::warn).run();
    CsvOutput.write(
        out,
        by.isEmpty()
            ? DirectTables.estimates(rows)
            : DirectTables.areas(rows, by, specification.model().occasion(), terminal::warn));
    return Main.DONE;
  }
}
