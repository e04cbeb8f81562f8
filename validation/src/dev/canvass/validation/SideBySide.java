package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * This checkout's times over another's, in alternating runs of the reference cases with one term.
 */
public final class SideBySide {
  private static final int PAIRS = 7;

  private SideBySide() {}

  /** The argument is the other checkout's bin/canvass. */
  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      throw new IllegalArgumentException("Give the path of another checkout's bin/canvass.");
    }
    System.out.println("| Case | Default run: median ratio (range) | 100,000 sweeps on one core |");
    for (String name : List.of("care", "care-plain", "star", "api", "gcse", "corn", "income")) {
      Path model = Needs.shared("cases/" + name + "/model.toml");
      System.out.printf(
          "| `%s` | %s | %s |%n",
          name,
          ratios(arguments[0], launcher -> ColdRun.fitWith(launcher, List.of(), model).seconds()),
          ratios(
              arguments[0],
              launcher ->
                  ColdRun.fitWith(
                          launcher, ColdRun.ONE_CORE, model, "--parameters-only", "--thin", 24)
                      .samplingSeconds()));
    }
  }

  private static String ratios(String other, ToDoubleFunction<String> seconds) {
    double[] ratios =
        DoubleStream.generate(
                () -> seconds.applyAsDouble("bin/canvass") / seconds.applyAsDouble(other))
            .limit(PAIRS)
            .sorted()
            .toArray();
    return "%.2f (%.2f to %.2f)".formatted(ratios[PAIRS / 2], ratios[0], ratios[PAIRS - 1]);
  }
}
