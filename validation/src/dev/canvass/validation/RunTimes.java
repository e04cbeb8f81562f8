package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** The time that a user waits: for --help, and for a default fit of each reference case. */
public final class RunTimes {
  private static final int REPEATS = 5;

  private RunTimes() {}

  public static void main(String[] arguments) {
    System.out.println("| Command | Median seconds |");
    for (String name : List.of("care", "care-plain", "star", "api", "gcse", "corn", "income")) {
      Path model = Needs.shared("cases/" + name + "/model.toml");
      print("fit " + name, () -> ColdRun.fit(List.of(), model).seconds());
    }
    print(
        "--help",
        () -> {
          long start = System.nanoTime();
          ColdRun.output(List.of("bin/canvass", "--help"));
          return (System.nanoTime() - start) / 1e9;
        });
  }

  private static void print(String command, DoubleSupplier seconds) {
    System.out.printf(
        "| %s | %.2f |%n",
        command, DoubleStream.generate(seconds).limit(REPEATS).sorted().toArray()[REPEATS / 2]);
  }
}
