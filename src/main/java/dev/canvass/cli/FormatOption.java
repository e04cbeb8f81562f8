package dev.canvass.cli;

import dev.canvass.Data;
import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Reads the data files that are named on the command line. */
final class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "KEY=VALUE",
      description =
          "Settles what cannot be detected about the data files, such as decimal=, or sheet=2. The"
              + " keys are encoding, separator, decimal, dates, missing, header_row, last_row,"
              + " row_numbers, sheet, value_labels and apostrophes.")
  private Map<String, String> settings = new HashMap<>();

  FileFormat format() {
    return new FileFormat(settings);
  }

  Table read(Path file, Terminal terminal) {
    return TableReader.read(file, format(), terminal::warn);
  }

  Data data(Path file) {
    return Data.file(file, settings);
  }
}
