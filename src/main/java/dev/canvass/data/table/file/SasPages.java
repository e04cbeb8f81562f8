package dev.canvass.data.table.file;

import com.epam.parso.SasFileProperties;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A SAS file's bytes, mended where the library would misread them.
 *
 * <p>The blocks of text that hold the variables' names state a size that leaves out their end. SAS
 * pads that end, but ReadStat, which writes for R's haven and for Python, fills it, and the library
 * then loses the last names. It also fails on a page whose compressed rows are all deleted, so such
 * a page is marked as an index, which it skips.
 */
final class SasPages extends InputStream {
  private static final int TEXT_SIGNATURE = 0xFFFFFFFD;
  private static final int DATA_PAGE = 0x100;
  private static final int PAGE_KIND_BITS = 0xF00;
  private static final short INDEX_PAGE = (short) 0x9000;
  private static final int ROW_SIZE_SIGNATURE = 0xF7F7F7F7;
  private static final int DELETED_ROWS_WORD = 7;
  private static final int PACKED_ROW = 4;

  private final InputStream in;
  private final SasFileProperties header;

  /** The bytes in one of the file's offsets or lengths. */
  private final int word;

  private ByteArrayInputStream page;
  private boolean sized;
  private long deletedRows;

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

  /** Known after the first page. The library takes its own count from the word after this one. */
  long deletedRows() {
    return deletedRows;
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
    short kind = bytes.getShort(start);
    if (kind == INDEX_PAGE || (kind & PAGE_KIND_BITS) == DATA_PAGE) {
      return;
    }
    boolean live = false;
    for (int block = 0; block < bytes.getShort(start + 4); block++) {
      int pointer = start + 8 + 3 * word * block;
      int offset = (int) word(bytes, pointer);
      long length = word(bytes, pointer + word);
      int packing = bytes.get(pointer + 2 * word);
      live |= length > 0 && (packing == 0 || packing == PACKED_ROW);
      if (packing == 0 && length > 2L * word) {
        long signature = word(bytes, offset);
        if (signature == TEXT_SIGNATURE) {
          bytes.putShort(offset + word, (short) Math.min(length - word, Short.MAX_VALUE));
        } else if (!sized && isRowSize(signature)) {
          sized = true;
          deletedRows = word(bytes, offset + DELETED_ROWS_WORD * word);
        }
      }
    }
    if (!live && (kind & PAGE_KIND_BITS) == 0) {
      bytes.putShort(start, INDEX_PAGE);
    }
  }

  /** Files of 64 bits have the signature in either half of a word. */
  private static boolean isRowSize(long signature) {
    return (int) signature == ROW_SIZE_SIGNATURE
        || (int) (signature >> Integer.SIZE) == ROW_SIZE_SIGNATURE;
  }

  private long word(ByteBuffer bytes, int offset) {
    return header.isU64() ? bytes.getLong(offset) : bytes.getInt(offset);
  }
}
