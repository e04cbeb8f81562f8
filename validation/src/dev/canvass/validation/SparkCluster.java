package dev.canvass.validation;

import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Estimates on a standalone Spark cluster against one machine's: with two workers, and with one of
 * them killed during the fill-in. Then how soon a run that cannot succeed says so.
 */
public final class SparkCluster {
  private static final double TOLERANCE = 1e-9;
  private static final List<String> COMPARED = List.of("estimate", "sd", "lower", "upper");

  private final Path model;
  private final Path folder;
  private final Path fitted;
  private final Path out;
  private final Path log;

  private SparkCluster(Path model) throws IOException {
    this.model = model.toAbsolutePath();
    this.folder = ColdRun.scratch("spark-runs").toAbsolutePath();
    this.fitted = ColdRun.fit(List.of(), model).out().toAbsolutePath();
    this.out = folder.resolve("out");
    this.log = folder.resolve("log");
  }

  /** An argument, if there is one, is the rows of a simulated census to take in place of income. */
  public static void main(String[] arguments) throws IOException {
    ColdRun.output(List.of("src/spark/fetch"));
    System.out.println("| Case | Run | Seconds | Largest relative difference, or error |");
    if (arguments.length > 0) {
      try (SimulatedCensus census = new SimulatedCensus(Integer.parseInt(arguments[0]), 10_000)) {
        new SparkCluster(census.model(100, SimulatedCensus.ORDERED)).compare("census");
      }
      return;
    }
    SparkCluster income = new SparkCluster(Needs.shared("cases/income/model.toml"));
    income.compare("income");
    income.fail();
  }

  private void compare(String name) throws IOException {
    report(name, "`local[2]`", "local[2]", run -> {});
    try (LoopbackCluster cluster = new LoopbackCluster()) {
      LoopbackCluster.Daemon victim = cluster.addWorker();
      cluster.addWorker();
      report(name, "two workers", cluster.address, run -> {});
      report(name, "one of them killed", cluster.address, run -> killMidway(victim, run));
    }
  }

  /** Once the fill-in shows its progress. */
  private void killMidway(LoopbackCluster.Daemon worker, Process run) {
    LoopbackCluster.await(() -> printed().contains("Filling in"), run);
    worker.kill();
    long[] tasks = {worker.mentions("Running task"), worker.mentions("Finished task")};
    if (tasks[0] == tasks[1]) {
      throw new IllegalStateException("The worker was idle when it was killed.");
    }
  }

  private void report(String name, String how, String master, Consumer<Process> meanwhile)
      throws IOException {
    long start = System.nanoTime();
    Process run = estimate(model, master);
    meanwhile.accept(run);
    int status = run.onExit().join().exitValue();
    double seconds = (System.nanoTime() - start) / 1e9;
    if (status != 0 && status != 3) {
      throw new IllegalStateException(printed());
    }
    double difference = largestDifference();
    System.out.printf("| %s | %s | %.0f | %.1g |%n", name, how, seconds, difference);
    if (!(difference <= TOLERANCE)) {
      throw new IllegalStateException("Spark's estimates differ from one machine's.");
    }
  }

  private double largestDifference() {
    List<Csv> expected = Csv.read(fitted.resolve("estimates.csv"));
    List<Csv> found = Csv.read(out.resolve("estimates.csv"));
    double largest = expected.size() == found.size() ? 0 : Double.POSITIVE_INFINITY;
    for (int row = 0; row < Math.min(expected.size(), found.size()); row++) {
      for (String column : COMPARED) {
        double wanted = expected.get(row).number(column);
        double gap = Math.abs(found.get(row).number(column) - wanted);
        largest = Math.max(largest, gap == 0 ? 0 : gap / Math.abs(wanted));
      }
    }
    return largest;
  }

  private void fail() throws IOException {
    refused("no master", model, LoopbackCluster.deadAddress());
    try (LoopbackCluster cluster = new LoopbackCluster()) {
      refused("no worker", model, cluster.address);
      cluster.addWorker();
      // On Linux this path leads each process into its own working folder.
      Files.copy(
          model.resolveSibling("frame.csv"),
          folder.resolve("frame.csv"),
          StandardCopyOption.REPLACE_EXISTING);
      String text =
          Files.readString(model)
              .replace("frame.csv", "/proc/self/cwd/frame.csv")
              .replace("sample.csv", model.resolveSibling("sample.csv").toString());
      refused(
          "a file that the worker lacks",
          Files.writeString(folder.resolve("model.toml"), text),
          cluster.address);
    }
  }

  private void refused(String how, Path own, String master) throws IOException {
    byte[] before = Files.readAllBytes(out.resolve("chains.h5"));
    long start = System.nanoTime();
    int status = estimate(own, master).onExit().join().exitValue();
    System.out.printf(
        "| income | %s | %.0f | %s |%n", how, (System.nanoTime() - start) / 1e9, printed().strip());
    if (status != 2 || !Arrays.equals(before, Files.readAllBytes(out.resolve("chains.h5")))) {
      throw new IllegalStateException("The run was not refused, or it harmed earlier results.");
    }
  }

  private String printed() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Process estimate(Path own, String master) throws IOException {
    List<String> command = new ArrayList<>(LoopbackCluster.ENVIRONMENT);
    command.addAll(
        List.of(
            Path.of("bin/canvass").toAbsolutePath().toString(),
            "estimate",
            fitted.toString(),
            own.toString(),
            "--out",
            out.toString(),
            "--spark",
            master));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
