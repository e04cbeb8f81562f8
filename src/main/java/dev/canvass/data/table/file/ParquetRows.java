package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.data.table.file.ParquetSchema.ParquetField;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/**
 * The names of a Parquet file's columns as row 0, and then its rows. {@link ParquetFile#isParquet}
 * knows such a file by its start. An encrypted one is refused.
 *
 * <ul>
 *   <li>Pages may be plain or packed by Snappy, Zstandard, gzip or LZ4. Brotli, LZO and Hadoop's
 *       old LZ4 are refused. Checksums are verified where the writer stored them.
 *   <li>Nulls and NaN are missing. Booleans are TRUE and FALSE. Whole numbers keep every digit.
 *   <li>Dates are year-month-day, as are timestamps at midnight. A timestamp with a time zone is
 *       given in UTC.
 *   <li>pandas's index is a column if it has a name.
 *   <li>Lists, structures, maps, JSON, binary data, durations and pandas's periods are left out,
 *       with a warning.
 * </ul>
 */
public final class ParquetRows implements FileRows {
  private static final String KIND = "Parquet file";
  private static final int MOST_LISTED = 12;

  /** The values are asked for one by one, so none is pushed to a converter. */
  private static final PrimitiveConverter NO_CONVERTER = new PrimitiveConverter() {};

  private final ParquetFile file;
  private final ParquetSchema schema;
  private final Optional<ParquetPandas.Range> index;
  private final Iterator<RowGroup> groups;
  private final List<ColumnReader> readers = new ArrayList<>();
  private final Map<Integer, String> notices = new HashMap<>();
  private final FileRow row;
  private final long rowsBefore;
  private final BitSet skipped = new BitSet();
  private long number = -1;
  private long leftInGroup;

  private ParquetRows(ParquetFile file, Stretch stretch, DoubleFunction<String> numbers)
      throws IOException {
    FileMetaData footer = file.footer();
    ParquetPandas pandas = ParquetPandas.of(footer);
    this.file = file;
    Set<String> counters =
        Stream.concat(pandas.counters().stream(), ParquetDurations.names(footer))
            .collect(Collectors.toSet());
    this.schema = ParquetSchema.of(footer.getSchema(), new ParquetCells(numbers), counters);
    this.index =
        pandas
            .range()
            .filter(
                range -> schema.fields().stream().noneMatch(f -> f.name().equals(range.name())));
    List<RowGroup> all = footer.getRow_groups();
    Stretch.RowGroups own =
        stretch instanceof Stretch.RowGroups some ? some : new Stretch.RowGroups(0, all.size());
    this.groups = all.subList(own.from(), own.to()).iterator();
    this.rowsBefore = all.subList(0, own.from()).stream().mapToLong(RowGroup::getNum_rows).sum();
    this.row = new FileRow(file.path());
    require(
        footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum()
            == footer.getNum_rows());
    for (RowGroup group : footer.getRow_groups()) {
      check(group);
    }
  }

