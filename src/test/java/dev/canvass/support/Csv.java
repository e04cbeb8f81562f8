package dev.canvass.support;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One row of a plain CSV file, read without the product's reader. */
public record Csv(Map<String, String> cells) {
  public static List<Csv> read(Path file) {
    try {
      return parse(Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Csv> parse(String text) {
    try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(text)) {
      return reader.stream().map(row -> new Csv(row.getFieldsAsMap())).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String text(String column) {
    return Objects.requireNonNull(cells.get(column), column);
  }

  /** NaN where the cell is empty or NA. */
  public double number(String column) {
    String text = text(column);
    return text.isEmpty() || text.equals("NA")
        ? Double.NaN
        : Double.parseDouble(text.replace("Inf", "Infinity"));
  }
}
