package dev.canvass.validation;

import dev.canvass.support.Simulation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Whole runs in a 1 GB heap: censuses of 1 and 10 million rows, and a sample of 1 million. */
public final class CensusScale {
  private static final int DOMAINS = 3000;
  private static final String COLUMNS = "id,district,x1,x2,x3,x4,x5";
  private static final String MODEL =
      """
      formula = "cbind(income, spending) ~ x1 + x2 + x3 + x4 + x5 + (1 | district)"
      sample = "sample.csv"
      unit = "id"
      [population]
      file = "census.csv"
      [response.income]
      transform = "log"
      [response.spending]
      transform = "log"
      [[estimate]]
      statistic = "mean"
      by = "district"
      [[estimate]]
      statistic = "share-below"
      threshold = 12000
      by = "district"
      [sampler]
      draws = 250
      """;

  private CensusScale() {}

  /** The arguments, if any, are the census's rows, the sample's, and the heap. */
  public static void main(String[] arguments) throws IOException {
    System.out.println("| Census rows | Sample rows | Heap | Seconds |");
    if (arguments.length > 0) {
      measure(Integer.parseInt(arguments[0]), Integer.parseInt(arguments[1]), arguments[2]);
      return;
    }
    measure(1_000_000, 10_000, "1g");
    measure(10_000_000, 10_000, "1g");
    measure(2_000_000, 1_000_000, "2g");
  }

  private static void measure(int rows, int sampled, String heap) throws IOException {
    Path folder = ColdRun.scratch("census");
    simulate(folder, rows, sampled);
    ColdRun run =
        ColdRun.fit(
            List.of("env", "JAVA_OPTS=-Xmx" + heap),
            Files.writeString(folder.resolve("model.toml"), MODEL));
    System.out.printf("| %,d | %,d | %s | %.0f |%n", rows, sampled, heap, run.seconds());
  }

  /** The rows are in no order, and a third of the districts have no sample. */
  private static void simulate(Path folder, int rows, int sampled) throws IOException {
    RandomGenerator random = Simulation.random(1);
    double[] effects =
        DoubleStream.generate(() -> 0.15 * random.nextGaussian()).limit(2 * DOMAINS).toArray();
    try (Writer census = Files.newBufferedWriter(folder.resolve("census.csv"));
        Writer sample = Files.newBufferedWriter(folder.resolve("sample.csv"))) {
      census.write(COLUMNS + "\n");
      sample.write(COLUMNS + ",income,spending\n");
      for (int row = 0, taken = 0; row < rows; row++) {
        int district = random.nextInt(DOMAINS);
        StringBuilder line =
            new StringBuilder("H").append(100_000_000 + row).append(",D").append(district);
        double mean = 9.8;
        for (int c = 0; c < 5; c++) {
          double x = Math.round(1000 * random.nextGaussian()) / 1000.0;
          line.append(',').append(x);
          mean += 0.1 * x;
        }
        census.append(line).append('\n');
        if (district % 3 > 0 && taken < (row + 1.0) * sampled / rows) {
          double shared = 0.3 * random.nextGaussian();
          for (int response = 0; response < 2; response++) {
            line.append(',')
                .append(
                    Math.round(
                        Math.exp(
                            mean
                                + effects[2 * district + response]
                                + shared
                                + 0.3 * random.nextGaussian())));
          }
          sample.append(line).append('\n');
          taken++;
        }
      }
    }
  }
}
