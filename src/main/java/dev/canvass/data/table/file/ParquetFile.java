package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.input.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** A Parquet file's bytes, which are read from many places at once, and its footer. */
final class ParquetFile implements Closeable {
  private static final int MARK_BYTES = 4;
  private static final int TAIL_BYTES = Integer.BYTES + MARK_BYTES;

  private final Path path;
  private final @Nullable FileChannel channel;

  /** The content of a pipe or a gzipped file, in which one cannot seek. */
  private final byte[] held;

  private final long size;

  ParquetFile(FileBytes bytes) throws IOException {
    path = bytes.path();
    if (bytes.isPlainFile()) {
      held = new byte[0];
      channel = FileChannel.open(path);
      size = channel.size();
    } else {
      try (InputStream in = bytes.open()) {
        held = in.readAllBytes();
      }
      channel = null;
      size = held.length;
    }
  }

  /** Whether these first bytes are Parquet's. A CSV file's header may start with PAR1 or PARENT. */
  static boolean isParquet(String start) {
    return start.startsWith("PAR1\025")
        || ((start.startsWith("PAR1") || start.startsWith("PARE")) && start.indexOf(0) >= 0);
  }

  Path path() {
    return path;
  }

  /** The schema, and where each column's part of each row group lies. */
  FileMetaData footer() throws IOException {
    byte[] tail = slice(size - TAIL_BYTES, TAIL_BYTES).readAllBytes();
    String mark = new String(tail, Integer.BYTES, MARK_BYTES, StandardCharsets.ISO_8859_1);
    if (mark.equals("PARE")) {
      throw encrypted();
    }
    require(mark.equals("PAR1"));
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    FileMetaData footer = Util.readFileMetaData(slice(size - TAIL_BYTES - length, length));
    if (footer.isSetEncryption_algorithm()) {
      throw encrypted();
    }
    return footer;
  }

  /** The most that a page may unpack to. */
  long unpackedLimit() {
    return Limits.unpackedBytes(size);
  }

  InputStream slice(long start, long length) throws IOException {
    require(start >= MARK_BYTES && length > 0 && length <= size - start);
    return channel == null
        ? new ByteArrayInputStream(held, (int) start, (int) length)
        : new BufferedInputStream(new ByteRange(channel, start, start + length), 1024);
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }

  private InputException encrypted() {
    return new InputException(path + " is an encrypted Parquet file. Save it without encryption.");
  }
}
