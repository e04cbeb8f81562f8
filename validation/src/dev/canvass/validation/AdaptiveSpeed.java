package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/**
 * The time of a default run, from launch to exit, over that of the same run as written. Each pair
 * has its own seed, since the automatic thinning varies with it.
 */
public final class AdaptiveSpeed {
  private static final int PAIRS = 5;

  private record Pair(double adaptive, double asWritten) {}

  private AdaptiveSpeed() {}

  /** The arguments, if any, are the names of real populations' studies. */
  public static void main(String[] arguments) throws IOException {
    TomlParseResult studies = Toml.parse(Needs.shared("populations/studies.toml"));
    System.out.println("| Population | Times as long: median (range) | Seconds | As written |");
    for (String name :
        arguments.length > 0
            ? List.of(arguments)
            : List.of("chile", "houses", "pakistan", "schooling", "trucks", "wages")) {
      Path model =
          AreaPopulation.of(studies.getTable(name))
              .write(Path.of("target", "validation", name), 2000);
      List<Pair> pairs =
          IntStream.rangeClosed(1, PAIRS)
              .mapToObj(
                  seed ->
                      new Pair(
                          ColdRun.fit(List.of(), model, "--seed", seed).seconds(),
                          ColdRun.asWritten(List.of(), model, "--seed", seed).seconds()))
              .toList();
      System.out.printf(
          "| `%s` | %s | %.1f | %.1f |%n",
          name,
          Ratios.of(pairs, pair -> pair.adaptive() / pair.asWritten()),
          Ratios.of(pairs, Pair::adaptive).median(),
          Ratios.of(pairs, Pair::asWritten).median());
    }
  }
}
