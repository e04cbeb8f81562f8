package dev.canvass.cli;

import dev.canvass.output.store.ChainsReader;
import dev.canvass.output.store.Export;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** A stored fit as ArviZ's InferenceData. */
@Command(
    name = "export",
    description = "Write a fit's full InferenceData, with the log likelihood and replicates.")
final class ExportCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The folder that canvass fit wrote.")
  private Path fitted = Path.of("");

  @Parameters(index = "1", paramLabel = "FILE.nc", description = "The file to write, for ArviZ.")
  private Path file = Path.of("");

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Export.ofStoredFit(
        ChainsReader.locate(fitted), file, Runtime.getRuntime().availableProcessors(), terminal);
    terminal.close();
    out.println("Written to " + file + ". It holds the sample's rows, so treat it as microdata.");
    return Main.DONE;
  }
}
