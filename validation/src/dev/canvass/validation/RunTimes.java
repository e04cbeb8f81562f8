package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** The time that a user waits: for --help, and for a reference case as written. */
public final class RunTimes {
  private static final int REPEATS = 3;
  private static final List<String> CASES =
      List.of(
          "care-plain",
          "gcse",
          "corn",
          "api-counties",
          "melanoma",
          "api-targets",
          "opinion",
          "milk",
          "austria",
          "emilia",
          "diabetes");

  private RunTimes() {}

  /** The arguments are cases, or none for those that {@link SideBySide} leaves out. */
  public static void main(String[] arguments) {
    System.out.println("| Command | Median seconds |");
    for (String name : arguments.length > 0 ? List.of(arguments) : CASES) {
      Path model = Needs.shared("cases/" + name + "/model.toml");
      print("fit " + name, () -> ColdRun.asWritten(List.of(), model).seconds());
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
