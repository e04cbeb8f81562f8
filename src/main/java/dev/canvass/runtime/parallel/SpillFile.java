package dev.canvass.runtime.parallel;

import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PrivateFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.CancellationException;

/**
 * The items of some shards, in one temporary file. Each item's record points to the one before it
 * in its shard, so memory does not grow with them. On Unix the file has no name, so that not even a
 * kill leaves confidential rows behind.
 */
public final class SpillFile<T extends Serializable> {
  private static final long NONE = -1;
  private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;

  private record RecordPlace(long position, long previous, int length) {}

  private final FileChannel channel;
  private final long[] lastOfShard;
  private long size;

  public SpillFile(int shards) {
    lastOfShard = new long[shards];
    Arrays.fill(lastOfShard, NONE);
    try {
      channel =
          FileChannel.open(
              PrivateFiles.createTemporaryFile(PrivateFiles.systemFolder()),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  public void add(T item, int shard) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      bytes.write(new byte[HEADER_BYTES]);
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(item);
      }
      ByteBuffer record = ByteBuffer.wrap(bytes.toByteArray());
      RecordPlace place = reserve(shard, record.capacity() - HEADER_BYTES);
      record.putLong(0, place.previous()).putInt(Long.BYTES, place.length());
      while (record.hasRemaining()) {
        channel.write(record, place.position() + record.position());
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Reads one item at a time. Call it after all have been added. */
  public Iterable<T> items(int shard) {
    return () ->
        new Iterator<>() {
          private long position = lastOfShard[shard];

          @Override
          public boolean hasNext() {
            return position != NONE;
          }

          @Override
          public T next() {
            try {
              ByteBuffer header = ByteBuffer.wrap(read(position, HEADER_BYTES));
              byte[] body = read(position + HEADER_BYTES, header.getInt(Long.BYTES));
              position = header.getLong(0);
              return item(body);
            } catch (IOException e) {
              throw failed(e);
            }
          }
        };
  }

  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private synchronized RecordPlace reserve(int shard, int length) {
    RecordPlace place = new RecordPlace(size, lastOfShard[shard], length);
    lastOfShard[shard] = size;
    size += HEADER_BYTES + length;
    return place;
  }

  private byte[] read(long position, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException();
      }
    }
    return buffer.array();
  }

  @SuppressWarnings("unchecked") // Only add writes to the file.
  private T item(byte[] bytes) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static RuntimeException failed(IOException cause) {
    return cause instanceof ClosedChannelException
        ? new CancellationException("A thread was interrupted.")
        : new InputException(
            "A large census needs room in the folder for temporary files, %s (%s). Free some, or name another with -Djava.io.tmpdir=FOLDER in JAVA_OPTS."
                .formatted(PrivateFiles.systemFolder(), cause.getMessage()),
            cause);
  }
}
