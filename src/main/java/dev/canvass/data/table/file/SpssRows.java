package dev.canvass.data.table.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** The cases of an SPSS .sav or .zsav file. */
public final class SpssRows extends Observations {
  private static final String KIND = "SPSS file";

  /** Each segment of a very long string holds this many of its bytes, and one of padding. */
  private static final int SEGMENT = 255;

  /**
   * @param missing the numbers or strings that are missing, besides the variable's range
   */
  private record SpssField(
      SpssVariable variable,
      DoubleFunction<String> writer,
      Map<String, String> labels,
      Set<Object> missing) {}

  private final List<SpssField> fields;
  private final StoredText text;
  private final double systemMissing;
  private final SpssCases cases;

  private SpssRows(
      FileBytes bytes,
      SpssDictionary dictionary,
      long count,
      StoredText text,
      DoubleFunction<String> numbers)
      throws IOException {
    super(
        bytes.path(),
        KIND,
        dictionary.variables.stream()
            .map(variable -> text.decode(variable.name.getBytes(StandardCharsets.ISO_8859_1)))
            .toList(),
        count);
    this.text = text;
    this.systemMissing = dictionary.extensions.systemMissing();
    this.fields = dictionary.variables.stream().map(each -> field(each, numbers, text)).toList();
    BinaryInput in = new BinaryInput(bytes.open(), dictionary.order);
    in.skip(dictionary.dataStart);
    this.cases = new SpssCases(bytes, dictionary, in);
  }

  /** Opens a file in the declared encoding, or else its own. {@code numbers} writes a number. */
  public static FileRows open(
      FileBytes bytes,
      Optional<Charset> declared,
      DoubleFunction<String> numbers,
      Consumer<String> warnings) {
    return LibraryStep.run(
        bytes.path(),
        KIND,
        () -> {
          try (BinaryInput in = new BinaryInput(bytes.open(), ByteOrder.BIG_ENDIAN)) {
            SpssDictionary dictionary = new SpssDictionary(in);
            long count = count(bytes, dictionary, in, warnings);
            StoredText text =
                new StoredText(bytes.path(), declared, dictionary.extensions.encoding(), warnings);
            return new SpssRows(bytes, dictionary, count, text, numbers);
          }
        });
  }

  @Override
  public Map<String, String> valueLabels(int column) {
    return fields.get(column).labels();
  }

  @Override
  public void close() throws IOException {
    cases.close();
  }

  @Override
  void read(FileRow row) throws IOException {
    BinaryInput.require(cases.next());
    for (SpssField field : fields) {
      SpssVariable variable = field.variable();
      String cell;
      boolean declared;
      if (variable.isNumeric()) {
        double value = cases.current.getDouble(variable.offset);
        boolean present = !Double.isNaN(value) && value != systemMissing;
        cell = present ? field.writer().apply(value) : "";
        declared =
            present
                && (field.missing().contains(value + 0.0)
                    || (value >= variable.lowestMissing && value <= variable.highestMissing));
      } else {
        cell = string(variable);
        declared = !cell.isEmpty() && field.missing().contains(cell);
      }
      if (declared) {
        addMissing(row, cell, field.labels().get(cell));
      } else {
        row.add(cell);
      }
    }
  }

  /** A letter may straddle two segments, so they are joined before they are decoded. */
  private String string(SpssVariable variable) {
    byte[] joined = new byte[variable.width];
    for (int done = 0; done < joined.length; done += SEGMENT) {
      int start = variable.offset + done + done / SEGMENT;
      cases.current.get(start, joined, done, Math.min(SEGMENT, joined.length - done));
    }
    return text.decode(joined);
  }

  private static long count(
      FileBytes bytes, SpssDictionary dictionary, BinaryInput in, Consumer<String> warnings)
      throws IOException {
    long count = 0;
    try (SpssCases all = new SpssCases(bytes, dictionary, in)) {
      while (all.next()) {
        count++;
      }
    }
    BinaryInput.require(count == dictionary.cases || dictionary.cases == -1);
    if (dictionary.cases == -1) {
      warnings.accept(uncounted(bytes.path(), count));
    }
    return count;
  }

  private static SpssField field(
      SpssVariable variable, DoubleFunction<String> numbers, StoredText text) {
    DoubleFunction<String> writer = variable.writer(numbers);
    Map<String, String> labels = new HashMap<>();
    for (SpssVariable.Label label : variable.labels) {
      Object value = value(variable, label.value(), text);
      labels.put(
          value instanceof Double number ? writer.apply(number) : value.toString(),
          text.decode(label.text()));
    }
    Set<Object> missing =
        variable.missingValues.stream()
            .map(value -> value(variable, value, text))
            .collect(Collectors.toSet());
    return new SpssField(variable, writer, labels, missing);
  }

  /** Adding zero makes one number of 0 and -0. */
  private static Object value(SpssVariable variable, ByteBuffer stored, StoredText text) {
    return variable.isNumeric()
        ? (Object) (stored.getDouble(0) + 0.0)
        : text.decode(stored, 0, stored.limit());
  }
}
