package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The records that later versions of SPSS add to a dictionary: encodings and all that is long. */
final class SpssExtensions {
  /** A longer string is stored as several variables, one for each so many of its bytes. */
  private static final int BYTES_FOR_SEGMENT = 252;

  private static final int MACHINE = 3;
  private static final int FLOATS = 4;
  private static final int LONG_NAMES = 13;
  private static final int VERY_LONG_STRINGS = 14;
  private static final int ENCODING = 20;
  private static final int STRING_LABELS = 21;
  private static final int STRING_MISSING = 22;
  private static final Set<Integer> USED =
      Set.of(
          MACHINE, FLOATS, LONG_NAMES, VERY_LONG_STRINGS, ENCODING, STRING_LABELS, STRING_MISSING);

  private static final int IEEE = 1;
  private static final int FLOAT_KIND_OFFSET = 16;
  private static final int CODE_PAGE_OFFSET = 28;
  private static final int ISO_8859_PAGES = 28_590;

  private final Map<Integer, ByteBuffer> records = new HashMap<>();

  void read(BinaryInput in) throws IOException {
    int subtype = in.int32();
    long length = (long) in.int32() * in.int32();
    if (!USED.contains(subtype)) {
      in.skip(length);
      return;
    }
    require(records.put(subtype, in.block(length)) == null);
    require(subtype != MACHINE || record(MACHINE).getInt(FLOAT_KIND_OFFSET) == IEEE);
  }

  /** The number that stands for no value. */
  double systemMissing() {
    return record(FLOATS).hasRemaining() ? record(FLOATS).getDouble(0) : -Double.MAX_VALUE;
  }

  /**
   * The file states its encoding by name, or else by a Windows code page. Old files state ASCII,
   * whatever they hold.
   */
  Optional<Charset> encoding() {
    int page = record(MACHINE).hasRemaining() ? record(MACHINE).getInt(CODE_PAGE_OFFSET) : 0;
    return Stream.of(
            BinaryInput.raw(record(ENCODING).array()).trim(),
            "windows-" + page,
            "cp" + page,
            "ISO-8859-" + (page - ISO_8859_PAGES))
        .filter(name -> name.matches("\\p{Alnum}[-\\w]*") && Charset.isSupported(name))
        .map(Charset::forName)
        .findFirst()
        .filter(charset -> !charset.equals(StandardCharsets.US_ASCII));
  }

  /** The variables under their full names, each very long string joined from its segments. */
  List<SpssVariable> complete(List<SpssVariable> segments) throws IOException {
    Map<String, String> names = pairs(LONG_NAMES);
    Map<String, String> widths = pairs(VERY_LONG_STRINGS);
    List<SpssVariable> variables = new ArrayList<>();
    for (int next = 0; next < segments.size(); ) {
      SpssVariable variable = segments.get(next++);
      variable.name = names.getOrDefault(variable.shortName, variable.shortName);
      String width = widths.get(variable.shortName);
      if (width != null) {
        require(variable.width > BYTES_FOR_SEGMENT && Integer.parseInt(width) >= variable.width);
        variable.width = Integer.parseInt(width);
        next += (variable.width - 1) / BYTES_FOR_SEGMENT;
        require(next <= segments.size());
      }
      variables.add(variable);
    }
    addStringLabels(variables);
    addStringMissing(variables);
    return variables;
  }

  private void addStringLabels(List<SpssVariable> variables) throws IOException {
    ByteBuffer record = record(STRING_LABELS);
    while (record.hasRemaining()) {
      SpssVariable variable = named(variables, counted(record));
      record.getInt();
      for (int left = record.getInt(); left > 0; left--) {
        variable.labels.add(
            new SpssVariable.Label(ByteBuffer.wrap(counted(record)), counted(record)));
      }
    }
  }

  private void addStringMissing(List<SpssVariable> variables) throws IOException {
    ByteBuffer record = record(STRING_MISSING);
    while (record.hasRemaining()) {
      SpssVariable variable = named(variables, counted(record));
      int count = record.get();
      int length = record.getInt();
      for (int i = 0; i < count; i++) {
        // SPSS states the length once. Older PSPP and ReadStat repeat it for each value.
        if (i > 0 && record.getInt(record.position()) == length) {
          record.getInt();
        }
        variable.missingValues.add(ByteBuffer.wrap(take(record, length)));
      }
    }
  }

  /** Such as INCOME_O=income_of_household, with tabs between them. */
  private Map<String, String> pairs(int subtype) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : BinaryInput.raw(record(subtype).array()).split("[\t\0]+", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length == 2) {
        pairs.put(sides[0].trim(), sides[1].trim());
      }
    }
    return pairs;
  }

  private ByteBuffer record(int subtype) {
    return records.getOrDefault(subtype, ByteBuffer.allocate(0));
  }

  private static SpssVariable named(List<SpssVariable> variables, byte[] name) {
    String wanted = BinaryInput.raw(name).trim();
    return Stream.concat(
            variables.stream().filter(variable -> variable.name.equalsIgnoreCase(wanted)),
            variables.stream().filter(variable -> variable.shortName.equalsIgnoreCase(wanted)))
        .findFirst()
        .orElseThrow();
  }

  private static byte[] counted(ByteBuffer record) throws IOException {
    return take(record, record.getInt());
  }

  private static byte[] take(ByteBuffer record, int length) throws IOException {
    require(length >= 0 && length <= record.remaining());
    byte[] bytes = new byte[length];
    record.get(bytes);
    return bytes;
  }
}
