package dev.canvass.data.table.file;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.UUID;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Writes each of Parquet's types as the text that a CSV file would have. */
final class ParquetCells {
  private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();
  private static final int JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final int MOST_DECIMALS = 1000;

  /** The text of a reader's current value. */
  interface CellWriter extends Function<ColumnReader, String> {}

  private final DoubleFunction<String> numbers;

  ParquetCells(DoubleFunction<String> numbers) {
    this.numbers = numbers;
  }

  /** A type that is no number, label or time has no writer. */
  Optional<CellWriter> of(SchemaElement column) {
    Type type = column.getType();
    if (column.isSetLogicalType()) {
      return Optional.ofNullable(logical(type, column.getLogicalType()));
    }
    return Optional.ofNullable(
        column.isSetConverted_type()
            ? converted(type, column.getConverted_type(), column.getScale())
            : plain(type));
  }

  private @Nullable CellWriter logical(Type type, LogicalType meaning) {
    // A type that is newer than the library has no field.
    if (meaning.getSetField() == null) {
      return null;
    }
    return switch (meaning.getSetField()) {
      case STRING, ENUM -> ParquetCells::string;
      case INTEGER -> meaning.getINTEGER().isIsSigned() ? plain(type) : unsigned(type);
      case DECIMAL -> decimal(type, meaning.getDECIMAL().getScale());
      case DATE -> ParquetCells::date;
      case TIME -> time(type, unit(meaning.getTIME().getUnit()));
      case TIMESTAMP -> timestamp(unit(meaning.getTIMESTAMP().getUnit()));
      case UUID -> ParquetCells::uuid;
      case FLOAT16 -> this::half;
      case UNKNOWN -> in -> "";
      default -> null;
    };
  }

  /** The annotations of older writers. */
  private @Nullable CellWriter converted(Type type, ConvertedType meaning, int scale) {
    return switch (meaning) {
      case UTF8, ENUM -> ParquetCells::string;
      case INT_8, INT_16, INT_32, INT_64 -> plain(type);
      case UINT_8, UINT_16, UINT_32, UINT_64 -> unsigned(type);
      case DECIMAL -> decimal(type, scale);
      case DATE -> ParquetCells::date;
      case TIME_MILLIS -> time(type, ChronoUnit.MILLIS);
      case TIME_MICROS -> time(type, ChronoUnit.MICROS);
      case TIMESTAMP_MILLIS -> timestamp(ChronoUnit.MILLIS);
      case TIMESTAMP_MICROS -> timestamp(ChronoUnit.MICROS);
      default -> null;
    };
  }

  private @Nullable CellWriter plain(Type type) {
    return switch (type) {
      case BOOLEAN -> in -> in.getBoolean() ? "TRUE" : "FALSE";
      case INT32, INT64 -> in -> Long.toString(whole(type, in));
      case INT96 -> ParquetCells::julianTimestamp;
      case FLOAT -> in -> number(StoredValues.asTyped(in.getFloat()));
      case DOUBLE -> in -> number(in.getDouble());
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> null;
    };
  }

  private String number(double value) {
    return Double.isNaN(value) ? "" : numbers.apply(value);
  }

  /** IEEE's 16 bits: a sign, five of exponent and ten of fraction. */
  private String half(ColumnReader in) {
    int bits = bytes(in).order(ByteOrder.LITTLE_ENDIAN).getShort();
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return number(bits < 0 ? -size : size);
  }

  /** A whole decimal keeps all its digits, as databases store long ids in this way. */
  private @Nullable CellWriter decimal(Type type, int scale) {
    if (scale < 0 || scale > MOST_DECIMALS) {
      return null;
    }
    return in -> {
      BigDecimal value =
          type == Type.INT32 || type == Type.INT64
              ? BigDecimal.valueOf(whole(type, in), scale)
              : new BigDecimal(new BigInteger(in.getBinary().getBytes()), scale);
      BigDecimal bare = value.stripTrailingZeros();
      return bare.scale() <= 0 ? bare.toPlainString() : number(Double.parseDouble(bare.toString()));
    };
  }

  private static CellWriter unsigned(Type type) {
    return type == Type.INT32
        ? in -> Integer.toUnsignedString(in.getInteger())
        : in -> Long.toUnsignedString(in.getLong());
  }

  private static String string(ColumnReader in) {
    return in.getBinary().toStringUsingUTF8();
  }

  private static String uuid(ColumnReader in) {
    ByteBuffer bytes = bytes(in);
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  private static String date(ColumnReader in) {
    return LocalDate.ofEpochDay(in.getInteger()).toString();
  }

  private static CellWriter time(Type type, ChronoUnit unit) {
    return in -> LocalTime.MIDNIGHT.plus(whole(type, in), unit).toString();
  }

  private static CellWriter timestamp(ChronoUnit unit) {
    return in -> StoredValues.moment(EPOCH.plus(Duration.of(in.getLong(), unit)));
  }

  /** Spark's and Impala's INT96: the nanoseconds of the day, and then the Julian day. */
  private static String julianTimestamp(ColumnReader in) {
    ByteBuffer bytes = bytes(in).order(ByteOrder.LITTLE_ENDIAN);
    long nanoseconds = bytes.getLong();
    return StoredValues.moment(
        EPOCH.plusDays((long) bytes.getInt() - JULIAN_DAY_OF_EPOCH).plusNanos(nanoseconds));
  }

  private static ChronoUnit unit(TimeUnit unit) {
    return switch (unit.getSetField()) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }

  private static long whole(Type type, ColumnReader in) {
    return type == Type.INT32 ? in.getInteger() : in.getLong();
  }

  private static ByteBuffer bytes(ColumnReader in) {
    return ByteBuffer.wrap(in.getBinary().getBytes());
  }
}
