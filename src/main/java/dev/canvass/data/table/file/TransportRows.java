package dev.canvass.data.table.file;

import dev.canvass.data.table.file.TransportHeader.TransportVariable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** The observations of a SAS transport file. */
public final class TransportRows extends Observations {
  private static final String KIND = "SAS transport file";
  private static final int FRACTION_BITS = 56;
  private static final int EXPONENT_BIAS = 64;

  private final List<TransportVariable> variables;
  private final List<DoubleFunction<String>> writers;
  private final StoredText text;
  private final byte[] record;
  private final BinaryInput in;

  private TransportRows(
      FileBytes bytes, TransportHeader header, StoredText text, DoubleFunction<String> numbers)
      throws IOException {
    super(
        bytes.path(),
        KIND,
        header.variables.stream().map(TransportVariable::name).toList(),
        header.observations);
    this.variables = header.variables;
    this.writers =
        variables.stream()
            .map(variable -> SasFormats.writer(variable.format(), variable.formatWidth(), numbers))
            .toList();
    this.text = text;
    this.record = new byte[header.observations == 0 ? 0 : header.observationBytes];
    this.in = new BinaryInput(bytes.open(), ByteOrder.BIG_ENDIAN);
    in.skip(header.dataStart);
  }

  /** Opens a file in the declared encoding, or else UTF-8. {@code numbers} writes a number. */
  public static FileRows open(
      FileBytes bytes,
      Optional<Charset> declared,
      DoubleFunction<String> numbers,
      Consumer<String> warnings) {
    StoredText text = new StoredText(bytes.path(), declared, Optional.empty(), warnings);
    return LibraryStep.run(
        bytes.path(),
        KIND,
        () -> {
          try (BinaryInput in = new BinaryInput(bytes.open(), ByteOrder.BIG_ENDIAN)) {
            TransportHeader header = new TransportHeader(bytes.path(), in, text);
            if (header.mayBeCut && header.observations > 0) {
              warnings.accept(uncounted(bytes.path(), header.observations));
            }
            return new TransportRows(bytes, header, text, numbers);
          }
        });
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  @Override
  void read(FileRow row) throws IOException {
    in.fill(record, 0, record.length);
    int offset = 0;
    for (int v = 0; v < variables.size(); v++) {
      int length = variables.get(v).length();
      if (variables.get(v).numeric()) {
        addNumber(row, offset, length, writers.get(v));
      } else {
        row.add(text.decode(record, offset, length));
      }
      offset += length;
    }
  }

  /**
   * IBM's float, cut to the variable's length: a sign, a power of 16 in seven bits, and a fraction.
   * A missing value has its sign ".", "_" or a letter in the first byte, and no fraction.
   */
  private void addNumber(FileRow row, int offset, int length, DoubleFunction<String> writer) {
    byte first = record[offset];
    long fraction = 0;
    for (int i = 1; i < Double.BYTES; i++) {
      fraction = (fraction << Byte.SIZE) | (i < length ? record[offset + i] & 0xFF : 0);
    }
    if (fraction == 0 && first == '.') {
      row.add("");
    } else if (fraction == 0 && (first == '_' || Character.isLetter(first))) {
      addMissing(row, "." + (char) first, null);
    } else {
      double size =
          Math.scalb((double) fraction, 4 * ((first & 0x7F) - EXPONENT_BIAS) - FRACTION_BITS);
      row.add(writer.apply(first < 0 ? -size : size));
    }
  }
}
