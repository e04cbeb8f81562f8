package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.PackedLongs;
import dev.canvass.data.table.file.CsvRows;
import dev.canvass.data.table.file.FileBytes;
import dev.canvass.data.table.file.FileMark;
import dev.canvass.data.table.file.FileRow;
import dev.canvass.data.table.file.Stretch;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stretch of a {@link LargeFile}, one block of rows at a time.
 *
 * @param mark null for a table of parts, whose stretches carry the marks of their own files
 * @param source the file's name as the user gave it
 * @param kept the names of the columns that the blocks have
 * @param profilesAll whether the others are read even where that can be avoided
 */
record BlockReader(
    String path,
    @Nullable FileMark mark,
    String source,
    FileFormat format,
    Set<String> kept,
    boolean profilesAll)
    implements Serializable {
  private static final int CELLS_IN_BLOCK = 2_000_000;

  /**
   * What a stretch held.
   *
   * @param profile null if it had no rows
   * @param refusal it counts only if no earlier stretch has one, since a cut may be its cause
   * @param endsInQuotes whether the refusal is of a quoted field that the stretch does not close
   */
  record StretchReport(
      int stretch,
      @Nullable FileProfile profile,
      List<String> warnings,
      @Nullable String refusal,
      boolean endsInQuotes)
      implements Serializable {}

  StretchReport read(int place, Stretch stretch, Consumer<RawRows> blocks) {
    if (mark != null) {
      mark.require(Path.of(path));
    }
    List<String> warnings = new ArrayList<>();
    try (TableBody body = TableReader.open(Path.of(path), source, stretch, format, warnings::add)) {
      return read(place, stretch, body, warnings, blocks);
    } catch (IOException e) {
      throw FileBytes.unreadable(Path.of(path), e);
    } catch (InputException e) {
      return new StretchReport(
          place, null, warnings, e.getMessage(), e.getCause() instanceof CsvRows.UnclosedQuotation);
    }
  }

  private StretchReport read(
      int place, Stretch stretch, TableBody body, List<String> warnings, Consumer<RawRows> blocks)
      throws IOException {
    List<String> names = body.names();
    int[] places =
        IntStream.range(0, names.size()).filter(c -> kept.contains(names.get(c))).toArray();
    if (!profilesAll) {
      body.rows().needOnly(places);
    }
    FileRow row = body.next();
    while (row != null
        && place > 0
        && stretch instanceof Stretch.Lines lines
        && row.number() <= lines.head().lines()) {
      row = body.next();
    }
    MissingMarks missing = new MissingMarks(format.missingMarks());
    FileProfile profile = null;
    while (row != null) {
      List<ColumnBuilder> columns =
          IntStream.range(0, names.size())
              .mapToObj(c -> new ColumnBuilder(c, missing, Map.of()))
              .toList();
      PackedLongs numbers = new PackedLongs();
      for (; row != null && numbers.size() * names.size() < CELLS_IN_BLOCK; row = body.next()) {
        numbers.add(body.numberOf(row));
        for (ColumnBuilder column : columns) {
          column.add(row);
        }
      }
      List<CellStore> stores = columns.stream().map(ColumnBuilder::store).toList();
      RawRows block = new RawRows(Arrays.stream(places).mapToObj(stores::get).toList(), numbers);
      blocks.accept(block);
      List<ColumnProfile> profiles =
          IntStream.range(0, names.size())
              .mapToObj(c -> new ColumnProfile(names.get(c), stores.get(c), body.rows().notice(c)))
              .toList();
      FileProfile own = new FileProfile(source, format, body.convention(), profiles, places, block);
      profile = profile == null ? own : profile.add(own);
    }
    return new StretchReport(place, profile, warnings, null, false);
  }
}
