package dev.canvass.data.table;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The files that R's haven writes by src/test/resources/haven/write.R, once in each JVM that runs
 * tests.
 */
final class HavenFiles {
  static final String FORMULA = "pay ~ age + tenure + (1 | area)";
  private static final Path FOLDER =
      Path.of("target", "haven", Long.toString(ProcessHandle.current().pid())).toAbsolutePath();
  private static boolean written;

  private HavenFiles() {}

  static synchronized Path path(String name) {
    if (!written) {
      Needs.r("haven");
      try {
        Files.createDirectories(FOLDER);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Path script = Path.of("src/test/resources/haven/write.R").toAbsolutePath();
      Run.process(FOLDER, "env", "LC_ALL=C.UTF-8", "Rscript", script.toString()).succeeded();
      written = true;
    }
    return FOLDER.resolve(name);
  }

  /** A model file for two of the files, in a new folder within the given one. */
  static Path model(Path folder, String sample, String population, String by) throws IOException {
    String model =
        """
        formula = "%s"
        sample = '%s'
        model = 'as-written'
        [population]
        file = '%s'
        [[estimate]]
        statistic = "mean"
        by = "%s"
        """
            .formatted(FORMULA, path(sample), path(population), by);
    return Files.writeString(Files.createTempDirectory(folder, "fit").resolve("model.toml"), model);
  }

  static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
