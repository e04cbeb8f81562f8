package dev.canvass.cli;

import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, which is handed standard output and the terminal that shows all else. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  /** Returns the exit status. */
  abstract int run(PrintWriter out, Terminal terminal);

  @Override
  public final Integer call() {
    CommandLine line = Objects.requireNonNull(spec).commandLine();
    try (Terminal terminal = new Terminal(line.getErr())) {
      return run(line.getOut(), terminal);
    }
  }
}
