package dev.canvass.cli;

import dev.canvass.input.InputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line: results go to standard output, and all else to standard error. */
@Command(
    subcommands = {
      InitCommand.class,
      CheckCommand.class,
      FitCommand.class,
      EstimateCommand.class,
      DirectCommand.class,
      PredictCommand.class,
      CompareCommand.class,
      DiagnoseCommand.class,
      ExportCommand.class,
      LmmCommand.class,
      ExtrapolateCommand.class,
    })
public final class Main extends CommonOptions {
  static final int DONE = 0;
  static final int FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private Main() {}

  public static void main(String[] arguments) {
    configureProcess();
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  static void configureProcess() {
    Locale.setDefault(Locale.ROOT);
    // Picocli would slow the start by looking for classes that no option uses.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
  }

  /** Runs a command and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    Optional<String> refusal = SystemText.refusal(arguments);
    if (refusal.isPresent()) {
      err.println("Error: " + refusal.get());
      err.flush();
      return BAD_INPUT;
    }
    CommandLine commands = commands(arguments);
    CommonOptions options = commands.getCommand();
    commands
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((problem, ignored) -> misuse(problem, err))
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> report(failure, options.debug, err));
    int status;
    try {
      status = commands.execute(arguments);
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      status = report(e, options.debug, err);
    }
    if (out.checkError()) {
      err.println(
          "Error: the results could not be written to standard output. Check the disk or the pipe"
              + " that takes them.");
      status = BAD_INPUT;
    }
    err.flush();
    return status;
  }

  /**
   * Builds only the command that the first argument names, if it names one, since building the
   * others slows the start.
   */
  private static CommandLine commands(String[] arguments) {
    for (Class<?> command : Main.class.getAnnotation(Command.class).subcommands()) {
      if (arguments.length > 0
          && command.getAnnotation(Command.class).name().equals(arguments[0])) {
        return new CommandLine(new CommonOptions()).addSubcommand(command);
      }
    }
    return new CommandLine(new Main());
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), false, StandardCharsets.UTF_8);
  }

  private static int misuse(CommandLine.ParameterException problem, PrintWriter err) {
    err.println("Error: " + problem.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return BAD_INPUT;
  }

  private static int report(Throwable failure, boolean debug, PrintWriter err) {
    Throwable cause =
        failure instanceof CommandLine.ExecutionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (debug) {
      cause.printStackTrace(err);
    }
    if (cause instanceof InputException) {
      err.println("Error: " + cause.getMessage());
      return BAD_INPUT;
    }
    if (cause instanceof OutOfMemoryError) {
      err.printf(
          "Error: the heap of %d MB cannot hold this run. Raise it with -Xmx in JAVA_OPTS, or use"
              + " fewer draws, threads or domains.%n",
          Runtime.getRuntime().maxMemory() >> 20);
      return BAD_INPUT;
    }
    err.println(
        "Internal fault: "
            + cause
            + ". This is a bug in Canvass. Please report it with the output of --debug.");
    return FAULT;
  }
}
