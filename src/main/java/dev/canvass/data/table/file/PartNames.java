package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the name that a program gives to one part of a table from a name that a person chose. */
final class PartNames {
  private static final String ID =
      "(\\p{XDigit}{32}|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12})";

  /** The names that Spark, Arrow and Dask give, those of pyarrow, and those of polars. */
  private static final Pattern ANYWHERE =
      Pattern.compile("(part[-.]\\d.*|" + ID + "-\\d+|0000\\p{XDigit}{4})\\.parquet");

  /** Names such as DuckDB's and older polars', which outside a partition could be anyone's. */
  private static final Pattern IN_PARTITION =
      Pattern.compile("(data([-_]\\d+)?|\\d+|(data_)?" + ID + ".*)\\.parquet");

  private static final Pattern NUMBERED = Pattern.compile("(.*?)\\d+((\\.[a-z]\\w*)?\\.parquet)");

  private PartNames() {}

  /**
   * The names of the other parts, if this file is named as a part. Refuses a name that is as likely
   * to be either.
   *
   * @param partitioned whether it lies in a partition's folder, where any series of names that
   *     counts from 0 is a program's
   */
  static Optional<Pattern> kinOf(Path file, boolean partitioned) {
    String name = String.valueOf(file.getFileName());
    if (ANYWHERE.matcher(name).matches()) {
      return Optional.of(ANYWHERE);
    }
    if (partitioned && IN_PARTITION.matcher(name).matches()) {
      return Optional.of(IN_PARTITION);
    }
    if (name.matches("data_\\d+\\.parquet")
        && liesBeside(file, "data_0.parquet", "data_1.parquet")) {
      throw new InputException(
          file
              + " is named as DuckDB names the parts of a table. If it is one, name its folder. If"
              + " it is a whole table, give it another name.");
    }
    Matcher numbered = NUMBERED.matcher(name);
    return partitioned
            && numbered.matches()
            && liesBeside(file, numbered.group(1) + "0" + numbered.group(2))
        ? Optional.of(
            Pattern.compile(
                Pattern.quote(numbered.group(1)) + "\\d+" + Pattern.quote(numbered.group(2))))
        : Optional.empty();
  }

  private static boolean liesBeside(Path file, String... names) {
    return Stream.of(names).map(file::resolveSibling).allMatch(Files::exists);
  }
}
