package dev.canvass.output.store;

import dev.canvass.data.table.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes tables as the sheets of an Excel workbook. Labels are text cells, never formulas. */
final class WorkbookOutput {
  /** Excel's limit, less the header. */
  static final int SHEET_ROWS = 1_048_575;

  private static final int CELL_LENGTH = 32_767;
  private static final String CUT = " [cut to fit the cell]";
  private static final int NUMBER_WIDTH = 12;
  private static final int WIDEST = 110;
  private static final int ROWS_PER_FLUSH = 1_000;

  /** What XML cannot carry, and an underscore that Excel would take for the start of its escape. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4}_)");

  private WorkbookOutput() {}

  /** A table of more than {@code sheetRows} rows continues on sheets named "Name 2" and so on. */
  static void write(Path file, Map<String, OutputTable> tables, int sheetRows) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "Canvass", null)) {
      for (Map.Entry<String, OutputTable> entry : tables.entrySet()) {
        OutputTable table = entry.getValue();
        int[] widths = widths(table);
        Iterator<List<Object>> rows = table.rows().get().iterator();
        for (int part = 1; part == 1 || rows.hasNext(); part++) {
          try (Worksheet sheet =
              workbook.newWorksheet(entry.getKey() + (part == 1 ? "" : " " + part))) {
            head(sheet, table.header(), widths);
            for (int row = 1; row <= sheetRows && rows.hasNext(); row++) {
              cells(sheet, row, rows.next());
            }
          }
        }
      }
    }
  }

  private static int[] widths(OutputTable table) {
    int[] widths = table.header().stream().mapToInt(String::length).toArray();
    table
        .rows()
        .get()
        .forEachOrdered(
            row ->
                Arrays.setAll(
                    widths,
                    c ->
                        Math.max(
                            widths[c],
                            row.get(c) instanceof String text ? text.length() : NUMBER_WIDTH)));
    return widths;
  }

  private static void head(Worksheet sheet, List<String> header, int[] widths) {
    sheet.freezePane(0, 1);
    for (int c = 0; c < header.size(); c++) {
      sheet.width(c, Math.min(widths[c], WIDEST) + 2);
      sheet.value(0, c, text(header.get(c)));
      sheet.style(0, c).bold().fillColor("E8EEF4").set();
    }
  }

  private static void cells(Worksheet sheet, int row, List<Object> cells) throws IOException {
    for (int c = 0; c < cells.size(); c++) {
      if (cells.get(c) instanceof Number number) {
        if (Double.isFinite(number.doubleValue())) {
          sheet.value(row, c, number);
        } else if (Double.isInfinite(number.doubleValue())) {
          sheet.value(row, c, Numbers.format(number.doubleValue()));
        }
      } else if (cells.get(c) instanceof String label && !label.isEmpty()) {
        sheet.value(row, c, text(label));
        // The text format keeps "=1+1" and "007" as they are even when the cell is edited.
        sheet.style(row, c).format("@").wrapText(label.length() > WIDEST).set();
      }
    }
    if (row % ROWS_PER_FLUSH == 0) {
      sheet.flush();
    }
  }

  private static String text(String label) {
    String fitting =
        label.length() > CELL_LENGTH ? label.substring(0, CELL_LENGTH - CUT.length()) + CUT : label;
    return UNSAFE
        .matcher(fitting)
        .replaceAll(found -> "_x%04X_".formatted((int) found.group().charAt(0)));
  }
}
