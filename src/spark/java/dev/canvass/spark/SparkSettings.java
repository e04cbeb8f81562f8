package dev.canvass.spark;

import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PlugInJars;
import dev.canvass.runtime.parallel.SparkLoader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;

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

  static SparkConf of(Path home, String master) {
    SparkConf settings = new SparkConf();
    Properties defaults = defaults(home);
    defaults
        .stringPropertyNames()
        .forEach(key -> settings.setIfMissing(key, defaults.getProperty(key).trim()));
    DEFAULTS.forEach(settings::setIfMissing);
    settings.setMaster(master);
    settings.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    if (isLocal(master)) {
      // Nothing need listen to the network, or know this machine's name.
      settings.set("spark.driver.host", "localhost");
      settings.set("spark.driver.bindAddress", "localhost");
    }
    return settings;
  }

  /** On a worker, Spark's older copies of our libraries must not stand in for them. */
  static void shipClasses(SparkConf settings, String master) {
    if (!isLocal(master)) {
      settings.set("spark.jars", jars());
      settings.set("spark.executor.userClassPathFirst", "true");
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

  /** Our two jars, the libraries in the folder beside them, and the user's plug-ins. */
  private static String jars() {
    Path main = SparkLoader.mainJar();
    try (Stream<Path> libraries = Files.list(main.resolveSibling("lib"))) {
      return Stream.of(
              Stream.of(main, SparkLoader.connectorJar()),
              libraries.sorted(),
              PlugInJars.listed().stream())
          .flatMap(some -> some)
          .map(jar -> jar.toUri().toString())
          .collect(Collectors.joining(","));
    } catch (IOException e) {
      throw new InputException(
          "Spark's workers need canvass.jar and its folder lib, which were not found. Start Canvass"
              + " with bin/canvass.",
          e);
    }
  }
}
