package dev.canvass.data.table.cells;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/** A growing list of whole numbers. Each chunk takes only the bits that its range needs. */
public final class PackedLongs implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int CHUNK_BITS = 9;
  private static final int CHUNK = 1 << CHUNK_BITS;

  // A packed chunk is its least value, its width in bits, and then the offsets from that value.
  private static final int LEAST = 0;
  private static final int WIDTH = 1;
  private static final int OFFSETS = 2;

  private long[][] chunks = new long[1][];
  private transient long[] unpacked = {};
  private int size;

  public int size() {
    return size;
  }

  public void add(long value) {
    int place = size & (CHUNK - 1);
    if (place == unpacked.length) {
      unpacked = Arrays.copyOf(unpacked, Math.min(CHUNK, 2 * place + 8));
    }
    unpacked[place] = value;
    if (place == CHUNK - 1) {
      int chunk = size >> CHUNK_BITS;
      if (chunk == chunks.length) {
        chunks = Arrays.copyOf(chunks, 2 * chunk);
      }
      chunks[chunk] = pack(unpacked, CHUNK);
    }
    size++;
  }

  public long get(int index) {
    int place = Objects.checkIndex(index, size) & (CHUNK - 1);
    if (index >> CHUNK_BITS == size >> CHUNK_BITS) {
      return unpacked[place];
    }
    return unpack(chunks[index >> CHUNK_BITS], place);
  }

  public long[] toArray() {
    long[] values = new long[size];
    int packed = size & -CHUNK;
    for (int start = 0; start < packed; start += CHUNK) {
      long[] chunk = chunks[start >> CHUNK_BITS];
      for (int place = 0; place < CHUNK; place++) {
        values[start + place] = unpack(chunk, place);
      }
    }
    System.arraycopy(unpacked, 0, values, packed, size - packed);
    return values;
  }

  /** It grows apart from this one. Packed chunks never change, so the two share them. */
  public PackedLongs copy() {
    PackedLongs copy = new PackedLongs();
    copy.chunks = chunks.clone();
    copy.unpacked = unpacked.clone();
    copy.size = size;
    return copy;
  }

  /** A census is sent in many short lists, which would be mostly their unpacked ends. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(pack(unpacked, size & (CHUNK - 1)));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    long[] end = (long[]) in.readObject();
    unpacked = new long[size & (CHUNK - 1)];
    Arrays.setAll(unpacked, place -> unpack(end, place));
  }

  private static long unpack(long[] chunk, int place) {
    int width = (int) chunk[WIDTH];
    if (width == 0) {
      return chunk[LEAST];
    }
    int word = OFFSETS + place * width / Long.SIZE;
    int shift = place * width % Long.SIZE;
    long bits = chunk[word] >>> shift;
    if (shift + width > Long.SIZE) {
      bits |= chunk[word + 1] << (Long.SIZE - shift);
    }
    return chunk[LEAST] + (bits & (-1L >>> (Long.SIZE - width)));
  }

  private static long[] pack(long[] values, int count) {
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int place = 0; place < count; place++) {
      least = Math.min(least, values[place]);
      most = Math.max(most, values[place]);
    }
    int width = Long.SIZE - Long.numberOfLeadingZeros(most - least);
    long[] chunk = new long[OFFSETS + (count * width + Long.SIZE - 1) / Long.SIZE];
    chunk[LEAST] = least;
    chunk[WIDTH] = width;
    for (int place = 0; width > 0 && place < count; place++) {
      long offset = values[place] - least;
      int word = OFFSETS + place * width / Long.SIZE;
      int shift = place * width % Long.SIZE;
      chunk[word] |= offset << shift;
      if (shift + width > Long.SIZE) {
        chunk[word + 1] |= offset >>> (Long.SIZE - shift);
      }
    }
    return chunk;
  }
}
