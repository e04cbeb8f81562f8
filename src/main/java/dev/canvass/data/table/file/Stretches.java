package dev.canvass.data.table.file;

import dev.canvass.runtime.parallel.WorkerPool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.format.RowGroup;

/** Cuts a text or Parquet file into stretches, so that many workers can read it at once. */
public final class Stretches {
  private static final long MOST_BYTES = 32 << 20;
  private static final long MOST_ROWS = 1_000_000;
  private static final int BUFFER_BYTES = 1 << 16;

  /** How far a scan came, and the ends of lines that it passed. */
  private record Scan(long end, long lines) {}

  private Stretches() {}

  /** Whether a file has more than so many lines, or if it is Parquet, rows. */
  public static boolean exceeds(FileBytes bytes, FileKind kind, long rows) throws IOException {
    if (kind == FileKind.PARQUET) {
      return Arrays.stream(groupRows(bytes)).sum() > rows;
    }
    try (InputStream in = bytes.open()) {
      return scan(in, Long.MAX_VALUE, rows + 1).lines() > rows;
    }
  }

  /** A Parquet file's row groups, in runs that suit so many workers. */
  public static List<Stretch> ofParquet(FileBytes bytes, int workers) throws IOException {
    long[] groupRows = groupRows(bytes);
    return List.copyOf(cut(groupRows, rowsInStretch(Arrays.stream(groupRows).sum(), workers)));
  }

  /** There are about twice as many stretches as workers, or more if they would be long. */
  static long rowsInStretch(long rows, int workers) {
    return Math.min(MOST_ROWS, rows / workers / 2);
  }

  /** Runs of row groups, of which all but the last have at least the wanted number of rows. */
  static List<Stretch.RowGroups> cut(long[] groupRows, long wanted) {
    List<Stretch.RowGroups> runs = new ArrayList<>();
    long rows = 0;
    for (int from = 0, to = 1; to <= groupRows.length; to++) {
      rows += groupRows[to - 1];
      if (rows >= wanted || to == groupRows.length) {
        runs.add(new Stretch.RowGroups(from, to));
        from = to;
        rows = 0;
      }
    }
    return runs;
  }

  /** The first lines as a stretch, unless the file is packed, shorter, or in UTF-16 or UTF-32. */
  public static Optional<Stretch.Lines> head(FileBytes bytes, long lines) throws IOException {
    if (!bytes.isPlainFile() || bytes.start().indexOf(0) >= 0) {
      return Optional.empty();
    }
    try (InputStream in = bytes.open()) {
      Scan scan = scan(in, MOST_BYTES, lines);
      return Optional.of(new Stretch.Head(scan.end(), scan.lines()))
          .filter(head -> head.lines() >= lines && head.bytes() < MOST_BYTES)
          .map(head -> new Stretch.Lines(head, head.bytes(), head.bytes(), head.lines()));
    }
  }

  /** The head, and the rest in stretches. The workers count their lines. */
  public static List<Stretch> ofText(Path file, Stretch.Lines first, WorkerPool pool)
      throws IOException {
    Stretch.Head head = first.head();
    long size = Files.size(file);
    long rest = size - head.bytes();
    long length = Math.min(MOST_BYTES, rest / pool.size() / 2 + 1);
    String name = file.toString();
    List<Stretch> stretches = new ArrayList<>(List.of(first));
    long linesBefore = head.lines();
    for (long[] found :
        pool.tasks(Math.toIntExact((rest + length - 1) / length))
            .map(
                (task, none) -> lines(Path.of(name), head.bytes() + task * length, length),
                share -> {})) {
      stretches.add(new Stretch.Lines(head, found[0], found[1], linesBefore));
      linesBefore += found[2];
    }
    return stretches;
  }

  /** The first and the end of the lines that start within some bytes, and their number. */
  private static long[] lines(Path file, long start, long length) {
    try {
      long from = start - 1 + scan(file, start - 1, 1).end();
      Scan own = from < start + length ? scan(file, from, start + length - from) : new Scan(0, 0);
      return new long[] {from, from + own.end(), own.lines()};
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  private static Scan scan(Path file, long from, long bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(from);
      return scan(in, bytes, Long.MAX_VALUE);
    }
  }

  /**
   * Reads to the first line feed that completes so many bytes or so many lines. A lone carriage
   * return ends a line too, as it does for the parser.
   */
  private static Scan scan(InputStream in, long bytes, long lines) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    long position = 0;
    long found = 0;
    long lastReturn = -2;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '\r') {
          found++;
          lastReturn = position + i;
        } else if (buffer[i] == '\n') {
          found += lastReturn == position + i - 1 ? 0 : 1;
          if (position + i + 1 >= bytes || found >= lines) {
            return new Scan(position + i + 1, found);
          }
        }
      }
      position += count;
    }
    return new Scan(position, found);
  }

  /** The number of rows in each row group of a Parquet file. */
  static long[] groupRows(FileBytes bytes) throws IOException {
    try (ParquetFile file = new ParquetFile(bytes)) {
      return ParquetRows.guard(
          file.path(),
          () -> file.footer().getRow_groups().stream().mapToLong(RowGroup::getNum_rows).toArray());
    }
  }
}
