package dev.canvass.validation;

import dev.canvass.data.table.FileFormat;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What Spark adds to {@code canvass estimate} on two cores, and what that implies for a cluster.
 */
public final class SparkOverhead {
  private static final int CORES = 2;
  private static final int DRAWS = 1000;
  private static final int FEWER_ROWS = 1_000_000;
  private static final int MORE_ROWS = 5_000_000;
  private static final double PROJECTED_ROWS = 1e9;
  private static final int PROJECTED_CORES = 100;

  /** Seconds on Spark, of which the driver alone spends some on the census's checksum. */
  private record Times(double spark, double checksum) {}

  private SparkOverhead() {}

  public static void main(String[] arguments) throws IOException {
    ColdRun.output(List.of("src/spark/fetch"));
    System.out.println("| Population | Seconds without Spark | With `local[2]` | Ratio |");
    compare("income", Needs.shared("cases/income/model.toml"));
    Times fewer = census(FEWER_ROWS);
    Times more = census(MORE_ROWS);
    double perRow = (more.spark() - fewer.spark()) / (MORE_ROWS - FEWER_ROWS);
    double serialPerRow = more.checksum() / MORE_ROWS;
    double fixed = fewer.spark() - perRow * FEWER_ROWS;
    double serial = serialPerRow * PROJECTED_ROWS;
    double parallel = (perRow - serialPerRow) * PROJECTED_ROWS * CORES / PROJECTED_CORES;
    System.out.printf(
        "Projection for %,.0f rows on %d cores: %.0f s fixed + %.0f s of checksum + %.0f s on the"
            + " workers = %.0f s%n",
        PROJECTED_ROWS, PROJECTED_CORES, fixed, serial, parallel, fixed + serial + parallel);
  }

  private static Times census(int rows) throws IOException {
    try (SimulatedCensus census = new SimulatedCensus(rows, 10_000)) {
      double spark = compare("%,d rows".formatted(rows), census.model(DRAWS, ""));
      TableSource file = new TableSource.OnDisk(census.file(), new FileFormat(Map.of()));
      return new Times(spark, seconds(file::checksum));
    }
  }

  /** Returns the seconds on Spark. */
  private static double compare(String name, Path model) throws IOException {
    Path fitted = ColdRun.asWritten(List.of(), model).out();
    double alone = estimate(fitted, model);
    double spark = estimate(fitted, model, "--spark", "local[%d]".formatted(CORES));
    System.out.printf("| %s | %.1f | %.1f | %.2f |%n", name, alone, spark, spark / alone);
    return spark;
  }

  private static double estimate(Path fitted, Path model, String... flags) throws IOException {
    List<String> command =
        Stream.concat(
                Stream.of(
                    "bin/canvass",
                    "estimate",
                    fitted,
                    model,
                    "--threads",
                    CORES,
                    "--out",
                    ColdRun.scratch("estimated")),
                Stream.of(flags))
            .map(Object::toString)
            .toList();
    return seconds(() -> ColdRun.output(command));
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
