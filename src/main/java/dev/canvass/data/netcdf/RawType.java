package dev.canvass.data.netcdf;

import io.jhdf.object.datatype.DataType;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An HDF5 datatype that jHDF cannot write, given as its encoded message. Its data come encoded. */
final class RawType extends DataType {
  /** netCDF's char: a null-terminated ASCII string of size 1. */
  static final RawType CHARACTER = new RawType(3, 1, "1300000001000000");

  /** A variable-length sequence (16 bytes) of object references (8 bytes). */
  static final RawType REFERENCES = new RawType(9, 16, "1900000010000000" + "1700000008000000");

  private final String message;

  private RawType(int dataClass, int size, String message) {
    super(dataClass, size);
    this.message = message;
  }

  @Override
  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(HexFormat.of().parseHex(message));
  }

  @Override
  public ByteBuffer encodeData(Object data) {
    return ByteBuffer.wrap((byte[]) data);
  }

  @Override
  public Class<?> getJavaType() {
    return byte.class;
  }

  @Override
  public Object fillData(ByteBuffer buffer, int[] dimensions, HdfBackingStorage storage) {
    throw new UnsupportedOperationException("jHDF reads these with its own types.");
  }
}
