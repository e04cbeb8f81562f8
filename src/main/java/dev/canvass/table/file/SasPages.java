package dev.canvass.table.file;

import com.epam.parso.SasFileProperties;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A SAS file's bytes, with one field mended. The blocks of text that hold the variables' names
 * state a size that leaves out their end. SAS pads that end, but ReadStat, which writes for R's
 * haven and for Python, fills it, and the library then loses the last names.
 */
final class SasPages extends InputStream {
  private static final int TEXT_SIGNATURE = 0xFFFFFFFD;
  private static final int DATA_PAGE = 0x100;
  private static final int PAGE_KIND_BITS = 0xF00;

  private final InputStream in;
  private final SasFileProperties header;

  /** The bytes in one of the file's offsets or lengths. */
  private final int word;

  private ByteArrayInputStream page;

  SasPages(InputStream in, SasFileProperties header) throws IOException {
    this.in = in;
    this.header = header;
    this.word = header.isU64() ? Long.BYTES : Integer.BYTES;
    this.page = new ByteArrayInputStream(in.readNBytes(header.getHeaderLength()));
  }

  @Override
  public int read() throws IOException {
    return current().read();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return current().read(bytes, offset, length);
  }

  private InputStream current() throws IOException {
    if (page.available() == 0) {
      byte[] bytes = in.readNBytes(header.getPageLength());
      if (bytes.length == header.getPageLength()) {
        mend(
            ByteBuffer.wrap(bytes)
                .order(
                    header.getEndianness() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
      }
      page = new ByteArrayInputStream(bytes);
    }
    return page;
  }

  /** A page has its kind and number of blocks after four words, then three words for each block. */
  private void mend(ByteBuffer bytes) {
    int start = 4 * word;
    int blocks =
        (bytes.getShort(start) & PAGE_KIND_BITS) == DATA_PAGE ? 0 : bytes.getShort(start + 4);
    for (int block = 0; block < blocks; block++) {
      int pointer = start + 8 + 3 * word * block;
      int offset = (int) word(bytes, pointer);
      long length = word(bytes, pointer + word);
      boolean packed = bytes.get(pointer + 2 * word) != 0;
      if (!packed && length > 2L * word && word(bytes, offset) == TEXT_SIGNATURE) {
        bytes.putShort(offset + word, (short) Math.min(length - word, Short.MAX_VALUE));
      }
    }
  }

  private long word(ByteBuffer bytes, int offset) {
    return header.isU64() ? bytes.getLong(offset) : bytes.getInt(offset);
  }
}
