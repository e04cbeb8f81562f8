package dev.canvass.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;

/** Fits the examples in one JVM, so that the launcher can cache the classes that they load. */
final class Rehearsal {
  private Rehearsal() {}

  /** The arguments are a folder to write in, and then the model files. */
  public static void main(String[] arguments) {
    Main.configureProcess();
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    for (int i = 1; i < arguments.length; i++) {
      String out = Path.of(arguments[0], "fit-" + i).toString();
      Main.run(
          silent, silent, "fit", arguments[i], "--warmup", "40", "--draws", "50", "--out", out);
    }
  }
}
