package dev.canvass.data.table.file;

import dev.canvass.data.table.file.StataHeader.StataVariable;
import dev.canvass.data.table.file.StataType.Storage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** The observations of a Stata .dta file. Each type keeps its highest values for . and .a to .z. */
public final class StataRows extends Observations {
  private static final String KIND = "Stata file";
  private static final int MISSING_BYTE = 101;
  private static final int MISSING_INT = 32_741;
  private static final int MISSING_LONG = 2_147_483_621;
  private static final float MISSING_FLOAT = 0x1p127f;
  private static final double MISSING_DOUBLE = 0x1p1023;

  /** The gap between missing values that are floats or doubles, as a share of the first. */
  private static final double MISSING_STEP = 0x1p-12;

  private static final int LETTERS = 26;

  /** Above this a float cannot hold every whole number. */
  private static final float EXACT_FLOATS = 0x1p24f;

  /**
   * @param number its place among all variables, from 1
   */
  private record StataField(StataVariable variable, int number, DoubleFunction<String> writer) {}

  private final List<StataField> fields;
  private final StataTrailer trailer;
  private final StoredText text;
  private final ByteBuffer record;
  private final BinaryInput in;

  private StataRows(
      FileBytes bytes,
      StataHeader header,
      List<StataField> fields,
      BinaryInput checked,
      StoredText text)
      throws IOException {
    super(
        bytes.path(),
        KIND,
        fields.stream().map(field -> field.variable().name()).toList(),
        header.observations);
    long start = checked.position();
    checked.skip(Math.multiplyExact(header.observations, header.observationBytes()));
    this.fields = fields;
    this.text = text;
    this.trailer = new StataTrailer(header, checked, text);
    this.record = ByteBuffer.allocate((int) header.observationBytes()).order(checked.order());
    this.in = new BinaryInput(bytes.open(), checked.order());
    in.skip(start);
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
          try (BinaryInput checked = new BinaryInput(bytes.open(), ByteOrder.BIG_ENDIAN)) {
            StataHeader header = new StataHeader(bytes.path(), checked, text);
            List<StataField> fields = fields(bytes.path(), header, numbers, warnings);
            return new StataRows(bytes, header, fields, checked, text);
          }
        });
  }

  @Override
  public Map<String, String> valueLabels(int column) {
    StataField field = fields.get(column);
    Map<String, String> labels = new HashMap<>();
    labelSet(field)
        .forEach(
            (code, label) -> {
              if (code < MISSING_LONG) {
                labels.put(field.writer().apply(code), label);
              }
            });
    return labels;
  }

  @Override
  public boolean hasStataWeeks(int column) {
    return StataFormats.isWeekly(fields.get(column).variable().format());
  }

  /** A file without tags that is cut after its data shows that in no other way. */
  @Override
  public String notice(int column) {
    String set = fields.get(column).variable().labelSet();
    return set.isEmpty() || trailer.labelSets.containsKey(set)
        ? ""
        : "its value labels \"%s\" are not in the file, so it holds codes. If it should have them, copy or save the file again."
            .formatted(set);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  @Override
  void read(FileRow row) throws IOException {
    in.fill(record.clear().array(), 0, record.limit());
    for (StataField field : fields) {
      int width = field.variable().type().width();
      switch (field.variable().type().storage()) {
        case BYTE -> add(row, field, record.get(), MISSING_BYTE, 1);
        case INT -> add(row, field, record.getShort(), MISSING_INT, 1);
        case LONG -> add(row, field, record.getInt(), MISSING_LONG, 1);
        case FLOAT -> addFloat(row, field, record.getFloat());
        case DOUBLE ->
            add(row, field, record.getDouble(), MISSING_DOUBLE, MISSING_DOUBLE * MISSING_STEP);
        case STRING -> {
          row.add(text.decode(record.array(), record.position(), width));
          record.position(record.position() + width);
        }
        case STRL -> row.add(trailer.string(record.getLong(), field.number(), row.number()));
        case ALIAS -> throw new AssertionError("An alias is no field.");
      }
    }
  }

  private static List<StataField> fields(
      Path file, StataHeader header, DoubleFunction<String> numbers, Consumer<String> warnings) {
    List<StataField> fields = new ArrayList<>();
    for (int v = 0; v < header.variables.size(); v++) {
      StataVariable variable = header.variables.get(v);
      if (variable.type().storage() == Storage.ALIAS) {
        warnings.accept(
            "%s: \"%s\" is an alias, whose values are in another file, so it is left out. To use it, run frunalias in Stata and save again."
                .formatted(file, variable.name()));
      } else {
        fields.add(
            new StataField(variable, v + 1, StataFormats.writer(variable.format(), numbers)));
      }
    }
    return fields;
  }

  private void addFloat(FileRow row, StataField field, float stored) {
    double value = StoredValues.asTyped(stored);
    if (Math.abs(stored) >= EXACT_FLOATS && stored < MISSING_FLOAT) {
      row.remark(row.size(), Remark.COARSE_FLOAT, field.writer().apply(value));
    }
    add(row, field, value, MISSING_FLOAT, MISSING_FLOAT * MISSING_STEP);
  }

  private void add(FileRow row, StataField field, double value, double firstMissing, double step) {
    if (value < firstMissing) {
      row.add(field.writer().apply(value));
      return;
    }
    int letter = (int) ((value - firstMissing) / step);
    if (letter >= 1 && letter <= LETTERS) {
      addMissing(row, "." + (char) ('a' + letter - 1), labelSet(field).get(MISSING_LONG + letter));
    } else {
      row.add("");
    }
  }

  private Map<Integer, String> labelSet(StataField field) {
    return trailer.labelSets.getOrDefault(field.variable().labelSet(), Map.of());
  }
}
