package dev.canvass.netcdf;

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
  /** The least size that HDF5 allows, which holds 169 dimensions. */
  static final int BYTES = 4096;

  private static final int HEADER_BYTES = 16;

  private final Map<Integer, Long> scales = new TreeMap<>();
  private long address = -1;

  /** Takes its room at this position unless it has some, and returns the next free position. */
  long reserve(long position) {
    if (address >= 0) {
      return position;
    }
    address = position;
    return position + BYTES;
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

  void write(FileChannel channel) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
    buffer.put("GCOL".getBytes(StandardCharsets.US_ASCII)).putInt(1).putLong(BYTES);
    scales.forEach((id, scale) -> buffer.putLong(id + 1L).putLong(Long.BYTES).putLong(scale));
    // Object 0 is the free space, and its size counts its own header.
    buffer.putLong(0).putLong(buffer.remaining() - Long.BYTES + HEADER_BYTES);
    channel.position(address);
    for (buffer.clear(); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
  }
}
