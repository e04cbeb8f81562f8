package dev.canvass.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Spark and Arrow save one table as a folder of files, of which one alone is a shorter table. */
final class ParquetParts {
  static final String REMEDY =
      "Join the parts into one file, as with pandas.read_parquet(folder).to_parquet(file).";

  /** As Spark and Arrow, pyarrow and DuckDB name them. */
  private static final Pattern PART =
      Pattern.compile("(part[-.]\\d.*|\\p{XDigit}{32}-\\d+|data_\\d+)\\.parquet");

  private static final Pattern PARTITION = Pattern.compile("[^=]+=.*");

  private ParquetParts() {}

  /** Refuses a folder that has Parquet files or, as in year=2020, partitions of them. */
  static void refuseFolder(Path folder) {
    if (entries(folder, Pattern.compile(".*\\.parquet|" + PARTITION.pattern())) > 0) {
      throw new InputException(
          "%s is a folder of Parquet files, and Canvass reads one file. If they are parts of one table, do not name just one. %s"
              .formatted(folder, REMEDY));
    }
  }

  /** Warns of a file that has other parts beside it, or lies in a partition's folder. */
  static void warnOfOthers(Path file, Consumer<String> warnings) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (isNamed(file, PART) && (isNamed(folder, PARTITION) || entries(folder, PART) > 1)) {
      warnings.accept(
          "%s looks like one part of a larger table, and only this part is read. %s"
              .formatted(file, REMEDY));
    }
  }

  private static long entries(Path folder, Pattern name) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(entry -> isNamed(entry, name)).count();
    } catch (IOException | UncheckedIOException e) {
      // A file may be read in a folder that may not be listed.
      return 0;
    }
  }

  private static boolean isNamed(Path path, Pattern name) {
    return name.matcher(String.valueOf(path.getFileName())).matches();
  }
}
