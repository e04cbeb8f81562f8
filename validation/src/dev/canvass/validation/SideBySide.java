package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs of models as written, from launch to exit, in turn with another checkout's, on the same
 * Java.
 */
public final class SideBySide {
  private static final int PAIRS = 5;

  private record Pair(double ours, double other) {}

  private SideBySide() {}

  /** The argument is the other checkout's bin/canvass. */
  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      throw new IllegalArgumentException("Give the path of another checkout's bin/canvass.");
    }
    // A release without this flag fits every model as written.
    Object[] flags =
        Stream.of("--as-written")
            .filter(ColdRun.output(List.of(arguments[0], "fit", "--help"))::contains)
            .toArray();
    System.out.println("| Case | Times as fast: median (range) | Seconds | The other's |");
    for (String name :
        List.of("care", "star", "api", "income", "corn", "milk", "austria", "melanoma")) {
      Path model = Needs.shared("cases/" + name + "/model.toml");
      List<Pair> pairs =
          Stream.generate(
                  () ->
                      new Pair(
                          ColdRun.asWritten(List.of(), model).seconds(),
                          ColdRun.fitWith(arguments[0], List.of(), model, flags).seconds()))
              .limit(PAIRS)
              .toList();
      System.out.printf(
          "| `%s` | %s | %.2f | %.2f |%n",
          name,
          Ratios.of(pairs, pair -> pair.other() / pair.ours()),
          Ratios.of(pairs, Pair::ours).median(),
          Ratios.of(pairs, Pair::other).median());
    }
  }
}
