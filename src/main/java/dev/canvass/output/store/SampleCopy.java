package dev.canvass.output.store;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.canvass.data.table.CodeColumns;
import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableBuilder;
import dev.canvass.model.sample.SampleTable;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cells of the sample that the model used, as plain CSV whose first column is the row's number.
 */
final class SampleCopy {
  private SampleCopy() {}

  static String text(SampleTable sample) {
    Table table = sample.table();
    List<Column> columns =
        CodeColumns.beside(sample.columns().stream().map(table::column).toList());
    List<String> names = columns.stream().map(Column::name).toList();
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(Stream.concat(Stream.of(""), names.stream()).toList());
      for (int i = 0; i < table.rows(); i++) {
        int row = i;
        csv.writeRecord(
            Stream.concat(
                    Stream.of(Integer.toString(table.rowNumber(row))),
                    columns.stream().map(column -> sample.fittedText(column, row)))
                .toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  static Table table(String source, String text) {
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(text)) {
      Iterator<CsvRecord> records = csv.iterator();
      List<String> header = records.next().getFields();
      TableBuilder builder = new TableBuilder(source, header.subList(1, header.size()));
      records.forEachRemaining(
          record ->
              builder.add(
                  Integer.parseInt(record.getField(0)),
                  record.getFields().subList(1, header.size())));
      return CodeColumns.joined(builder.build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
