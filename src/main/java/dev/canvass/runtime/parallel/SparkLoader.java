package dev.canvass.runtime.parallel;

import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PlugInJars;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Loads the user's installation of Apache Spark together with our {@link ClusterConnector}. */
public final class SparkLoader {
  private static final String CORE_JAR = "spark-core_2\\.1[23]-(3\\.5|4)\\..*";

  /** Shows Spark our classes and our silent logger, and none of the libraries that it has too. */
  private static final class OwnClasses extends ClassLoader {
    OwnClasses() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (name.startsWith("dev.canvass.") || name.startsWith("org.slf4j.")) {
        return SparkLoader.class.getClassLoader().loadClass(name);
      }
      throw new ClassNotFoundException(name);
    }
  }

  private SparkLoader() {}

  /**
   * The executors of a master.
   *
   * @param home the value of SPARK_HOME, which is empty if it is not set
   */
  public static WorkerPool connect(String home, String master) {
    if (!Files.exists(connectorJar())) {
      throw new InputException(
          "--spark needs canvass-spark.jar, which this build of Canvass lacks: build the archive"
              + " with mvn package -Dspark, or run bin/canvass from a checkout.");
    }
    if (home.isEmpty()) {
      throw new InputException(
          "--spark needs Apache Spark 3.5 or 4, which does not come with Canvass. Set SPARK_HOME to"
              + " its folder.");
    }
    List<Path> jars =
        Stream.concat(Stream.of(connectorJar()), sparkJars(Path.of(home)).stream()).toList();
    return ServiceLoader.load(ClusterConnector.class, PlugInJars.loaderOf(jars, new OwnClasses()))
        .findFirst()
        .orElseThrow()
        .connect(Path.of(home), master);
  }

  /** Where canvass.jar is, or the folder of classes that stands for it. */
  public static Path mainJar() {
    URL location = SparkLoader.class.getProtectionDomain().getCodeSource().getLocation();
    return Path.of(URI.create(location.toString()));
  }

  /** Where a build with the Maven profile for Spark has put the connector. */
  public static Path connectorJar() {
    return mainJar().resolveSibling("canvass-spark.jar");
  }

  private static List<Path> sparkJars(Path home) {
    String refusal =
        "%s is not an installation of Spark 3.5 or 4: its folder jars has no spark-core of those versions. Set SPARK_HOME to one, of the cluster's version."
            .formatted(home);
    try (Stream<Path> files = Files.list(home.resolve("jars"))) {
      List<Path> jars = files.sorted().toList();
      if (jars.stream().noneMatch(jar -> jar.getFileName().toString().matches(CORE_JAR))) {
        throw new InputException(refusal);
      }
      return jars;
    } catch (IOException e) {
      throw new InputException(refusal, e);
    }
  }
}
