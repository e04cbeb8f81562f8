package dev.canvass.validation;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** Whole runs in a small heap, on a census of 100 million rows and on a sample of 1 million. */
public final class CensusScale {
  private static final int SAMPLED = 10_000;
  private static final int DRAWS = 1000;
  private static final int FEW_DRAWS = 40;

  private CensusScale() {}

  /** The arguments, if any, are the census's rows, the sample's, the draws and the heap. */
  public static void main(String[] arguments) throws IOException {
    System.out.println("| Census rows | File | Sampled units | Draws | Heap | Seconds |");
    if (arguments.length > 0) {
      measure(
          Integer.parseInt(arguments[0]),
          Integer.parseInt(arguments[1]),
          Integer.parseInt(arguments[2]),
          arguments[3],
          false);
      return;
    }
    measure(100_000_000, SAMPLED, FEW_DRAWS, "1g", true);
    measure(2_000_000, 1_000_000, DRAWS, "2g", false);
  }

  private static void measure(int rows, int sampled, int draws, String heap, boolean alsoParquet)
      throws IOException {
    try (SimulatedCensus census = new SimulatedCensus(rows, sampled)) {
      for (String format : alsoParquet ? List.of("CSV", "Parquet") : List.of("CSV")) {
        if (format.equals("Parquet")) {
          census.convertToParquet();
        }
        ColdRun run =
            ColdRun.asWritten(List.of("env", "JAVA_OPTS=-Xmx" + heap), census.model(draws, ""));
        System.out.printf(
            "| %,d | %s, %,d MB | %,d | %,d | %s | %.0f |%n",
            rows,
            format,
            Files.size(census.file()) / 1_000_000,
            sampled,
            draws,
            heap,
            run.seconds());
      }
    }
  }
}
