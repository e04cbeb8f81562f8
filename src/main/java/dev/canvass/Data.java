package dev.canvass;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.TableBuilder;
import dev.canvass.input.InputException;
import dev.canvass.spec.TableSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of data, from a file or from memory. It is immutable. */
public final class Data {
  final TableSource source;

  private Data(TableSource source) {
    this.source = source;
  }

  /** A data file, which is read when it is used. Its form is detected. */
  public static Data file(Path file) {
    return file(file, Map.of());
  }

  /**
   * A data file with some of its form given, by the keys of a model file's {@code [format]} tables.
   */
  public static Data file(Path file, Map<String, String> format) {
    return new Data(new TableSource.OnDisk(file, new FileFormat(format)));
  }

  /**
   * Starts a table in memory.
   *
   * @param name what messages call it
   */
  public static Builder named(String name) {
    return new Builder(name);
  }

  /** Collects columns of equal length. Messages count their rows from 1. */
  public static final class Builder {
    private final String name;
    private final List<String> names = new ArrayList<>();
    private final List<IntFunction<String>> columns = new ArrayList<>();
    private int rows;

    private Builder(String name) {
      this.name = name;
    }

    /** A column of numbers, with NaN for a missing one. */
    public Builder numbers(String column, double... values) {
      double[] copy = values.clone();
      return add(
          column, copy.length, row -> Double.isNaN(copy[row]) ? "" : Numbers.format(copy[row]));
    }

    /** A column of labels, with null or an empty text for a missing one. */
    public Builder labels(String column, @Nullable String... values) {
      String[] copy =
          Arrays.stream(values)
              .map(value -> Objects.requireNonNullElse(value, ""))
              .toArray(String[]::new);
      return add(column, copy.length, row -> copy[row]);
    }

    public Data build() {
      if (rows == 0) {
        throw new InputException(name + " has no rows. Add columns of data.");
      }
      TableBuilder table = new TableBuilder(name, names);
      IntStream.range(0, rows)
          .forEach(
              row ->
                  table.add(row + 1, columns.stream().map(column -> column.apply(row)).toList()));
      return new Data(new TableSource.InMemory(table.build()));
    }

    private Builder add(String column, int length, IntFunction<String> cells) {
      if (!columns.isEmpty() && length != rows) {
        throw new InputException(
            "In %s, \"%s\" has %d values and \"%s\" has %d. Give every column the same number."
                .formatted(name, column, length, names.get(0), rows));
      }
      rows = length;
      names.add(column);
      columns.add(cells);
      return this;
    }
  }
}
