package dev.canvass.data.table.file;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The names of a .sas7bdat file's variables as row 0, and then its observations. */
public final class SasRows implements FileRows {
  private static final String KIND = "SAS file";

  /** In this encoding the library hands over a text's bytes unchanged, as one character each. */
  private static final Charset RAW = StandardCharsets.ISO_8859_1;

  private final Path file;
  private final InputStream in;
  private final SasPages pages;
  private final SasFileReader reader;
  private final List<DoubleFunction<String>> formats;
  private final StoredText text;
  private final FileRow row;
  private long observation = -1;
  private long absent;

  private SasRows(
      Path file,
      InputStream in,
      SasPages pages,
      SasFileReader reader,
      DoubleFunction<String> numbers,
      StoredText text) {
    this.file = file;
    this.in = in;
    this.pages = pages;
    this.reader = reader;
    this.formats =
        reader.getColumns().stream()
            .map(Column::getFormat)
            .map(format -> SasFormats.writer(format.getName(), format.getWidth(), numbers))
            .toList();
    this.text = text;
    this.row = new FileRow(file);
  }

  /** Opens a file in the declared encoding, or else its own. {@code numbers} writes a number. */
  public static FileRows open(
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
      SasPages pages = LibraryStep.run(file, KIND, () -> new SasPages(in, header));
      SasFileReader reader = LibraryStep.run(file, KIND, () -> reader(pages, header));
      Optional<Charset> stated =
          declared.or(() -> Optional.of(LibraryStep.run(file, KIND, () -> encoding(header))));
      StoredText text = new StoredText(file, declared, stated, warnings);
      return LibraryStep.run(file, KIND, () -> new SasRows(file, in, pages, reader, numbers, text));
    } catch (InputException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public @Nullable FileRow next() {
    return LibraryStep.run(file, KIND, this::advance) ? row : null;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static Charset encoding(SasFileProperties header) {
    String own = Objects.requireNonNullElse(header.getEncoding(), "US-ASCII");
    return own.equals("US-ASCII") ? Encodings.WESTERN : Charset.forName(own);
  }

  /** Fails on a header that does not hold together, which the library would read on from. */
  private static SasFileReader reader(SasPages pages, SasFileProperties header) throws IOException {
    SasFileReader reader = new SasFileReaderImpl(pages, RAW.name(), OutputDateType.SAS_VALUE);
    if (reader.getColumns().isEmpty()
        || reader.getColumns().size() != header.getColumnsCount()
        || reader.getColumns().stream()
            .anyMatch(
                column -> column.getLength() < 1 || column.getLength() > header.getRowLength())
        || header.getRowLength() > header.getPageLength()
        || header.getRowCount() > Limits.ROWS
        || Math.max(pages.deletedRows(), header.getDeletedRowCount()) > header.getRowCount()) {
      throw new IOException("The header contradicts itself.");
    }
    return reader;
  }

  private boolean advance() throws IOException {
    List<Column> columns = reader.getColumns();
    if (observation < 0) {
      row.start(++observation);
      columns.forEach(column -> row.add(decode(column.getName())));
      return true;
    }
    SasFileProperties header = reader.getSasFileProperties();
    long deleted = pages.deletedRows() > 0 ? pages.deletedRows() : header.getDeletedRowCount();
    while (observation < header.getRowCount()) {
      row.start(++observation);
      Object[] values = reader.readNext();
      // The library gives null both for a deleted row and at an early end of the file.
      if (values == null && ++absent > deleted) {
        throw new InputException(LibraryStep.damaged(file, KIND));
      }
      for (int c = 0; values != null && c < values.length; c++) {
        row.add(cell(values[c], c));
      }
      if (row.extent() > 0) {
        return true;
      }
    }
    if (absent < pages.deletedRows()) {
      throw new InputException(LibraryStep.damaged(file, KIND));
    }
    return false;
  }

  private String cell(@Nullable Object value, int c) {
    if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? "" : formats.get(c).apply(number.doubleValue());
    }
    return decode(Objects.toString(value, ""));
  }

  private String decode(String raw) {
    return text.decode(raw.getBytes(RAW));
  }
}
