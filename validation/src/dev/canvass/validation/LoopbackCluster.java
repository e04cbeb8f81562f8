package dev.canvass.validation;

import dev.canvass.support.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A standalone Spark master on this machine's loopback address, and workers of one core each. */
final class LoopbackCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /** The environment that keeps any part of Spark on the loopback address. */
  static final List<String> ENVIRONMENT =
      List.of("env", "SPARK_LOCAL_IP=" + HOST, "SPARK_LOCAL_HOSTNAME=" + HOST);

  /** One process, with the folder of its logs. */
  record Daemon(Process process, Path folder) {
    /** How often some words stand in its logs, and those of its executors. */
    long mentions(String words) {
      try (Stream<Path> files = Files.walk(folder)) {
        long count = 0;
        for (Path log : files.filter(file -> file.endsWith("stderr")).toList()) {
          count += Files.readString(log).lines().filter(line -> line.contains(words)).count();
        }
        return count;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** With its executors, and without warning. */
    void kill() {
      List<ProcessHandle> executors = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      executors.forEach(ProcessHandle::destroyForcibly);
    }
  }

  final String address;
  private final List<Daemon> daemons = new ArrayList<>();

  LoopbackCluster() throws IOException {
    int port = freePort();
    this.address = address(port);
    start("master.Master", "have been elected leader", "--port", "" + port);
  }

  /** One at which nothing listens. */
  static String deadAddress() throws IOException {
    return address(freePort());
  }

  Daemon addWorker() throws IOException {
    return start(
        "worker.Worker",
        "Successfully registered with master",
        "--cores",
        "1",
        "--memory",
        "1g",
        "--work-dir",
        ".",
        address);
  }

  static void await(BooleanSupplier condition, Process process) {
    Instant end = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || Instant.now().isAfter(end)) {
        throw new IllegalStateException("Waited in vain for " + process.info());
      }
      try {
        Thread.sleep(100);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Override
  public void close() {
    daemons.forEach(Daemon::kill);
  }

  private Daemon start(String className, String whenReady, String... arguments) throws IOException {
    Path home = Needs.spark().toAbsolutePath();
    Path folder = Files.createTempDirectory(ColdRun.scratch("spark"), className).toAbsolutePath();
    List<String> command = new ArrayList<>(ENVIRONMENT);
    command.addAll(
        List.of(
            "SPARK_HOME=" + home,
            "SPARK_SCALA_VERSION=2.13",
            "SPARK_LOCAL_DIRS=" + ColdRun.scratch("spark-disk").toAbsolutePath(),
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-Dspark.master.rest.enabled=false",
            "-cp",
            home.resolve("jars") + "/*",
            "org.apache.spark.deploy." + className,
            "--host",
            HOST,
            "--webui-port",
            "" + freePort()));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("stderr").toFile())
            .start();
    Daemon daemon = new Daemon(process, folder);
    daemons.add(daemon);
    await(() -> daemon.mentions(whenReady) > 0, process);
    return daemon;
  }

  private static String address(int port) {
    return "spark://%s:%d".formatted(HOST, port);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
