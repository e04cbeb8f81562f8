package dev.canvass.data.table.file;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/**
 * A variable of a .sav file, which several records of the dictionary describe in turn. Its text
 * stays in bytes, since the encoding comes last.
 */
final class SpssVariable {
  /** A case is made of slots of this many bytes: one for a number, and one or more for a string. */
  static final int SLOT = 8;

  private static final LocalDate DAY_ZERO = LocalDate.of(1582, 10, 14);

  record Label(ByteBuffer value, byte[] text) {}

  /** As one character for each byte. */
  final String shortName;

  /** Its place in a case, in bytes. */
  final int offset;

  final List<Label> labels = new ArrayList<>();
  final List<ByteBuffer> missingValues = new ArrayList<>();

  /** As one character for each byte. */
  String name;

  /** The bytes of a string, or 0 for a number. */
  int width;

  double lowestMissing = Double.NaN;
  double highestMissing = Double.NaN;

  /** From the second byte on: the width, then the kind. */
  private final int printFormat;

  SpssVariable(String shortName, int offset, int width, int printFormat) {
    this.shortName = shortName;
    this.name = shortName;
    this.offset = offset;
    this.width = width;
    this.printFormat = printFormat;
  }

  boolean isNumeric() {
    return width == 0;
  }

  /** Applies the formats of dates, which count seconds, and N, which pads with zeros. */
  DoubleFunction<String> writer(DoubleFunction<String> numbers) {
    return switch ((printFormat >> 16) & 0xFF) {
      case 16 -> value -> StoredValues.padded(numbers.apply(value), (printFormat >> 8) & 0xFF);
      // DATE, DATETIME, ADATE, JDATE, WKYR, EDATE, SDATE and YMDHMS
      case 20, 22, 23, 24, 30, 38, 39, 41 -> dates(UnaryOperator.identity(), numbers);
      // MOYR and QYR
      case 28 -> dates(StoredValues::month, numbers);
      case 29 -> dates(StoredValues::quarter, numbers);
      default -> numbers;
    };
  }

  private static DoubleFunction<String> dates(
      UnaryOperator<String> period, DoubleFunction<String> numbers) {
    return StoredValues.dates(DAY_ZERO, StoredValues.SECONDS_IN_DAY, period, numbers);
  }
}
