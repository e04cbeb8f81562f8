package dev.canvass.spark;

import static dev.canvass.spark.SparkClasses.call;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.Reader;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spark's configuration: system properties, then spark-defaults.conf, then our own defaults. */
final class SparkSettings {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "spark.app.name", "canvass",
          "spark.ui.enabled", "false",
          "spark.ui.showConsoleProgress", "false",
          // The heap is checked before the fill-in starts.
          "spark.driver.maxResultSize", "0",
          // Else all of a worker's cores share Spark's default heap, which suits one task.
          "spark.executor.cores", "1");

  private SparkSettings() {}

  /** A SparkConf. */
  static Object of(SparkClasses spark, Path home, String master) {
    Object settings = spark.create("org.apache.spark.SparkConf", true);
    Properties defaults = defaults(home);
    defaults
        .stringPropertyNames()
        .forEach(key -> call(settings, "setIfMissing", key, defaults.getProperty(key).trim()));
    DEFAULTS.forEach((key, value) -> call(settings, "setIfMissing", key, value));
    call(settings, "setMaster", master);
    call(settings, "set", "spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    if (isLocal(master)) {
      // Nothing need listen to the network, or know this machine's name.
      call(settings, "set", "spark.driver.host", "localhost");
      call(settings, "set", "spark.driver.bindAddress", "localhost");
    }
    return settings;
  }

  /** On a worker, Spark's older copies of our libraries must not stand in for them. */
  static void shipClasses(Object settings, String master) {
    if (!isLocal(master)) {
      call(settings, "set", "spark.jars", jars());
      call(settings, "set", "spark.executor.userClassPathFirst", "true");
    }
  }

  private static boolean isLocal(String master) {
    return master.matches("local(\\[.*])?");
  }

  private static Properties defaults(Path home) {
    String folder = System.getenv("SPARK_CONF_DIR");
    Path file =
        (folder == null ? home.resolve("conf") : Path.of(folder)).resolve("spark-defaults.conf");
    Properties properties = new Properties();
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file)) {
        properties.load(in);
      } catch (IOException e) {
        throw new InputException(
            "%s cannot be read (%s). Check that you may read it.".formatted(file, e.getMessage()),
            e);
      }
    }
    return properties;
  }

  /** canvass.jar, and the libraries in the folder beside it. */
  private static String jars() {
    try {
      Path own =
          Path.of(SparkSettings.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      try (Stream<Path> libraries = Files.list(own.resolveSibling("lib"))) {
        return Stream.concat(Stream.of(own), libraries.sorted())
            .map(jar -> jar.toUri().toString())
            .collect(Collectors.joining(","));
      }
    } catch (IOException | URISyntaxException e) {
      throw new InputException(
          "Spark's workers need canvass.jar and its folder lib, which were not found. Start Canvass"
              + " with bin/canvass.",
          e);
    }
  }
}
