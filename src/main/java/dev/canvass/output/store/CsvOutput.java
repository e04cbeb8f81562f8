package dev.canvass.output.store;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.file.FormulaEscape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/** Writes rows of labels and numbers as CSV that is safe to open in a spreadsheet. */
public final class CsvOutput {
  private CsvOutput() {}

  /** Writes a table, and flushes but does not close the writer. NaN is the table's missing mark. */
  public static void write(Writer out, OutputTable table) {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(table.header().stream().map(FormulaEscape::escape).toList());
    table
        .rows()
        .get()
        .forEachOrdered(
            row -> csv.writeRecord(row.stream().map(cell -> text(cell, table.missing())).toList()));
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(Object cell, String missing) {
    if (cell instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? missing : Numbers.format(number.doubleValue());
    }
    return FormulaEscape.escape(cell.toString());
  }
}
