package dev.canvass.table;

import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Named columns of equal length that remember where each row came from. */
public final class Table {
  private final Origin origin;
  private final List<Column> columns;

  Table(Origin origin, List<Column> columns) {
    this.origin = origin;
    this.columns = List.copyOf(columns);
  }

  /** The file's name as the user gave it, or a description of in-memory data. */
  public String source() {
    return origin.source();
  }

  public int rows() {
    return origin.rowNumbers().length;
  }

  /** The number by which the user finds a row: its line in a file, or its position from 1. */
  public int rowNumber(int row) {
    return origin.rowNumbers()[row];
  }

  public List<Column> columns() {
    return columns;
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** The column of this name, if there is one. Refuses a name that two columns share. */
  public Optional<Column> find(String name) {
    String wanted = Labels.tidy(name);
    List<Column> found = columns.stream().filter(column -> column.name().equals(wanted)).toList();
    if (found.size() > 1) {
      throw new InputException(
          "%s has %d columns named \"%s\". Rename or remove all but one."
              .formatted(source(), found.size(), name));
    }
    return found.stream().findFirst();
  }

  /** The column of this name. Refuses a missing one, and suggests the nearest. */
  public Column column(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no column \"%s\". %s"
                        .formatted(source(), name, Spelling.suggest(name, names()))));
  }

  /** The given rows, in that order. They keep their row numbers. */
  public Table select(int[] rows) {
    int[] numbers = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      numbers[i] = rowNumber(rows[i]);
    }
    Origin selected = new Origin(source(), numbers);
    List<Column> kept = new ArrayList<>();
    for (Column column : columns) {
      kept.add(column.select(selected, rows));
    }
    return new Table(selected, kept);
  }

  /** An error that names this table and a row. */
  public InputException problem(int row, String causeAndRemedy) {
    return new InputException(origin.locate(row) + ": " + causeAndRemedy);
  }
}
