package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Follows pages as a user would: from top to bottom, in a shell at the top of a checkout. */
final class Walkthrough implements AutoCloseable {
  /** PAGE.sh here makes the files that PAGE.md takes its reader to have. */
  private static final Path PREPARATIONS = Path.of("src/test/resources/manual").toAbsolutePath();

  private final Path checkout;
  private final Process canvass;

  Walkthrough(Path scratch) throws IOException {
    Needs.tool("bash", "bash", "-c", "true");
    checkout = scratch.resolve("checkout");
    Path launcher = Files.createDirectories(checkout.resolve("bin")).resolve("canvass");
    Files.writeString(launcher, ResidentCanvass.launcher(scratch));
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    Run.process(scratch, "mkfifo", "request", "status").succeeded();

    ProcessBuilder builder =
        new ProcessBuilder(java(Run.sparkOptions(), ResidentCanvass.class.getName(), scratch))
            .directory(checkout.toFile())
            .redirectErrorStream(true)
            .redirectOutput(scratch.resolve("log").toFile());
    builder.environment().put("SPARK_HOME", Path.of("target/spark").toAbsolutePath().toString());
    canvass = builder.start();
  }

  /** The command that runs a class of the tests' class path. */
  static List<String> java(List<String> options, String mainClass, Object... arguments) {
    List<String> command = new ArrayList<>(Run.javaCommand(options, arguments));
    command.set(command.size() - arguments.length - 1, mainClass);
    return command;
  }

  Path checkout() {
    return checkout;
  }

  /** Of earlier pages' files only their fits stay, so that none is made twice. */
  void follow(Page page) throws IOException {
    shell("find . -mindepth 1 -maxdepth 1 ! -name bin ! -name chains -exec rm -r {} +").succeeded();
    Run.process(Path.of("."), "cp", "-r", "models", checkout.toString()).succeeded();
    Path preparation =
        PREPARATIONS.resolve(page.path().getFileName().toString().replace(".md", ".sh"));
    if (Files.exists(preparation)) {
      shell(Files.readString(preparation)).succeeded();
    }
    for (Example example : page.examples()) {
      Optional<String> file = ModelKeys.fileName(example);
      if (file.isPresent()) {
        Files.writeString(checkout.resolve(file.get()), example.text());
      } else if (example.isCommands() && !RunElsewhere.covers(example)) {
        run(example);
      }
    }
  }

  private void run(Example example) {
    Transcript transcript = Transcript.of(example);
    if (transcript.script().contains("--spark")) {
      Needs.spark();
    }
    Run run = shell(RunElsewhere.withoutTheBuild(transcript.script()));
    String printed = run.out() + run.err();
    assertThat(run.status()).as("The status of %s, which prints%n%s", example, printed).isZero();
    assertThat(transcript.linesMissingFrom(run))
        .as("Stale lines of %s, which prints%n%s", example, printed)
        .isEmpty();
  }

  private Run shell(String script) {
    return Run.process(
        checkout, "bash", "-euo", "pipefail", "-c", "PATH=$PWD/bin:$PATH\n" + script);
  }

  @Override
  public void close() {
    canvass.destroyForcibly().onExit().join();
  }
}
