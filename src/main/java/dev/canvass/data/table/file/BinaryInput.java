package dev.canvass.data.table.file;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads a file's fields in order. It fails at an early end, and trusts no length in the file. */
final class BinaryInput implements Closeable {
  /** No field that is read whole is longer, so a damaged length cannot fill the heap. */
  private static final int LONGEST_FIELD = 16 << 20;

  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
  private long fetched;

  BinaryInput(InputStream in, ByteOrder order) {
    this.in = in;
    buffer.order(order);
  }

  static void require(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("The file contradicts itself.");
    }
  }

  /** The bytes as one character each. */
  static String raw(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  ByteOrder order() {
    return buffer.order();
  }

  void setOrder(ByteOrder order) {
    buffer.order(order);
  }

  long position() {
    return fetched - buffer.remaining();
  }

  boolean atEnd() throws IOException {
    return !has(1);
  }

  /** Whether these signs come next. They stay unread. */
  boolean sees(String signs) throws IOException {
    boolean same = has(signs.length());
    for (int i = 0; same && i < signs.length(); i++) {
      same = Byte.toUnsignedInt(buffer.get(buffer.position() + i)) == signs.charAt(i);
    }
    return same;
  }

  /** Passes these signs if they come next. */
  boolean accept(String signs) throws IOException {
    boolean seen = sees(signs);
    skip(seen ? signs.length() : 0);
    return seen;
  }

  void expect(String signs) throws IOException {
    require(accept(signs));
  }

  /** A number of 1, 2, 4 or 8 bytes that cannot be negative. */
  long unsigned(int size) throws IOException {
    ByteBuffer bytes = next(size);
    long number =
        switch (size) {
          case Byte.BYTES -> Byte.toUnsignedLong(bytes.get());
          case Short.BYTES -> Short.toUnsignedLong(bytes.getShort());
          case Integer.BYTES -> Integer.toUnsignedLong(bytes.getInt());
          default -> bytes.getLong();
        };
    require(number >= 0);
    return number;
  }

  int int32() throws IOException {
    return next(Integer.BYTES).getInt();
  }

  double float64() throws IOException {
    return next(Double.BYTES).getDouble();
  }

  byte[] bytes(long count) throws IOException {
    require(count >= 0 && count <= LONGEST_FIELD);
    byte[] bytes = new byte[(int) count];
    fill(bytes, 0, bytes.length);
    return bytes;
  }

  /** So many bytes, to be read in the file's order. */
  ByteBuffer block(long count) throws IOException {
    return ByteBuffer.wrap(bytes(count)).order(order());
  }

  void fill(byte[] target, int from, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, next(1).remaining());
      buffer.get(target, from + done, part);
      done += part;
    }
  }

  void skip(long count) throws IOException {
    require(count >= 0);
    for (long left = count; left > 0; ) {
      int part = (int) Math.min(left, next(1).remaining());
      buffer.position(buffer.position() + part);
      left -= part;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private ByteBuffer next(int count) throws IOException {
    if (!has(count)) {
      throw new EOFException();
    }
    return buffer;
  }

  private boolean has(int count) throws IOException {
    if (buffer.remaining() < count) {
      buffer.compact();
      int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      buffer.position(buffer.position() + read).flip();
      fetched += read;
    }
    return buffer.remaining() >= count;
  }
}
