package dev.canvass.data.table.file;

import dev.canvass.data.table.cells.CellText;
import dev.canvass.data.table.file.WorkbookParts.Sheet;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an .xlsx workbook. */
public final class WorkbookRows implements FileRows {
  private static final int ROWS_TRIED = 100;

  private final Path file;
  private final ZipFile zip;
  private final WorkbookParts parts;
  private final WorkbookCells cells;
  private final Consumer<String> warnings;
  private final FileRow row;
  private final SheetRows rows;
  private boolean warned;
  private boolean warnedOfFormulas;

  private WorkbookRows(
      Path file,
      ZipFile zip,
      WorkbookParts parts,
      Optional<String> sheet,
      DoubleFunction<String> numbers,
      Consumer<String> warnings)
      throws IOException, XMLStreamException {
    this.file = file;
    this.zip = zip;
    this.parts = parts;
    this.cells = new WorkbookCells(parts, numbers);
    this.warnings = warnings;
    this.row = new FileRow(file);
    String part = (sheet.isPresent() ? named(sheet.get()) : onlyTable()).part();
    try (XmlPart whole = parts.open(part)) {
      SheetOutline outline = SheetOutline.read(whole);
      this.rows = new SheetRows(parts.open(part), outline, cells, parts.asksForCalculation);
    }
  }

  /**
   * Opens the given sheet, or else the only one with a table.
   *
   * @param sheet its name, or its place from 1
   * @param numbers writes a number as text
   */
  public static FileRows open(
      FileBytes bytes,
      Optional<String> sheet,
      DoubleFunction<String> numbers,
      Consumer<String> warnings)
      throws IOException {
    if (!bytes.isPlainFile()) {
      throw FileKind.unsupported(bytes, "a workbook inside a gzip file or a pipe");
    }
    Path file = bytes.path();
    ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    try {
      checkArchive(bytes, zip);
      return guard(
          file,
          () -> new WorkbookRows(file, zip, new WorkbookParts(zip), sheet, numbers, warnings));
    } catch (InputException | IOException e) {
      zip.close();
      throw e;
    }
  }

  @Override
  public @Nullable FileRow next() {
    boolean found = guard(file, () -> rows.next(row));
    if (rows.firstSkipped() > 0 && !warnedOfFormulas) {
      warnedOfFormulas = true;
      warnings.accept(
          "%s has rows with nothing but formulas that were never calculated and may give empty text, first row %d. They count as blank. If they hold data, recalculate the file in a spreadsheet program and save it."
              .formatted(file, rows.firstSkipped()));
    }
    if (!found) {
      return null;
    }
    if (rows.isHidden() && !warned) {
      warned = true;
      warnings.accept(
          "%s has hidden rows, first row %d. They are read too: delete those that do not belong."
              .formatted(file, row.number()));
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private Sheet named(String name) {
    List<Sheet> sheets = parts.sheets;
    String wanted = CellText.tidy(name);
    return Stream.concat(
            sheets.stream().filter(sheet -> CellText.tidy(sheet.name()).equalsIgnoreCase(wanted)),
            IntStream.range(0, sheets.size())
                .filter(place -> wanted.equals(Integer.toString(place + 1)))
                .mapToObj(sheets::get))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no sheet \"%s\". Set sheet to one of: %s."
                        .formatted(file, name, names(sheets))));
  }

  private Sheet onlyTable() {
    List<Sheet> visible = parts.sheets.stream().filter(Sheet::visible).toList();
    List<Sheet> tables =
        visible.size() == 1
            ? visible
            : visible.stream().filter(sheet -> guard(file, () -> holdsTable(sheet))).toList();
    if (tables.size() > 1) {
      throw new InputException(
          "%s has tables on the sheets %s. Name one in the format setting sheet."
              .formatted(file, names(tables)));
    }
    return Stream.concat(tables.stream(), visible.stream()).findFirst().orElseGet(() -> named("1"));
  }

  /** Notes and titles fill one column or one row. */
  private boolean holdsTable(Sheet sheet) throws IOException, XMLStreamException {
    try (XmlPart xml = parts.open(sheet.part())) {
      SheetRows first = new SheetRows(xml, new SheetOutline(List.of(), new BitSet()), cells, false);
      FileRow each = new FileRow(file);
      int wide = 0;
      for (int tried = 0; tried < ROWS_TRIED && first.next(each); tried++) {
        wide += each.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1 ? 1 : 0;
      }
      return wide > 1;
    }
  }

  private static String names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::name).collect(Collectors.joining("\", \"", "\"", "\""));
  }

  /** Unpacks each part to check its size and its checksum. */
  private static void checkArchive(FileBytes bytes, ZipFile zip) throws IOException {
    if (zip.stream().noneMatch(part -> part.getName().endsWith("workbook.xml"))) {
      throw FileKind.unsupported(bytes, "a zip archive other than an .xlsx workbook");
    }
    long unpacked = 0;
    for (ZipEntry part : zip.stream().toList()) {
      try (CheckedInputStream in =
          new CheckedInputStream(bytes.limited(zip.getInputStream(part), unpacked), new CRC32())) {
        unpacked += in.transferTo(OutputStream.nullOutputStream());
        if (in.getChecksum().getValue() != part.getCrc()) {
          throw new ZipException(part.getName());
        }
      }
    }
  }

  private static <T> T guard(Path file, Callable<T> step) {
    return LibraryStep.run(file, ".xlsx workbook", step);
  }
}
