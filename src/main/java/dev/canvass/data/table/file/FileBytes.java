package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A file's content, which can be read any number of times and is unpacked if it is gzipped. */
public final class FileBytes {
  private static final int START_BYTES = 4096;
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path path;
  private final byte @Nullable [] piped;
  private final boolean gzipped;
  private final Stretch stretch;

  public FileBytes(Path path) throws IOException {
    this(path, Stretch.ALL);
  }

  /** For a stretch of text, the content is the file's head followed by that stretch. */
  public FileBytes(Path path, Stretch stretch) throws IOException {
    this.stretch = stretch;
    this.path = path;
    if (Files.isDirectory(path)) {
      throw new InputException(
          path + " is a folder, and holds no Parquet files. Name a file in it.");
    }
    this.piped = Files.isRegularFile(path) ? null : drain(path);
    try (InputStream in = openAsStored()) {
      this.gzipped = in.read() == 0x1F && in.read() == 0x8B;
    }
  }

  /** The refusal of a file that failed to be read. */
  public static InputException unreadable(Path file, IOException cause) {
    String text =
        cause instanceof NoSuchFileException
            ? "does not exist. Check the path; those in a model file start from its folder."
            : cause instanceof ZipException || cause instanceof EOFException
                ? "is damaged or cut short. Copy or save it again."
                : "cannot be read (%s). Check that it is a file that you may read."
                    .formatted(cause.getMessage());
    return new InputException(file + " " + text, cause);
  }

  Path path() {
    return path;
  }

  Stretch stretch() {
    return stretch;
  }

  /** The number in the file of a line of the content. */
  long lineInFile(long line) {
    return stretch instanceof Stretch.Lines lines ? lines.lineInFile(line) : line;
  }

  /** Whether the path leads straight to the content. */
  boolean isPlainFile() {
    return piped == null && !gzipped;
  }

  InputStream open() throws IOException {
    if (stretch instanceof Stretch.Lines lines) {
      return new SequenceInputStream(
          new ByteArrayInputStream(read(0, lines.head().bytes())), range(lines.from(), lines.to()));
    }
    InputStream stored = openAsStored();
    if (!gzipped) {
      return stored;
    }
    try {
      return limited(new GZIPInputStream(stored, BUFFER_BYTES), 0);
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  /** The first bytes, as one character each. */
  String start() throws IOException {
    try (InputStream in = open()) {
      return new String(in.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
    }
  }

  /** Refuses to unpack more than a file of this size may hold, some of which is already out. */
  InputStream limited(InputStream unpacking, long unpacked) throws IOException {
    long limit = Limits.unpackedBytes(piped == null ? Files.size(path) : piped.length);
    return new FilterInputStream(unpacking) {
      private long total = unpacked;

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        total += Math.max(count, 0);
        if (total > limit) {
          throw new InputException(
              "%s unpacks to over %d MB, the limit for a file of its size. Save the data as plain CSV."
                  .formatted(path, limit >> 20));
        }
        return count;
      }
    };
  }

  private byte[] read(long from, long to) throws IOException {
    try (InputStream in = range(from, to)) {
      return in.readAllBytes();
    }
  }

  private InputStream range(long from, long to) throws IOException {
    FileChannel channel = FileChannel.open(path);
    return new ByteRange(channel, from, to) {
      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  private InputStream openAsStored() throws IOException {
    return piped == null ? Files.newInputStream(path) : new ByteArrayInputStream(piped);
  }

  private static byte[] drain(Path pipe) throws IOException {
    try (InputStream in = Files.newInputStream(pipe)) {
      byte[] bytes = in.readNBytes(Limits.PIPED_BYTES);
      if (in.read() >= 0) {
        throw new InputException(
            "%s gives over %d MB, the limit for a pipe. Save the data in a file."
                .formatted(pipe, Limits.PIPED_BYTES >> 20));
      }
      return bytes;
    }
  }
}
