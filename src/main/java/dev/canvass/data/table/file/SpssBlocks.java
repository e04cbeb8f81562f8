package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The bytecode of a .zsav file, which it holds in zlib blocks between a header and a trailer. */
final class SpssBlocks extends InputStream {
  private final BinaryInput in;
  private final long trailerStart;
  private final long trailerLength;
  private final Inflater inflater = new Inflater();
  private final byte[] packed = new byte[1 << 16];
  private int packedEnd;

  /** Starts at the end of the dictionary. */
  SpssBlocks(BinaryInput in) throws IOException {
    this.in = in;
    require(in.position() == in.unsigned(Long.BYTES));
    this.trailerStart = in.unsigned(Long.BYTES);
    this.trailerLength = in.unsigned(Long.BYTES);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      int count = 0;
      while (count == 0 && length > 0) {
        if (!supply()) {
          in.skip(trailerStart + trailerLength - in.position());
          return -1;
        }
        count = inflater.inflate(bytes, offset, length);
        require(!inflater.needsDictionary());
      }
      return count;
    } catch (DataFormatException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }

  /** Gives the inflater its next block or more of this one. False after the last block. */
  private boolean supply() throws IOException {
    if (inflater.finished()) {
      int left = inflater.getRemaining();
      if (left == 0 && in.position() >= trailerStart) {
        return false;
      }
      inflater.reset();
      inflater.setInput(packed, packedEnd - left, left);
    }
    if (inflater.needsInput()) {
      packedEnd = (int) Math.min(packed.length, trailerStart - in.position());
      require(packedEnd > 0);
      in.fill(packed, 0, packedEnd);
      inflater.setInput(packed, 0, packedEnd);
    }
    return true;
  }
}
