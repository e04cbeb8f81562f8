package dev.canvass.table.file;

import dev.canvass.input.InputException;
import dev.canvass.table.cells.CellText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an .xlsx workbook. */
public final class WorkbookRows implements Rows {
  private static final int ROWS_TRIED = 100;

  private final Path file;
  private final ReadableWorkbook workbook;
  private final WorkbookCells cells;
  private final Consumer<String> warnings;
  private final Row row;
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();
  private boolean warned;

  private WorkbookRows(
      Path file,
      ReadableWorkbook workbook,
      DoubleFunction<String> numbers,
      Consumer<String> warnings) {
    this.file = file;
    this.workbook = workbook;
    this.cells = new WorkbookCells(workbook.isDate1904(), numbers);
    this.warnings = warnings;
    this.row = new Row(file);
  }

  /**
   * Opens the given sheet, or else the only one with a table.
   *
   * @param sheet its name, or its place from 1
   * @param numbers writes a number as text
   */
  public static Rows open(
      FileBytes bytes,
      Optional<String> sheet,
      DoubleFunction<String> numbers,
      Consumer<String> warnings)
      throws IOException {
    Path file = bytes.path();
    ReadingOptions options = new ReadingOptions(checkArchive(bytes), false);
    ReadableWorkbook workbook = guard(file, () -> new ReadableWorkbook(file.toFile(), options));
    try {
      WorkbookRows opened = new WorkbookRows(file, workbook, numbers, warnings);
      Sheet chosen = sheet.isPresent() ? opened.named(sheet.get()) : opened.onlyTable();
      opened.rows = guard(file, () -> chosen.openStream().iterator());
      return opened;
    } catch (InputException e) {
      workbook.close();
      throw e;
    }
  }

  @Override
  public @Nullable Row next() {
    return guard(file, this::advance) ? row : null;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }

  private boolean advance() {
    while (rows.hasNext()) {
      org.dhatim.fastexcel.reader.Row next = rows.next();
      row.start(Math.max(next.getRowNum(), row.number() + 1));
      for (Cell cell : next) {
        row.add(cells.text(cell));
      }
      if (row.extent() > 0) {
        if (next.isHidden() && !warned) {
          warned = true;
          warnings.accept(
              "%s has hidden rows, first row %d. They are read too: delete those that do not belong."
                  .formatted(file, row.number()));
        }
        return true;
      }
    }
    return false;
  }

  private Sheet named(String name) {
    List<Sheet> sheets = workbook.getSheets().toList();
    String wanted = CellText.tidy(name);
    return Stream.concat(
            sheets.stream()
                .filter(sheet -> CellText.tidy(sheet.getName()).equalsIgnoreCase(wanted)),
            sheets.stream().filter(sheet -> wanted.equals(Integer.toString(sheet.getIndex() + 1))))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no sheet \"%s\". Set sheet to one of: %s."
                        .formatted(file, name, names(sheets))));
  }

  private Sheet onlyTable() {
    List<Sheet> visible =
        workbook
            .getSheets()
            .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
            .toList();
    List<Sheet> tables =
        visible.size() == 1 ? visible : visible.stream().filter(this::holdsTable).toList();
    if (tables.size() > 1) {
      throw new InputException(
          "%s has tables on the sheets %s. Name one in the format setting sheet."
              .formatted(file, names(tables)));
    }
    return Stream.concat(tables.stream(), visible.stream()).findFirst().orElseGet(() -> named("1"));
  }

  /** Notes and titles fill one column or one row. */
  private boolean holdsTable(Sheet sheet) {
    return guard(
        file,
        () -> {
          try (Stream<org.dhatim.fastexcel.reader.Row> all = sheet.openStream()) {
            return all.limit(ROWS_TRIED)
                    .map(each -> each.stream().filter(cell -> !cells.text(cell).isBlank()).count())
                    .filter(filled -> filled > 1)
                    .count()
                > 1;
          }
        });
  }

  private static String names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).collect(Collectors.joining("\", \"", "\"", "\""));
  }

  /**
   * Unpacks each part to check its size and its checksum, which the library does not.
   *
   * @return whether the workbook has number formats
   */
  private static boolean checkArchive(FileBytes bytes) throws IOException {
    if (!bytes.isPlainFile()) {
      throw FileKind.unsupported(bytes, "a workbook inside a gzip file or a pipe");
    }
    try (ZipFile zip = new ZipFile(bytes.path().toFile(), StandardCharsets.ISO_8859_1)) {
      if (zip.stream().noneMatch(part -> part.getName().endsWith("workbook.xml"))) {
        throw FileKind.unsupported(bytes, "a zip archive other than an .xlsx workbook");
      }
      long unpacked = 0;
      for (ZipEntry part : zip.stream().toList()) {
        try (CheckedInputStream in =
            new CheckedInputStream(
                bytes.limited(zip.getInputStream(part), unpacked), new CRC32())) {
          unpacked += in.transferTo(OutputStream.nullOutputStream());
          if (in.getChecksum().getValue() != part.getCrc()) {
            throw new ZipException(part.getName());
          }
        }
      }
      return zip.stream().anyMatch(part -> part.getName().endsWith("styles.xml"));
    }
  }

  private static <T> T guard(Path file, Callable<T> step) {
    return LibraryStep.run(file, ".xlsx workbook", step);
  }
}
