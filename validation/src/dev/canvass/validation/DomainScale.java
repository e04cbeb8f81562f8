package dev.canvass.validation;

import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Whole runs with ten times the domains or the benchmark's targets, which should take at most
 * twelve times as long. The sample grows with them. The arguments are the smaller numbers of
 * domains and of targets.
 */
public final class DomainScale {
  private static final int ROWS_IN_AREA = 6;
  private static final int AREAS_IN_TARGET = 2;
  private static final int REPLICATES = 20;

  /** In the lines of a model file that follow, "; " ends a line. */
  private static final String SAMPLE = "sample = 'sample.csv'; weight = 'w'; ";

  private static final String DIRECT =
      "formula = 'y ~ 1'; [[estimate]]; statistic = ['mean', 'total', 'share-below']; threshold = {"
          + " median = 0.9 }; by = 'area'; [design]; ";

  private static final List<String> DESIGNS =
      List.of(
          "strata = 'area'",
          "psu = 'village'",
          "",
          "strata = 'area'; psu = 'village'; fpc = ['villages', 'homes']",
          "psu = 'village'; calibrated = '~ band + x'",
          "replicates = '^repw'; replicate_scale = 0.2");

  private static final String BENCHMARKED =
      "formula = 'y ~ 1 + (1 | area)'; [population]; file = 'population.csv'; count = 'count';"
          + " [design]; strata = 'area'; [sampler]; warmup = 200; draws = 250; thin = 1;"
          + " [[benchmark]]; by = 'area'; within = 'region'; target = ";

  private DomainScale() {}

  public static void main(String[] arguments) throws IOException {
    int domains = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3000;
    int targets = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 200;
    ColdRun.output(List.of("bin/canvass", "--version"));
    System.out.println("| Run | Size | Seconds | With ten times that | Ratio |");
    Path few = write(domains);
    Path many = write(10 * domains);
    for (String design : DESIGNS) {
      print("direct, [design] " + design, domains, direct(few, design), direct(many, design));
    }
    few = write(AREAS_IN_TARGET * targets);
    many = write(10 * AREAS_IN_TARGET * targets);
    for (String target : List.of("'direct'", "'targets.csv'")) {
      print("fit, target = " + target, targets, fit(few, target), fit(many, target));
    }
  }

  private static void print(String run, int size, double few, double many) {
    System.out.printf("| %s | %,d | %.1f | %.1f | %.1f |%n", run, size, few, many, many / few);
  }

  private static double direct(Path folder, String design) throws IOException {
    Path model = model(folder, DIRECT + design);
    long start = System.nanoTime();
    ColdRun.output(List.of("bin/canvass", "direct", model.toString()));
    return (System.nanoTime() - start) / 1e9;
  }

  private static double fit(Path folder, String target) throws IOException {
    return ColdRun.asWritten(List.of(), model(folder, BENCHMARKED + target)).seconds();
  }

  private static Path model(Path folder, String lines) throws IOException {
    return Files.writeString(folder.resolve("model.toml"), (SAMPLE + lines).replace("; ", "\n"));
  }

  /** Writes a sample, its population and the regions' targets into a folder. */
  private static Path write(int areas) throws IOException {
    RandomGenerator random = Simulation.random(areas);
    List<String> names =
        new ArrayList<>(
            List.of("region", "area", "village", "villages", "homes", "band", "x", "y", "w"));
    for (int r = 1; r <= REPLICATES; r++) {
      names.add("repw" + r);
    }
    List<List<?>> rows = new ArrayList<>();
    for (int area = 0; area < areas; area++) {
      double level = 100 + 5 * random.nextGaussian();
      for (int unit = 0; unit < ROWS_IN_AREA; unit++) {
        int weight = 2 * random.nextInt(5, 16);
        List<Object> row =
            new ArrayList<>(
                List.of(
                    "R" + area / AREAS_IN_TARGET,
                    "A" + area,
                    rows.size() / 2,
                    10,
                    12,
                    "B" + random.nextInt(10),
                    random.nextInt(100),
                    level + 10 * random.nextGaussian(),
                    weight));
        random.ints(REPLICATES, 0, 2).forEach(half -> row.add(weight / 2 + half * weight));
        rows.add(row);
      }
    }
    Path folder = ColdRun.scratch("domains-" + areas);
    Columns sample = Columns.of(names, rows);
    sample.write(folder.resolve("sample.csv"));
    sample
        .counted("region", "area")
        .with("count", row -> 20 * ROWS_IN_AREA)
        .write(folder.resolve("population.csv"));
    sample
        .counted("region")
        .only("region")
        .with("target", row -> 100 + 3 * random.nextGaussian())
        .with("standard_error", row -> 2)
        .write(folder.resolve("targets.csv"));
    return folder;
  }
}
