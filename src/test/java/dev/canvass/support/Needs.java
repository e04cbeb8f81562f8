package dev.canvass.support;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.canvass.runtime.parallel.SparkLoader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Skips a test whose data or tool is absent, or fails it where CI=true. */
public final class Needs {
  /** Debian's own Python, which has the Debian packages. */
  public static final String PYTHON = "/usr/bin/python3";

  private Needs() {}

  /** A file or folder of the reference data, which lie beside the checkout. */
  public static Path shared(String name) {
    Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
    require(Files.exists(path), "../shared/" + name);
    return path;
  }

  /** A tool, found by running a command of it that does nothing. */
  public static void tool(String debianPackage, String... probe) {
    boolean present;
    try {
      present = Run.process(Path.of("."), probe).status() == 0;
    } catch (UncheckedIOException e) {
      present = false;
    }
    require(present, "Debian's " + debianPackage);
  }

  /** An R library, such as "lme4". */
  public static void r(String library) {
    tool(
        "r-cran-" + library.toLowerCase(Locale.ROOT),
        "Rscript",
        "-e",
        "stopifnot(nzchar(system.file(package = '" + library + "')))");
  }

  /** The Python that .ci/install-python sets up, for a module that Debian lacks, such as arviz. */
  public static String condaPython(String module) {
    String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    Path python =
        (cache.isEmpty() ? Path.of(home, ".cache") : Path.of(cache))
            .resolve("canvass/python/bin/python");
    String probe = "import importlib.util as u, sys; sys.exit(not u.find_spec('" + module + "'))";
    require(
        Files.isExecutable(python)
            && Run.process(Path.of("."), python.toString(), "-c", probe).status() == 0,
        "Python's " + module + ", which .ci/install-python installs");
    return python.toString();
  }

  /** The SPARK_HOME that src/spark/fetch makes, if the build has its connector too. */
  public static Path spark() {
    Path home = Path.of("target", "spark").toAbsolutePath();
    require(Files.exists(home.resolve("fetched")), "Spark, which src/spark/fetch downloads");
    require(Files.exists(SparkLoader.connectorJar()), "a build with -Dspark");
    return home;
  }

  public static void require(boolean present, String what) {
    if (!present && "true".equals(System.getenv("CI"))) {
      fail("This test needs " + what + ".");
    }
    if (!present) {
      System.err.println("Skipping a test that needs " + what + ".");
      abort("This test needs " + what + ".");
    }
  }
}
