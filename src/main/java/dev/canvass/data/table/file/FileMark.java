package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Tells one version of a file from another without reading all of it: its size, and a checksum of
 * its two ends. Workers that each read a copy must not mix versions.
 */
public record FileMark(long size, long ends) implements Serializable {
  private static final int END_BYTES = 1 << 20;

  /** The mark of a file, or of all the {@link ParquetParts} that the path stands for. */
  public static FileMark of(Path path) {
    return ParquetParts.of(path).map(FileMark::ofParts).orElseGet(() -> ofFile(path));
  }

  private static FileMark ofParts(ParquetParts parts) {
    List<FileMark> marks = parts.files().stream().map(FileMark::ofFile).toList();
    CRC32 ends = new CRC32();
    ends.update((parts.names() + " " + marks).getBytes(StandardCharsets.UTF_8));
    return new FileMark(marks.stream().mapToLong(FileMark::size).sum(), ends.getValue());
  }

  static FileMark ofFile(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      long size = Files.size(file);
      CRC32 ends = new CRC32();
      ends.update(in.readNBytes(END_BYTES));
      in.skipNBytes(Math.max(0, size - 2 * END_BYTES));
      ends.update(in.readNBytes(END_BYTES));
      return new FileMark(size, ends.getValue());
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  /** Refuses another version. */
  public void require(Path path) {
    require(path, of(path));
  }

  /** Refuses another version of one part, without a look at the others. */
  void requirePart(Path file) {
    require(file, ofFile(file));
  }

  private void require(Path file, FileMark found) {
    if (!equals(found)) {
      throw new InputException(
          "%s changed while it was read, or a worker has another version of it. Give all workers the same file, and leave it alone during the run."
              .formatted(file));
    }
  }
}
