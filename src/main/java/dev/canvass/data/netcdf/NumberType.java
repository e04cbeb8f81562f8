package dev.canvass.data.netcdf;

import io.jhdf.object.datatype.DataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How an array's numbers are written. */
public enum NumberType {
  DOUBLE(new double[1]),
  FLOAT(new float[1]),
  INTEGER(new int[1]);

  @SuppressWarnings("ImmutableEnumChecker") // jHDF's types have no setters.
  final DataType stored;

  NumberType(Object example) {
    this.stored = DataType.fromObject(example);
  }

  byte[] room(int numbers) {
    return new byte[Math.multiplyExact(numbers, stored.getSize())];
  }

  void encode(double[] values, byte[] room) {
    ByteBuffer bytes = ByteBuffer.wrap(room).order(ByteOrder.LITTLE_ENDIAN);
    switch (this) {
      case DOUBLE -> bytes.asDoubleBuffer().put(values);
      case FLOAT -> {
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
          floats[i] = (float) values[i];
        }
        bytes.asFloatBuffer().put(floats);
      }
      case INTEGER -> {
        int[] integers = new int[values.length];
        for (int i = 0; i < values.length; i++) {
          integers[i] = (int) values[i];
        }
        bytes.asIntBuffer().put(integers);
      }
    }
  }
}
