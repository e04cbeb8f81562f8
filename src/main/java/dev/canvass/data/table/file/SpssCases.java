package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;
import static dev.canvass.data.table.file.SpssVariable.SLOT;

import dev.canvass.data.table.file.SpssDictionary.Compression;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The cases of a .sav file, unpacked. Bytecode has a code for each slot, eight at a time, and after
 * those the slots that no code can stand for.
 */
final class SpssCases implements Closeable {
  private static final int PADDING = 0;
  private static final int END = 252;
  private static final int VERBATIM = 253;
  private static final int SPACES = 254;
  private static final int MISSING = 255;

  /** The last case that was read. */
  final ByteBuffer current;

  private final SpssDictionary dictionary;
  private final BinaryInput in;
  private final byte[] codes = new byte[SLOT];
  private int nextCode = SLOT;

  /** Takes over an input that stands at the end of the dictionary. */
  SpssCases(FileBytes bytes, SpssDictionary dictionary, BinaryInput stored) throws IOException {
    this.dictionary = dictionary;
    this.current = ByteBuffer.allocate(dictionary.caseBytes).order(dictionary.order);
    this.in =
        dictionary.compression == Compression.ZLIB
            ? new BinaryInput(bytes.limited(new SpssBlocks(stored), 0), dictionary.order)
            : stored;
  }

  /** False at the end of the data. Fails if that is within a case. */
  boolean next() throws IOException {
    byte[] bytes = current.array();
    if (dictionary.compression == Compression.NONE) {
      boolean more = !in.atEnd();
      in.fill(bytes, 0, more ? bytes.length : 0);
      return more;
    }
    for (int offset = 0; offset < bytes.length; offset += SLOT) {
      int code = code();
      switch (code) {
        case END -> {
          require(offset == 0);
          // Checksums and the trailer lie at the very end.
          while (!in.atEnd()) {
            in.skip(1);
          }
          return false;
        }
        case VERBATIM -> in.fill(bytes, offset, SLOT);
        case SPACES -> Arrays.fill(bytes, offset, offset + SLOT, (byte) ' ');
        case MISSING -> current.putDouble(offset, Double.NaN);
        default -> current.putDouble(offset, code - dictionary.bias);
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int code() throws IOException {
    int code = PADDING;
    while (code == PADDING) {
      if (nextCode == SLOT) {
        if (in.atEnd()) {
          return END;
        }
        in.fill(codes, 0, SLOT);
        nextCode = 0;
      }
      code = Byte.toUnsignedInt(codes[nextCode++]);
    }
    return code;
  }
}
