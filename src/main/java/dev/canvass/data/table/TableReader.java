package dev.canvass.data.table;

import dev.canvass.data.table.DecimalMarks.DecimalConvention;
import dev.canvass.data.table.file.CsvRows;
import dev.canvass.data.table.file.Dialect;
import dev.canvass.data.table.file.FileBytes;
import dev.canvass.data.table.file.FileKind;
import dev.canvass.data.table.file.FileRows;
import dev.canvass.data.table.file.ParquetParts;
import dev.canvass.data.table.file.ParquetRows;
import dev.canvass.data.table.file.PartRows;
import dev.canvass.data.table.file.PartedTable;
import dev.canvass.data.table.file.SasRows;
import dev.canvass.data.table.file.SpssRows;
import dev.canvass.data.table.file.StataRows;
import dev.canvass.data.table.file.Stretch;
import dev.canvass.data.table.file.TextSource;
import dev.canvass.data.table.file.TransportRows;
import dev.canvass.data.table.file.WorkbookRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** The one way by which a data file becomes a table. */
public final class TableReader {
  private TableReader() {}

  /**
   * Reads a file of any {@link FileKind}, or a folder of Parquet parts. A doubt about one column is
   * raised only when that column is used, so {@code warnings} may hear of it later.
   */
  public static Table read(Path file, FileFormat format, Consumer<String> warnings) {
    return read(file, Stretch.ALL, format, warnings);
  }

  static Table read(Path file, Stretch stretch, FileFormat format, Consumer<String> warnings) {
    try (TableBody body = open(file, file.toString(), stretch, format, warnings)) {
      return TableAssembler.assemble(body, format).reportingTo(warnings);
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  /** Messages call the file by its source. */
  static TableBody open(
      Path file, String source, Stretch stretch, FileFormat format, Consumer<String> warnings)
      throws IOException {
    // Stored numbers take the declared mark, so that they read right beside numbers in text.
    char mark = format.decimalMark().orElse(Numerals.POINT);
    DoubleFunction<String> numbers = number -> Numbers.format(number).replace(Numerals.POINT, mark);
    Optional<Stretch.Parts> parts = parts(file, stretch);
    if (parts.isPresent()) {
      warnOfOtherParts(file, source, warnings);
      Opened opened = new Opened(new PartRows(file, parts.get(), numbers, warnings));
      return body(source, FileKind.PARQUET, opened, format, warnings);
    }
    FileBytes bytes = new FileBytes(file, stretch);
    FileKind kind = FileKind.of(bytes);
    Opened opened =
        switch (kind) {
          case TEXT -> text(bytes, format, warnings);
          case WORKBOOK -> new Opened(WorkbookRows.open(bytes, format.sheet(), numbers, warnings));
          case SAS -> new Opened(SasRows.open(bytes, format.encoding(), numbers, warnings));
          case SAS_TRANSPORT ->
              new Opened(TransportRows.open(bytes, format.encoding(), numbers, warnings));
          case STATA -> new Opened(StataRows.open(bytes, format.encoding(), numbers, warnings));
          case PARQUET -> new Opened(ParquetRows.open(bytes, numbers, warnings));
          case SPSS -> new Opened(SpssRows.open(bytes, format.encoding(), numbers, warnings));
        };
    return body(source, kind, opened, format, warnings);
  }

  private static Optional<Stretch.Parts> parts(Path path, Stretch stretch) throws IOException {
    if (stretch instanceof Stretch.Parts some) {
      return Optional.of(some);
    }
    Optional<ParquetParts> parts = ParquetParts.of(path);
    return parts.isEmpty() ? Optional.empty() : Optional.of(new PartedTable(parts.get()).whole());
  }

  private static void warnOfOtherParts(Path path, String source, Consumer<String> warnings) {
    if (!Files.isDirectory(path)) {
      warnings.accept(
          source
              + " is one part of a Parquet table, and the whole table is read. Name the table's"
              + " folder instead. For fewer rows, name one partition's folder, or give a copy of"
              + " this file another name.");
    }
  }

  private static TableBody body(
      String source, FileKind kind, Opened opened, FileFormat format, Consumer<String> warnings)
      throws IOException {
    try {
      format.warnOfIdle(source, kind, warnings);
      return new TableBody(source, kind, opened.convention(), opened.rows(), format, warnings);
    } catch (IOException | RuntimeException e) {
      opened.rows().close();
      throw e;
    }
  }

  private static Opened text(FileBytes bytes, FileFormat format, Consumer<String> warnings)
      throws IOException {
    TextSource text = TextSource.of(bytes, format.encoding(), warnings);
    Dialect dialect = Dialect.of(text, format.separator(), format.headerRow().orElse(1));
    return new Opened(
        new CsvRows(text, dialect, format.keepsApostrophes(), warnings),
        dialect.separator() == ',' ? DecimalConvention.MOSTLY_POINT : DecimalConvention.NONE);
  }

  /** A file's rows, and what its kind says about their numbers. */
  private record Opened(FileRows rows, DecimalConvention convention) {
    Opened(FileRows storedNumbers) {
      this(storedNumbers, DecimalConvention.ALWAYS_POINT);
    }
  }
}
