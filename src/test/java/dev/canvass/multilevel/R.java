package dev.canvass.multilevel;

import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a script in R. */
public final class R {
  private R() {}

  /** Returns what it prints. It gets the arguments from commandArgs(TRUE). */
  public static String run(String script, Object... arguments) {
    List<String> command = new ArrayList<>(List.of("Rscript"));
    script.lines().forEach(line -> command.addAll(List.of("-e", line)));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return Run.process(Path.of("."), command).succeeded().out();
  }

  /** The rows of the data frame that the script leaves in {@code result}. */
  public static List<Csv> table(String script, Object... arguments) {
    return Csv.parse(run(script + "write.csv(result, row.names = FALSE)", arguments));
  }
}