  /** Opens a file. {@code numbers} writes a number. */
  public static ParquetRows open(
      FileBytes bytes, DoubleFunction<String> numbers, Consumer<String> warnings)
      throws IOException {
    ParquetFile file = new ParquetFile(bytes);
    try {
      ParquetRows rows = guard(file.path(), () -> new ParquetRows(file, bytes.stretch(), numbers));
      rows.reportLeftOut(warnings);
      return rows;
    } catch (InputException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public @Nullable FileRow next() {
    FileRow next = nextEvenIfBlank();
    while (next != null && next.number() > 0 && next.extent() == 0 && skipped.isEmpty()) {
      next = nextEvenIfBlank();
    }
    return next;
  }

  @Nullable FileRow nextEvenIfBlank() {
    return guard(file.path(), this::advance) ? row : null;
  }

  @Override
  public void needOnly(int[] columns) {
    skipped.set(0, schema.fields().size());
    Arrays.stream(columns).forEach(skipped::clear);
  }

  @Override
  public String notice(int column) {
    return notices.getOrDefault(column, "");
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** The footer says everything twice, so damage to it shows as a contradiction. */
  private void check(RowGroup group) throws IOException {
    require(group.getNum_rows() >= 0 && group.getColumns().size() == schema.leaves());
    for (ParquetField field : schema.fields()) {
      ColumnChunk chunk = group.getColumns().get(field.leaf());
      if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
        throw new InputException(
            file.path() + " only lists the parts of a Parquet table. Name their folder.");
      }
      ColumnMetaData column = chunk.getMeta_data();
      require(
          column.getPath_in_schema().equals(List.of(field.name()))
              && column.getType() == field.element().getType()
              && column.getNum_values() == group.getNum_rows());
    }
  }

  private void reportLeftOut(Consumer<String> warnings) {
    if (schema.fields().isEmpty()) {
      throw new InputException(
          file.path() + " has no column of plain numbers or text. Save the data as a flat table.");
    }
    List<String> names = schema.leftOut();
    if (!names.isEmpty()) {
      warnings.accept(
          "%s has columns of lists, structures, binary data, periods or durations, which are left out: %s%s. To use one, save it as numbers or text."
              .formatted(
                  file.path(),
                  names.stream()
                      .limit(MOST_LISTED)
                      .collect(Collectors.joining("\", \"", "\"", "\"")),
                  names.size() > MOST_LISTED
                      ? " and " + (names.size() - MOST_LISTED) + " more"
                      : ""));
    }
  }

  private boolean advance() throws IOException {
    if (number < 0) {
      row.start(++number);
      schema.fields().forEach(field -> row.add(ParquetPandas.header(field.name())));
      index.ifPresent(range -> row.add(range.name()));
      number = rowsBefore;
      return true;
    }
    if (leftInGroup > 0 || nextGroup()) {
      leftInGroup--;
      row.start(++number);
      for (int c = 0; c < readers.size(); c++) {
        row.add(skipped.get(c) ? "" : cell(c));
      }
      index.ifPresent(range -> row.add(Long.toString(range.at(number - 1))));
      return true;
    }
    return false;
  }

  private boolean nextGroup() throws IOException {
    while (groups.hasNext()) {
      RowGroup group = groups.next();
      leftInGroup = group.getNum_rows();
      if (leftInGroup > 0) {
        readers.clear();
        for (ParquetField field : schema.fields()) {
          ParquetPages pages =
              new ParquetPages(file, group.getColumns().get(field.leaf()).getMeta_data());
          readers.add(new ColumnReaderImpl(field.descriptor(), pages, NO_CONVERTER, null));
        }
        return true;
      }
    }
    return false;
  }

  private String cell(int column) throws IOException {
    ColumnReader reader = readers.get(column);
    ParquetField field = schema.fields().get(column);
    int present = reader.getDescriptor().getMaxDefinitionLevel();
    int level = reader.getCurrentDefinitionLevel();
    require(level <= present);
    String text = level == present ? field.text().apply(reader) : "";
    reader.consume();
    if (text.indexOf(0xFFFD) >= 0) {
      notices.computeIfAbsent(
          column,
          first ->
              "Row %d has \"%s\", with letters that are not UTF-8, so different labels may read alike. Save the text as UTF-8."
                  .formatted(number, text));
    }
    return text;
  }

  /** The library makes room for as many values as a damaged count says. */
  static <T> T guard(Path file, Callable<T> step) {
    try {
      return LibraryStep.run(file, KIND, step);
    } catch (OutOfMemoryError e) {
      throw new InputException(
          "%s is damaged, or too large for the heap of %d MB. Copy it again, or raise the heap with -Xmx in JAVA_OPTS."
              .formatted(file, Runtime.getRuntime().maxMemory() >> 20),
          e);
    }
  }
}
