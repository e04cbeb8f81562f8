package dev.canvass.validation;

import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * A census of households in 3,000 districts, with five covariates, and a sample of it with two log
 * responses. The rows are in no order, and a third of the districts have no sample.
 */
final class SimulatedCensus implements AutoCloseable {
  /** What to add to the model for indicators that need each draw's values in order. */
  static final String ORDERED =
      """
      [[estimate]]
      statistic = "gini"
      by = "district"
      [[estimate]]
      statistic = "quantile"
      probability = 0.5
      by = "district"
      """;

  private static final int DOMAINS = 3000;
  private static final int CHAINS = 4;
  private static final String COLUMNS = "id,district,x1,x2,x3,x4,x5";
  private static final String MODEL =
      """
      formula = "cbind(income, spending) ~ x1 + x2 + x3 + x4 + x5 + (1 | district)"
      sample = "sample.csv"
      unit = "id"
      [population]
      file = "%s"
      [response.income]
      transform = "log"
      [response.spending]
      transform = "log"
      [sampler]
      draws = %d
      [[estimate]]
      statistic = "mean"
      by = "district"
      [[estimate]]
      statistic = "share-below"
      threshold = 12000
      by = "district"
      """;
  private static final String TO_PARQUET =
      """
      import sys, pyarrow.csv as csv, pyarrow.parquet as parquet
      with csv.open_csv(sys.argv[1], csv.ReadOptions(block_size=1 << 25)) as rows:
          with parquet.ParquetWriter(sys.argv[2], rows.schema) as out:
              for batch in rows:
                  out.write_batch(batch)
      """;

  final Path folder;
  private Path file;

  SimulatedCensus(int rows, int sampled) throws IOException {
    this.folder = ColdRun.scratch("census");
    this.file = folder.resolve("census.csv");
    simulate(rows, sampled);
  }

  /** Replaces the CSV file, as pyarrow writes by default. */
  void convertToParquet() throws IOException {
    Path parquet = folder.resolve("census.parquet");
    ColdRun.output(
        List.of(
            Needs.condaPython("pyarrow"), "-c", TO_PARQUET, file.toString(), parquet.toString()));
    Files.delete(file);
    file = parquet;
  }

  Path file() {
    return file;
  }

  /** A model file for each district's means and shares, and any more estimates. */
  Path model(int draws, String more) throws IOException {
    return Files.writeString(
        folder.resolve("model.toml"), MODEL.formatted(file.getFileName(), draws / CHAINS) + more);
  }

  /** The census may take gigabytes. */
  @Override
  public void close() throws IOException {
    Files.delete(file);
  }

  private void simulate(int rows, int sampled) throws IOException {
    RandomGenerator random = Simulation.random(1);
    double[] effects =
        DoubleStream.generate(() -> 0.15 * random.nextGaussian()).limit(2 * DOMAINS).toArray();
    try (Writer census = Files.newBufferedWriter(file);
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
