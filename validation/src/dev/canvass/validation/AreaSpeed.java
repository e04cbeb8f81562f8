package dev.canvass.validation;

import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Whole runs of a spatial model on large maps. */
public final class AreaSpeed {
  private AreaSpeed() {}

  /** The arguments are numbers of areas to simulate. */
  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "| Areas | Heap | Whole default run | Sampling | Least ESS | Areas covered |");
    for (String argument : arguments.length > 0 ? arguments : new String[] {"3000"}) {
      scale(Integer.parseInt(argument));
    }
  }

  /**
   * The heap holds the kept draws of two effects, an estimate and a log likelihood for each area.
   */
  private static void scale(int areas) throws IOException {
    Country country = new Country(areas, shape -> shape.areas = areas);
    Path model = country.write(ColdRun.scratch("country-" + areas));
    int gigabytes = (areas + 2999) / 3000;
    ColdRun run = ColdRun.fit(List.of("env", "JAVA_OPTS=-Xmx" + gigabytes + "g"), model);
    double covered =
        Csv.read(run.out().resolve("estimates.csv")).stream()
            .filter(row -> !row.text("domain").isEmpty())
            .mapToDouble(
                row -> {
                  double truth = country.truth[Integer.parseInt(row.text("domain").substring(1))];
                  return row.number("lower") < truth && truth < row.number("upper") ? 100 : 0;
                })
            .average()
            .orElseThrow();
    System.out.printf(
        "| %,d | %d GB | %.0f s | %.0f s | %,.0f | %.1f%% |%n",
        areas, gigabytes, run.seconds(), run.samplingSeconds(), run.leastEss(), covered);
  }
}
