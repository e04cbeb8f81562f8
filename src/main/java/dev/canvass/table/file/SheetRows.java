package dev.canvass.table.file;

import dev.canvass.table.cells.CellErrors;
import dev.canvass.table.cells.CellText;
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

  SheetRows(XmlPart xml, SheetOutline outline, WorkbookCells texts, boolean asksForCalculation) {
    this.xml = xml;
    this.texts = texts;
    this.asksForCalculation = asksForCalculation;
    this.calculated = outline.calculated();
    this.merged = new MergedCells(outline.merged());
  }

  /** Fills in the next row that has a cell of its own, if there is one. */
  boolean next(Row row) throws XMLStreamException {
    while (xml.nextIn("worksheet", "row")) {
      String number = xml.attribute("r");
      row.start(Math.max(number.isEmpty() ? 0 : Long.parseLong(number), row.number() + 1L));
      hidden = xml.flag("hidden");
      readCells(row);
      if (cells.stream().anyMatch(cell -> !CellText.tidy(cell).isEmpty())) {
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

  private void readCells(Row row) throws XMLStreamException {
    cells.clear();
    int nextColumn = 0;
    while (xml.nextIn("row", "c")) {
      SheetCell cell = SheetCell.read(xml, nextColumn);
      nextColumn = cell.column() + 1;
      MergedCells.set(cells, cell.column(), text(cell, row));
    }
    uncalculatedArrays.removeIf(range -> range.bottom() < row.number());
    for (CellRange range : uncalculatedArrays) {
      for (int column = range.left(); column <= range.right(); column++) {
        MergedCells.set(cells, column, CellErrors.uncalculated("{" + range.name() + "}"));
      }
    }
  }

  private String text(SheetCell cell, Row row) {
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
