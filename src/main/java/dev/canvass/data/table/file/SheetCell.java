package dev.canvass.data.table.file;

import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * A cell as a sheet stores it.
 *
 * @param column from 0
 * @param type the attribute t: s for a shared string, b, d, e, str and so on, or empty for a number
 * @param formula null if it has none, and empty if it shares another cell's
 * @param results the range that an array formula fills, or empty
 */
record SheetCell(
    int column,
    String type,
    int style,
    @Nullable String value,
    @Nullable String formula,
    String results) {
  /** Reads the element c. A cell without an address follows the one before. */
  static SheetCell read(XmlPart xml, int nextColumn) throws XMLStreamException {
    String address = xml.attribute("r");
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    String formula = null;
    String results = "";
    while (xml.nextIn("c")) {
      switch (xml.name()) {
        case "v" -> value = XmlPart.unescaped(xml.text());
        case "is" -> {
          value = xml.richText();
          type = "str";
        }
        case "f" -> {
          results = xml.attribute("t").equals("array") ? xml.attribute("ref") : "";
          formula = xml.text();
        }
        default -> {}
      }
    }
    return new SheetCell(
        address.isEmpty() ? nextColumn : CellRange.column(address),
        type,
        style.isEmpty() ? 0 : Integer.parseInt(style),
        value,
        formula,
        results);
  }

  /** Whether it is a formula with no result at all. Empty text is a result. */
  boolean lacksResult() {
    return formula != null && (value == null || (value.isEmpty() && !type.equals("str")));
  }

  /** Whether it is a formula with a result that programs write when they know none. */
  boolean mayBePlaceholder() {
    return formula != null
        && (value == null || value.isEmpty() || (!type.equals("s") && value.matches("0(\\.0*)?")));
  }
}
