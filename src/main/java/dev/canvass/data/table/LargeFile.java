package dev.canvass.data.table;

import dev.canvass.data.table.file.FileBytes;
import dev.canvass.data.table.file.FileKind;
import dev.canvass.data.table.file.FileMark;
import dev.canvass.data.table.file.ParquetParts;
import dev.canvass.data.table.file.PartedTable;
import dev.canvass.data.table.file.Stretch;
import dev.canvass.data.table.file.Stretches;
import dev.canvass.input.InputException;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A CSV file or a Parquet table that workers read side by side, into blocks that stay on disk. */
public final class LargeFile {
  /** The head of a file has more rows than it takes to find the header. */
  private static final int HEAD_ROWS = 1000;

  /** The blocks, of which each shard has some, and how to read them. */
  public record Blocks(Shards<Serializable> shards, FileProfile profile) {
    /** A shard's blocks. */
    public static Stream<RawRows> of(Iterable<Serializable> shard) {
      return only(RawRows.class, shard);
    }
  }

  private final Path file;
  private final FileFormat format;
  private final @Nullable PartedTable parts;
  private final FileKind kind;

  private LargeFile(Path file, FileFormat format, Optional<ParquetParts> found) throws IOException {
    this.file = file;
    this.format = format;
    this.parts = found.isEmpty() ? null : new PartedTable(found.get());
    this.kind = parts == null ? FileKind.of(new FileBytes(file)) : FileKind.PARQUET;
  }

  /** A CSV or Parquet file of more than so many rows. A pipe or any other file gives none. */
  public static Optional<LargeFile> above(int rows, Path file, FileFormat format) {
    // Remote workers have another working folder.
    Optional<ParquetParts> parts = ParquetParts.of(file.toAbsolutePath());
    if (parts.isEmpty() && !Files.isRegularFile(file)) {
      return Optional.empty();
    }
    try {
      LargeFile large = new LargeFile(file, format, parts);
      return large.exceeds(rows) ? Optional.of(large) : Optional.empty();
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  private boolean exceeds(int rows) throws IOException {
    return parts != null
        ? parts.rows() > rows
        : (kind == FileKind.TEXT || kind == FileKind.PARQUET)
            && Stretches.exceeds(new FileBytes(file), kind, rows);
  }

  /** A table of the first rows, which tells the columns. */
  public Table firstRows() {
    FileFormat cut =
        format.with(
            "last_row",
            Integer.toString(Math.min(headRows() / 2, format.lastRow().orElse(headRows()))));
    try {
      Stretch start =
          parts != null ? parts.whole() : head().map(Stretch.class::cast).orElse(Stretch.ALL);
      return TableReader.read(file, start, cut, warning -> {});
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    } catch (InputException e) {
      // The refusal may come from cutting off the head. A real fault is met again in the whole
      // file.
      return TableReader.read(file, Stretch.ALL, cut, warning -> {});
    }
  }

  /**
   * Reads all rows, and keeps some columns.
   *
   * @param kept columns of {@link #firstRows}
   * @param profilesAll whether {@link Column#labelsInFile} is needed of the others
   */
  public Blocks read(
      List<Column> kept,
      boolean profilesAll,
      WorkerPool pool,
      Consumer<String> warnings,
      DoubleConsumer listener) {
    Path path = pool.isRemote() ? file.toAbsolutePath() : file;
    BlockReader reader =
        new BlockReader(
            path.toString(),
            parts == null ? FileMark.of(file) : null,
            file.toString(),
            format,
            Set.copyOf(kept.stream().map(column -> column.cells().header).toList()),
            profilesAll);
    try {
      List<Stretch> stretches = stretches(path, pool);
      return read(reader, stretches, pool, warnings, listener)
          .or(() -> read(reader, List.of(Stretch.ALL), pool, warnings, listener))
          .orElseThrow();
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  /**
   * There are no blocks if a cut fell within a quoted field, which then seems never to be closed.
   */
  private Optional<Blocks> read(
      BlockReader reader,
      List<Stretch> stretches,
      WorkerPool pool,
      Consumer<String> warnings,
      DoubleConsumer listener) {
    WorkerPool.Shared<Stretch[]> shared = pool.share(stretches.toArray(Stretch[]::new));
    int count = Math.max(stretches.size(), 4 * pool.size());
    Shards<Serializable> shards =
        pool.tasks(stretches.size())
            .shuffle(
                count + 1,
                (task, none, output) -> {
                  int[] next = {task};
                  output.accept(
                      reader.read(
                          task,
                          shared.get()[task],
                          block -> output.accept(block, next[0]++ % count)),
                      count);
                },
                listener);
    List<BlockReader.StretchReport> reports =
        Stream.of(
                shards
                    .map(
                        (shard, items) ->
                            shard < count
                                ? new BlockReader.StretchReport[0]
                                : only(BlockReader.StretchReport.class, items)
                                    .toArray(BlockReader.StretchReport[]::new),
                        share -> {})
                    .get(count))
            .sorted(Comparator.comparingInt(BlockReader.StretchReport::stretch))
            .toList();
    for (BlockReader.StretchReport report : reports) {
      if (report.refusal() != null) {
        shards.close();
        if (stretches.size() > 1 && report.endsInQuotes()) {
          return Optional.empty();
        }
        throw new InputException(report.refusal());
      }
    }
    firstOfEachKind(reports).forEach(warnings);
    return Optional.of(new Blocks(shards, profile(reports)));
  }

  private FileProfile profile(List<BlockReader.StretchReport> reports) {
    FileProfile profile =
        reports.stream()
            .map(BlockReader.StretchReport::profile)
            .filter(Objects::nonNull)
            .reduce(FileProfile::add)
            .orElseThrow(() -> TableAssembler.withoutRows(file.toString()));
    if (format.lastRow().isEmpty() && !kind.describesItself()) {
      profile.refuseTotals();
    }
    return profile;
  }

  /** Each stretch warns of the first row with a fault, where one reader would warn once. */
  private static List<String> firstOfEachKind(List<BlockReader.StretchReport> reports) {
    Set<String> kinds = new HashSet<>();
    return reports.stream()
        .flatMap(report -> report.warnings().stream())
        .filter(text -> kinds.add(text.replaceAll("(?s)\".*\"|\\d", "")))
        .toList();
  }

  private List<Stretch> stretches(Path path, WorkerPool pool) throws IOException {
    if (parts != null) {
      return parts.stretches(pool.size());
    }
    if (kind == FileKind.PARQUET) {
      return Stretches.ofParquet(new FileBytes(file), pool.size());
    }
    Optional<Stretch.Lines> head = head();
    int lastRow = format.lastRow().orElse(Integer.MAX_VALUE);
    return head.isEmpty() || lastRow <= head.get().head().lines()
        ? List.of(Stretch.ALL)
        : Stretches.ofText(path, head.get(), pool).stream()
            .filter(each -> each instanceof Stretch.Lines lines && lines.linesBefore() < lastRow)
            .toList();
  }

  private Optional<Stretch.Lines> head() throws IOException {
    return kind == FileKind.TEXT
        ? Stretches.head(new FileBytes(file), headRows())
        : Optional.empty();
  }

  private int headRows() {
    return 2 * format.headerRow().orElse(0) + HEAD_ROWS;
  }

  private static <T> Stream<T> only(Class<T> type, Iterable<Serializable> items) {
    return StreamSupport.stream(items.spliterator(), false)
        .filter(type::isInstance)
        .map(type::cast);
  }
}
