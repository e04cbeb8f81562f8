package dev.canvass.spec.draft;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.LargeFile;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What one data file holds.
 *
 * @param isPart whether the table is only the start of a large file
 */
record FileSketch(Table table, List<ColumnSketch> columns, boolean isPart) {
  private static final int MOST_ROWS = 500_000;

  static FileSketch ofSample(Path file, FileFormat format, Consumer<String> warnings) {
    return of(TableReader.read(file, format, warnings), false);
  }

  static FileSketch ofPopulation(
      Path file, FileFormat format, FileSketch sample, Consumer<String> warnings) {
    boolean isPart = LargeFile.above(MOST_ROWS, file, format).isPresent();
    Map<String, String> settings = new HashMap<>(format.settings());
    if (isPart) {
      settings.merge(
          "last_row",
          Integer.toString(MOST_ROWS),
          (given, most) -> Integer.parseInt(given) < MOST_ROWS ? given : most);
    }
    return of(
        TableReader.read(file, new FileFormat(settings), warnings).labelledLike(sample.table),
        isPart);
  }

  /** The doubts about a column wait for a model that uses it. */
  private static FileSketch of(Table read, boolean isPart) {
    Table table = read.reportingTo(warning -> {});
    List<String> names = table.names();
    return new FileSketch(
        table,
        table.columns().stream()
            .filter(column -> !column.isRowNames())
            .filter(column -> Collections.frequency(names, column.name()) == 1)
            .map(ColumnSketch::new)
            .toList(),
        isPart);
  }

  /** The column that a model would take for one of another file. */
  Optional<ColumnSketch> twinOf(ColumnSketch other) {
    return Collections.frequency(table.names(), other.name()) > 1
        ? Optional.empty()
        : table
            .find(other.name())
            .flatMap(found -> columns.stream().filter(own -> own.column.equals(found)).findFirst());
  }

  /** How many rows have each combination of some columns' labels. */
  Map<List<String>, Long> rowsBy(List<ColumnSketch> some) {
    return IntStream.range(0, table.rows())
        .mapToObj(keys(some)::of)
        .collect(Collectors.groupingBy(key -> key, Collectors.counting()));
  }

  /** Whether no two rows are alike in these columns. */
  boolean isKeyedBy(List<ColumnSketch> some) {
    return rowsBy(some).size() == table.rows();
  }

  Keys keys(List<ColumnSketch> some) {
    return new Keys(some.stream().map(each -> twinOf(each).orElseThrow().column).toList());
  }

  /** A row's labels in some columns. */
  record Keys(List<Column> columns) {
    List<String> of(int row) {
      return columns.stream().map(column -> column.text(row)).toList();
    }
  }
}
