package dev.canvass.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** The one way by which a data file becomes a table. */
public final class TableReader {
  private TableReader() {}

  /** Reads a comma-separated UTF-8 file whose first row names the columns. */
  public static Table read(Path file, FileFormat format, Consumer<String> warnings) {
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(TextFiles.open(file))) {
      return collect(file.toString(), csv.iterator());
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    } catch (UncheckedIOException e) {
      throw TextFiles.unreadable(file, e.getCause());
    } catch (CsvParseException e) {
      throw new InputException(
          "%s is not valid CSV: %s. Check its quotation marks.".formatted(file, e.getMessage()), e);
    }
  }

  private static Table collect(String source, Iterator<CsvRecord> records) {
    if (!records.hasNext()) {
      throw new InputException(source + " is empty. It needs a header row and rows of data.");
    }
    List<String> names = records.next().getFields();
    TableBuilder builder = new TableBuilder(source, names);
    while (records.hasNext()) {
      CsvRecord record = records.next();
      int line = (int) record.getStartingLineNumber();
      if (record.getFields().stream().allMatch(String::isBlank)) {
        continue;
      }
      if (record.getFieldCount() != names.size()) {
        throw new InputException(
            ("%s, row %d has %d fields, but the header has %d. Separate fields by commas, and"
                    + " quote those that hold one.")
                .formatted(source, line, record.getFieldCount(), names.size()));
      }
      builder.add(line, record.getFields());
    }
    Table table = builder.build();
    if (table.rows() == 0) {
      throw new InputException(source + " has a header but no rows. Add the data.");
    }
    return table;
  }
}
