package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.spec.Specification;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the stated levels of factors against the data. */
final class FactorLevels {
  private FactorLevels() {}

  /** Refuses a label that the levels lack, and warns of levels that no column takes. */
  static void check(
      Specification specification, Table sample, Optional<Table> frame, Consumer<String> warnings) {
    List<Table> tables = Stream.concat(Stream.of(sample), frame.stream()).toList();
    for (String name : specification.model().levels().keySet()) {
      List<Table> having = tables.stream().filter(table -> table.find(name).isPresent()).toList();
      having.forEach(table -> requireListed(table, name));
      // No warning is given if the population was not read, since it may have the column.
      if (having.isEmpty() && (frame.isPresent() || specification.files().population() == null)) {
        warnings.accept(
            "The levels of \"%s\" have no effect, since no file has that column. %s"
                .formatted(
                    name,
                    Spelling.suggest(
                        name,
                        tables.stream().flatMap(t -> t.names().stream()).distinct().toList())));
      }
    }
  }

  private static void requireListed(Table table, String name) {
    Column column = table.column(name);
    int[] present =
        IntStream.range(0, table.rows()).filter(row -> !column.isMissing(row)).toArray();
    if (present.length > 0) {
      table.select(present).column(name).requireStatedLevels();
    }
  }
}
