package dev.canvass.runtime.checkpoint;

import dev.canvass.runtime.disk.PrivateFiles;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * A file of arrays that only grows. Each array has a checksum, so reading ends at the last one that
 * was written whole, wherever a kill or a full disk cut the file.
 */
public record RecordLog(Path file) {
  private static final int FRAMING = 2 * Integer.BYTES;

  /** Hands over each whole array, and cuts off what follows the last. */
  public void read(Consumer<double[]> reader) {
    if (!Files.exists(file)) {
      return;
    }
    try (FileChannel channel =
            FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
        DataInputStream in =
            new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)))) {
      long size = channel.size();
      long whole = 0;
      while (size - whole >= FRAMING) {
        int length = in.readInt();
        int checksum = in.readInt();
        if (length <= 0 || length > size - whole - FRAMING) {
          break;
        }
        byte[] bytes = in.readNBytes(length);
        if (checksum(bytes) != checksum) {
          break;
        }
        double[] values = new double[length / Double.BYTES];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
        reader.accept(values);
        whole += FRAMING + length;
      }
      channel.truncate(whole);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds arrays, none of them empty. */
  public void append(List<double[]> arrays) {
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(
                    Files.exists(file) ? file : PrivateFiles.createFile(file),
                    StandardOpenOption.APPEND)))) {
      for (double[] values : arrays) {
        byte[] bytes = new byte[values.length * Double.BYTES];
        ByteBuffer.wrap(bytes).asDoubleBuffer().put(values);
        out.writeInt(bytes.length);
        out.writeInt(checksum(bytes));
        out.write(bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces the whole file by these arrays, or leaves it as it was. */
  public void replace(List<double[]> arrays) {
    Path beside = file.resolveSibling(file.getFileName() + ".new");
    try {
      Files.deleteIfExists(beside);
      new RecordLog(beside).append(arrays);
      Files.move(beside, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
