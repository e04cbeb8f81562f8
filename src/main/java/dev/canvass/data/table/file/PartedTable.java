package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What the footers of some {@link ParquetParts} tell: the table's columns, and where rows lie. */
public final class PartedTable {
  /** A part that has rows, with the number of them in each of its row groups. */
  private record FilledPart(Stretch.PartRange whole, long[] groupRows) {}

  private final List<FilledPart> parts = new ArrayList<>();
  private final List<String> columns;
  private long rows;

  /** Reads every part's footer. */
  public PartedTable(ParquetParts files) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    for (Path name : files.names()) {
      names.addAll(add(files.root().resolve(name), ParquetParts.partitions(name)));
    }
    names.addAll(ParquetParts.partitions(files.names().get(0)).keySet());
    if (parts.isEmpty()) {
      throw new InputException("The parts in " + files.root() + " have no rows. Add the data.");
    }
    this.columns = List.copyOf(names);
  }

  public long rows() {
    return rows;
  }

  /** All rows as one stretch. */
  public Stretch.Parts whole() {
    return new Stretch.Parts(columns, parts.stream().map(FilledPart::whole).toList());
  }

  /** A stretch may be some row groups of a large part, or several small parts. */
  public List<Stretch> stretches(int workers) {
    long wanted = Stretches.rowsInStretch(rows, workers);
    List<Stretch> stretches = new ArrayList<>();
    List<Stretch.PartRange> pieces = new ArrayList<>();
    long gathered = 0;
    for (FilledPart part : parts) {
      for (Stretch.RowGroups groups : Stretches.cut(part.groupRows(), wanted)) {
        pieces.add(part.whole().only(groups));
        gathered += Arrays.stream(part.groupRows(), groups.from(), groups.to()).sum();
        if (gathered >= wanted) {
          stretches.add(new Stretch.Parts(columns, List.copyOf(pieces)));
          pieces.clear();
          gathered = 0;
        }
      }
    }
    if (!pieces.isEmpty()) {
      stretches.add(new Stretch.Parts(columns, List.copyOf(pieces)));
    }
    return stretches;
  }

  /** Returns the part's named columns, or none if it has no rows. */
  private List<String> add(Path file, Map<String, String> partitions) throws IOException {
    FileMark mark = FileMark.ofFile(file);
    FileBytes bytes = new FileBytes(file);
    long[] groupRows = Stretches.groupRows(bytes);
    long own = Arrays.stream(groupRows).sum();
    if (own == 0) {
      return List.of();
    }
    Stretch.RowGroups all = new Stretch.RowGroups(0, groupRows.length);
    parts.add(
        new FilledPart(
            new Stretch.PartRange(file.toString(), mark, partitions, rows, all), groupRows));
    rows += own;
    try (FileRows header = ParquetRows.open(bytes, Double::toString, warning -> {})) {
      List<String> names =
          Objects.requireNonNull(header.next()).cells().stream()
              .filter(name -> !name.isEmpty())
              .toList();
      if (Set.copyOf(names).size() < names.size()) {
        throw new InputException(
            file + " has two columns of one name, and parts are joined by name. Rename one.");
      }
      return names;
    }
  }
}
