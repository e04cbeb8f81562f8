package dev.canvass.data.netcdf;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Reads the numbers of one HDF5 type.
 *
 * @param next takes a number from a buffer that has the order
 */
record Decoder(ByteOrder order, ToDoubleFunction<ByteBuffer> next) {
  /** Empty for a type that is no real number of a usual size. */
  static Optional<Decoder> of(DataType type) {
    // h5py's booleans.
    if (type instanceof EnumDataType enumeration) {
      return of(enumeration.getBaseType());
    }
    if (type instanceof FloatingPoint real && real.getSize() == Double.BYTES) {
      return Optional.of(new Decoder(real.getByteOrder(), ByteBuffer::getDouble));
    }
    if (type instanceof FloatingPoint real && real.getSize() == Float.BYTES) {
      return Optional.of(new Decoder(real.getByteOrder(), ByteBuffer::getFloat));
    }
    if (!(type instanceof FixedPoint whole)) {
      return Optional.empty();
    }
    double range = whole.isSigned() ? 0 : Math.scalb(1.0, Byte.SIZE * whole.getSize());
    return signed(whole.getSize())
        .map(
            signed ->
                new Decoder(
                    whole.getByteOrder(),
                    bytes -> {
                      double value = signed.applyAsDouble(bytes);
                      return value < 0 ? value + range : value;
                    }));
  }

  private static Optional<ToDoubleFunction<ByteBuffer>> signed(int size) {
    return switch (size) {
      case Byte.BYTES -> Optional.of(ByteBuffer::get);
      case Short.BYTES -> Optional.of(ByteBuffer::getShort);
      case Integer.BYTES -> Optional.of(ByteBuffer::getInt);
      case Long.BYTES -> Optional.of(bytes -> (double) bytes.getLong());
      default -> Optional.empty();
    };
  }
}
