package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Fits a million rows from each kind of file in a 1 GB heap, and compares with the CSV's fit. */
public final class LargeFiles {
  private static final String FORMULA = "y ~ tenure + x1 + x2 + x3 + x4 + x5 + x6 + (1 | area)";
  private static final String TO_PARQUET =
      "import pandas, sys; pandas.read_csv(sys.argv[1],"
          + " float_precision='round_trip').to_parquet(sys.argv[2])";

  private LargeFiles() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = ColdRun.scratch("large-files");
    Path text = folder.resolve("data.csv");
    ColdRun.output(List.of("Rscript", "validation/r/large-files.R", folder.toString()));
    ColdRun.output(
        List.of(
            Needs.condaPython("pyarrow"),
            "-c",
            TO_PARQUET,
            text.toString(),
            folder.resolve("data.parquet").toString()));
    String expected = fit(text);
    System.out.println("| File | Seconds | Same as the CSV's fit |");
    for (String kind : List.of("csv", "dta", "sav", "zsav", "xpt", "parquet")) {
      long start = System.nanoTime();
      String found = fit(folder.resolve("data." + kind));
      System.out.printf(
          "| %s | %.1f | %s |%n", kind, (System.nanoTime() - start) / 1e9, found.equals(expected));
    }
  }

  /** Every digit of the estimates, without the file's name and the warnings. */
  private static String fit(Path file) {
    String json =
        ColdRun.output(
            List.of(
                "env",
                "JAVA_OPTS=-Xmx1g",
                "bin/canvass",
                "lmm",
                "--data",
                file.toString(),
                "--formula",
                FORMULA,
                "--json"));
    return json.substring(json.indexOf("\"formula\""), json.indexOf("\"warnings\""));
  }
}
