package dev.canvass.data.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The global heap through which arrays point to their dimensions. Its object number id + 1 is the
 * address of that dimension's dataset. Room for it is reserved early in the file, and it is written
 * last, when every address is known.
 */
final class ScaleHeap {
  /** The least size that HDF5 allows. */
  private static final int LEAST_BYTES = 4096;

  private static final int OBJECT_BYTES = 24;
  private static final int HEADER_BYTES = 16;

  private final Map<Integer, Long> scales = new TreeMap<>();
  private long address = -1;
  private int dimensions;

  /** Every dimension must be made before the heap takes its room. */
  Dimension dimension(String name, int size) {
    return new Dimension(name, size, dimensions++);
  }

  /** Takes its room at this position unless it has some, and returns the next free position. */
  long reserve(long position) {
    if (address >= 0) {
      return position;
    }
    address = position;
    return position + bytes();
  }

  void locate(Dimension dimension, long datasetAddress) {
    scales.put(dimension.id(), datasetAddress);
  }

  /** The value of a DIMENSION_LIST attribute. */
  byte[] references(List<Dimension> dimensions) {
    ByteBuffer buffer =
        ByteBuffer.allocate(dimensions.size() * RawType.REFERENCES.getSize())
            .order(ByteOrder.LITTLE_ENDIAN);
    dimensions.forEach(dimension -> buffer.putInt(1).putLong(address).putInt(dimension.id() + 1));
    return buffer.array();
  }

  private int bytes() {
    return Math.max(LEAST_BYTES, 2 * HEADER_BYTES + OBJECT_BYTES * dimensions);
  }

  void write(FileChannel channel) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(bytes()).order(ByteOrder.LITTLE_ENDIAN);
    buffer.put("GCOL".getBytes(StandardCharsets.US_ASCII)).putInt(1).putLong(bytes());
    scales.forEach((id, scale) -> buffer.putLong(id + 1L).putLong(Long.BYTES).putLong(scale));
    // Object 0 is the free space, and its size counts its own header.
    buffer.putLong(0).putLong(buffer.remaining() - Long.BYTES + HEADER_BYTES);
    channel.position(address);
    for (buffer.clear(); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
  }
}
