package dev.canvass.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What a command did. */
public record Run(int status, String out, String err) {
  /** Runs Canvass in this process. */
  public static Run canvass(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** The command that runs Canvass in a process of its own. */
  public static List<String> javaCommand(List<String> javaOptions, Object... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return command;
  }

  /** The launcher's options for Java, and the packages that the jar's manifest opens for Spark. */
  public static List<String> sparkOptions() {
    return Stream.concat(
            Stream.of("@" + Path.of("bin/jvm.options").toAbsolutePath(), "-XX:+UseSerialGC"),
            Stream.of("java.lang", "java.lang.invoke", "java.nio", "java.util", "sun.nio.ch")
                .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED"))
        .toList();
  }

  public static Run process(Path directory, String... command) {
    return process(directory, List.of(command));
  }

  public static Run process(Path directory, List<String> command) {
    try {
      Path out = Files.createTempFile("canvass", ".out");
      Path err = Files.createTempFile("canvass", ".err");
      try {
        Process process =
            new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.getOutputStream().close();
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
          process.destroyForcibly();
          throw new AssertionError(command + " hangs.");
        }
        return new Run(
            process.exitValue(),
            new String(Files.readAllBytes(out), StandardCharsets.UTF_8),
            new String(Files.readAllBytes(err), StandardCharsets.UTF_8));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  /** Asserts that it ended with status 0. */
  public Run succeeded() {
    assertThat(status).as("%s%s", out, err).isZero();
    return this;
  }

  /** Asserts a refusal of bad input whose message has all these parts. */
  public void refused(String... parts) {
    assertThat(status).as("%s%s", out, err).isEqualTo(2);
    assertThat(err).contains(parts).doesNotContain("\tat ", "Exception");
  }
}
