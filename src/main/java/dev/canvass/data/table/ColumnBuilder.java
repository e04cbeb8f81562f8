package dev.canvass.data.table;

import dev.canvass.data.table.Codebook.Doubts;
import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.CellText;
import dev.canvass.data.table.file.FileRow;
import dev.canvass.data.table.file.Remark;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects one column of a file: its cells, its value labels and the remarks on them. */
final class ColumnBuilder {
  private final int place;
  private final MissingMarks missingMarks;
  private final CellStore.Builder cells = new CellStore.Builder();
  private final Map<String, String> valueLabels = new HashMap<>();

  /** The codes whose label, such as NA, stands for no value. */
  private final Map<String, String> missingCodes = new HashMap<>();

  private final Map<Remark, RowCounts> remarks = new EnumMap<>(Remark.class);

  ColumnBuilder(int place, MissingMarks missingMarks, Map<String, String> stated) {
    this.place = place;
    this.missingMarks = missingMarks;
    stated.forEach(
        (code, text) -> {
          String label = Labels.canonical(Labels.tidy(text));
          if (!label.isEmpty() && !CellText.isMissing(Labels.tidy(code))) {
            boolean missing = CellText.isMissing(label) || missingMarks.contains(label);
            (missing ? missingCodes : valueLabels).put(Labels.tidy(code), label);
          }
        });
  }

  void add(FileRow row) {
    if (missingMarks.isEmpty() && missingCodes.isEmpty()) {
      row.addCellTo(cells, place);
      return;
    }
    String cell = row.cell(place);
    String label = missingCodes.get(cell);
    if (label != null && CellText.isMissing(label)) {
      remark(Remark.DECLARED_MISSING, cell + " (" + Spelling.quote(label) + ")");
    }
    cells.add(label != null || missingMarks.contains(cell) ? "" : cell);
  }

  void remark(Remark remark, String subject) {
    remarks.computeIfAbsent(remark, key -> new RowCounts()).add(subject);
  }

  CellStore store() {
    return cells.build();
  }

  /** Takes its store back, once the file's missing numbers are out and its notation is settled. */
  ColumnCells build(String name, CellStore store, Notation notation) {
    Map<String, String> labels = new HashMap<>();
    valueLabels.forEach((code, label) -> labels.put(Labels.canonical(notation.plain(code)), label));
    Codebook codebook = new Codebook(labels, Doubts.telling(notice(true)), Doubts.NONE);
    return new ColumnCells(name, store, notation.noting(notice(false))).with(() -> codebook);
  }

  private String notice(boolean ofLabels) {
    return remarks.entrySet().stream()
        .filter(entry -> entry.getKey().concernsLabels() == ofLabels)
        .map(entry -> entry.getKey().about(entry.getValue().toString()))
        .collect(Collectors.joining(" Also, "));
  }
}
