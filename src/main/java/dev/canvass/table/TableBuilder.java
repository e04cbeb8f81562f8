package dev.canvass.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Collects rows of text into a table, storing each distinct cell of a column once. */
public final class TableBuilder {
  private static final Set<String> MISSING_MARKS = Set.of("", "NA", "NaN", ".", "#N/A");

  private final String source;
  private final List<Cells> columns;
  private final IntStream.Builder rowNumbers = IntStream.builder();

  public TableBuilder(String source, List<String> names) {
    this.source = source;
    this.columns = names.stream().map(name -> new Cells(Labels.tidy(name))).toList();
  }

  /** Adds a row with one cell for each column. */
  public void add(int rowNumber, List<String> cells) {
    rowNumbers.add(rowNumber);
    for (int column = 0; column < columns.size(); column++) {
      columns.get(column).add(Labels.tidy(cells.get(column)));
    }
  }

  public Table build() {
    Origin origin = new Origin(source, rowNumbers.build().toArray());
    return new Table(origin, columns.stream().map(cells -> cells.build(origin)).toList());
  }

  private static final class Cells {
    private final String name;
    private final Map<String, Integer> index = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final IntStream.Builder codes = IntStream.builder();

    Cells(String name) {
      this.name = name;
    }

    void add(String text) {
      if (MISSING_MARKS.contains(text)) {
        codes.add(Column.MISSING);
        return;
      }
      Integer known = index.putIfAbsent(text, texts.size());
      codes.add(known == null ? texts.size() : known);
      if (known == null) {
        texts.add(text);
      }
    }

    Column build(Origin origin) {
      return new Column(origin, name, texts, codes.build().toArray());
    }
  }
}
