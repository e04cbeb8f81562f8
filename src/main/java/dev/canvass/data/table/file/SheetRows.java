package dev.canvass.data.table.file;

import dev.canvass.data.table.cells.CellErrors;
import dev.canvass.data.table.cells.CellText;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;

/** Reads one sheet's rows as the sheet shows them. */
final class SheetRows {
  private final XmlPart xml;
  private final WorkbookCells texts;
  private final boolean asksForCalculation;
  private final BitSet calculated;
  private final MergedCells merged;
  private final List<String> cells = new ArrayList<>();

  /** Only the first cell of an array formula shows that the others were never calculated. */
  private final List<CellRange> uncalculatedArrays = new ArrayList<>();

  private boolean hidden;
  private int firstSkipped;

  SheetRows(XmlPart xml, SheetOutline outline, WorkbookCells texts, boolean asksForCalculation) {
    this.xml = xml;
    this.texts = texts;
    this.asksForCalculation = asksForCalculation;
    this.calculated = outline.calculated();
    this.merged = new MergedCells(outline.merged());
  }

  /** Fills in the next row that has a cell of its own, if there is one. */
  boolean next(FileRow row) throws XMLStreamException {
    while (xml.nextIn("worksheet", "row")) {
      String number = xml.attribute("r");
      row.start(Math.max(number.isEmpty() ? 0 : Long.parseLong(number), row.number() + 1L));
      hidden = xml.flag("hidden");
      int spare = readCells(row);
      long filled = cells.stream().filter(cell -> !CellText.tidy(cell).isEmpty()).count();
      if (filled > 0 && filled == spare && firstSkipped == 0) {
        firstSkipped = row.number();
      }
      if (filled > spare) {
        merged.fill(cells, row);
        cells.forEach(row::add);
        return true;
      }
    }
    return false;
  }

  /** Whether the last row is hidden. */
  boolean isHidden() {
    return hidden;
  }

  /** The first row that had only spare formulas, or 0. */
  int firstSkipped() {
    return firstSkipped;
  }

  /**
   * Counts spare formulas, as IF(A9="","",A9*2) without a result is when it runs on past the data.
   */
  private int readCells(FileRow row) throws XMLStreamException {
    cells.clear();
    int spare = 0;
    int nextColumn = 0;
    while (xml.nextIn("row", "c")) {
      SheetCell cell = SheetCell.read(xml, nextColumn);
      nextColumn = cell.column() + 1;
      MergedCells.set(cells, cell.column(), text(cell, row));
      spare += cell.lacksResult() && String.valueOf(cell.formula()).contains("\"\"") ? 1 : 0;
    }
    uncalculatedArrays.removeIf(range -> range.bottom() < row.number());
    for (CellRange range : uncalculatedArrays) {
      for (int column = range.left(); column <= range.right(); column++) {
        MergedCells.set(cells, column, CellErrors.uncalculated("{" + range.name() + "}"));
      }
    }
    return spare;
  }

  private String text(SheetCell cell, FileRow row) {
    boolean doubtful = asksForCalculation && cell.mayBePlaceholder();
    if (cell.lacksResult() || (doubtful && !calculated.get(cell.column()))) {
      if (!cell.results().isEmpty()) {
        uncalculatedArrays.add(CellRange.of(cell.results()));
      }
      return CellErrors.uncalculated(Objects.requireNonNull(cell.formula()));
    }
    String text = texts.text(cell);
    if (doubtful) {
      row.remark(cell.column(), Remark.UNCONFIRMED_ZERO, '"' + text + '"');
    }
    return text;
  }
}
