package dev.canvass.table.file;

import com.epam.parso.Column;
import com.epam.parso.ColumnFormat;
import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.date.SasTemporalFormatter;
import com.epam.parso.impl.SasFileReaderImpl;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of a .sas7bdat file's variables as row 0, and then its observations. */
public final class SasRows implements Rows {
  private static final String KIND = "SAS file";
  private static final LocalDate DAY_ZERO = LocalDate.of(1960, 1, 1);
  private static final Pattern WIDTH = Pattern.compile("\\d*\\.?\\d*$");
  private static final Pattern MONTH_FORMAT = Pattern.compile("MONYY|YYMON|(YYMM|MMYY)[CDNPS]?");

  private final Path file;
  private final InputStream in;
  private final SasFileReader reader;
  private final DoubleFunction<String> numbers;
  private final Consumer<String> warnings;
  private final Row row;
  private long observation = -1;
  private long absent;
  private boolean warned;

  private SasRows(
      Path file,
      InputStream in,
      SasFileReader reader,
      DoubleFunction<String> numbers,
      Consumer<String> warnings) {
    this.file = file;
    this.in = in;
    this.reader = reader;
    this.numbers = numbers;
    this.warnings = warnings;
    this.row = new Row(file);
  }

  /** Opens a file in the declared encoding, or else its own. {@code numbers} writes a number. */
  public static Rows open(
      FileBytes bytes,
      Optional<Charset> declared,
      DoubleFunction<String> numbers,
      Consumer<String> warnings)
      throws IOException {
    Path file = bytes.path();
    SasFileProperties header;
    try (InputStream in = bytes.open()) {
      header = LibraryStep.run(file, KIND, () -> new SasFileReaderImpl(in).getSasFileProperties());
    }
    InputStream in = bytes.open();
    try {
      SasFileReader reader = LibraryStep.run(file, KIND, () -> reader(in, header, declared));
      return new SasRows(file, in, reader, numbers, warnings);
    } catch (InputException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public @Nullable Row next() {
    return LibraryStep.run(file, KIND, this::advance) ? row : null;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Fails on a header that does not hold together, which the library would read on from. */
  private static SasFileReader reader(
      InputStream in, SasFileProperties header, Optional<Charset> declared) throws IOException {
    String own = Objects.requireNonNullElse(header.getEncoding(), "US-ASCII");
    Charset encoding =
        declared.orElseGet(
            () -> own.equals("US-ASCII") ? EncodedText.WINDOWS_1252 : Charset.forName(own));
    SasFileReader reader =
        new SasFileReaderImpl(new SasPages(in, header), encoding.name(), OutputDateType.SAS_VALUE);
    if (reader.getColumns().isEmpty()
        || reader.getColumns().size() != header.getColumnsCount()
        || reader.getColumns().stream()
            .anyMatch(
                column -> column.getLength() < 1 || column.getLength() > header.getRowLength())
        || header.getRowLength() > header.getPageLength()
        || header.getRowCount() > Limits.ROWS
        || header.getDeletedRowCount() > header.getRowCount()) {
      throw new IOException("The header contradicts itself.");
    }
    return reader;
  }

  private boolean advance() throws IOException {
    List<Column> columns = reader.getColumns();
    if (observation < 0) {
      row.start(++observation);
      columns.forEach(column -> row.add(column.getName()));
      return true;
    }
    SasFileProperties header = reader.getSasFileProperties();
    while (observation < header.getRowCount()) {
      row.start(++observation);
      Object[] values = reader.readNext();
      // The library gives null both for a deleted row and at an early end of the file.
      if (values == null && ++absent > header.getDeletedRowCount()) {
        throw new InputException(LibraryStep.damaged(file, KIND));
      }
      for (int c = 0; values != null && c < values.length; c++) {
        row.add(text(values[c], columns.get(c)));
      }
      if (row.extent() > 0) {
        return true;
      }
    }
    return false;
  }

  private String text(@Nullable Object value, Column column) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue())
          ? ""
          : number(number.doubleValue(), column.getFormat());
    }
    String text = Objects.toString(value, "");
    if (!warned && text.indexOf(0xFFFD) >= 0) {
      warned = true;
      warnings.accept(
          "%s, row %d, column \"%s\": \"%s\" has letters that are not in the file's encoding. If the column is used, give the format setting encoding."
              .formatted(file, row.number(), column.getName(), text));
    }
    return text;
  }

  private String number(double value, ColumnFormat format) {
    if (format.getName().isEmpty()) {
      return numbers.apply(value);
    }
    // ReadStat leaves the width in the format's name, as in DATE9.
    String name = WIDTH.matcher(format.getName()).replaceFirst("");
    Optional<String> date = Optional.empty();
    if (SasTemporalFormatter.isDateTimeFormat(name)) {
      date = StoredValues.date(DAY_ZERO, value / StoredValues.SECONDS_IN_DAY);
    } else if (SasTemporalFormatter.isDateFormat(name) || name.startsWith("YYQ")) {
      date = StoredValues.date(DAY_ZERO, value).map(day -> period(day, name));
    }
    return date.orElseGet(
        () -> StoredValues.padded(numbers.apply(value), name.equals("Z") ? format.getWidth() : 0));
  }

  /** SAS holds a year, a quarter or a month as a day in it, and groups by the format. */
  private static String period(String day, String format) {
    if (format.equals("YEAR")) {
      return day.substring(0, 4);
    }
    if (format.startsWith("YYQ")) {
      return day.substring(0, 4) + "Q" + (Integer.parseInt(day.substring(5, 7)) + 2) / 3;
    }
    return MONTH_FORMAT.matcher(format).matches() ? day.substring(0, 7) : day;
  }
}
