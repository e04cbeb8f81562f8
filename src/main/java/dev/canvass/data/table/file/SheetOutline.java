package dev.canvass.data.table.file;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import javax.xml.stream.XMLStreamException;

/**
 * What must be known of a whole sheet before its first row is read.
 *
 * @param merged its merged cells, which it lists after its rows
 * @param calculated the columns in which some formula has a result that is no placeholder
 */
record SheetOutline(List<CellRange> merged, BitSet calculated) {
  static SheetOutline read(XmlPart xml) throws XMLStreamException {
    SheetOutline outline = new SheetOutline(new ArrayList<>(), new BitSet());
    int nextColumn = 0;
    while (xml.nextIn("worksheet")) {
      switch (xml.name()) {
        case "row" -> nextColumn = 0;
        case "c" -> {
          SheetCell cell = SheetCell.read(xml, nextColumn);
          nextColumn = cell.column() + 1;
          if (cell.formula() != null && !cell.mayBePlaceholder()) {
            outline.calculated.set(cell.column());
          }
        }
        case "mergeCell" -> outline.merged.add(CellRange.of(xml.attribute("ref")));
        default -> {}
      }
    }
    return outline;
  }
}
