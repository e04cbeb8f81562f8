package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * All that stands before the data in a .dta file, as Stata's "help dta" lays it out. From format
 * 117 on, each section lies between tags.
 */
final class StataHeader {
  static final String MARK = "<stata_dta>";

  private static final int OLDEST = 113;
  private static final int FIRST_TAGGED = 117;
  private static final int FIRST_UNICODE = 118;
  private static final int NEWEST = 121;
  private static final int MAP_BYTES = 14 * Long.BYTES;
  private static final int UNTAGGED_LABEL_AND_TIME = 81 + 18;

  /**
   * @param labelSet the name of its value labels, or empty
   */
  record StataVariable(String name, StataType type, String format, String labelSet) {}

  final int release;
  final long observations;
  final List<StataVariable> variables = new ArrayList<>();

  private final BinaryInput in;

  /** Leaves the input at the first observation, and in the file's byte order. */
  StataHeader(Path file, BinaryInput in, StoredText text) throws IOException {
    this.in = in;
    boolean tagged = in.accept(MARK + "<header><release>");
    this.release = tagged ? Integer.parseInt(BinaryInput.raw(in.bytes(3))) : (int) in.unsigned(1);
    require(tagged == isTagged() && (tagged || in.sees("\1\1") || in.sees("\2\1")));
    if (release < OLDEST || release > NEWEST) {
      throw new InputException(
          "%s is a Stata file of format %d, and Canvass reads %d to %d (Stata 8 to 19). Save it for one of those versions, or as CSV."
              .formatted(file, release, OLDEST, NEWEST));
    }
    tag("</release><byteorder>");
    boolean big = in.accept(tagged ? "MSF" : "\1\1");
    require(big || in.accept(tagged ? "LSF" : "\2\1"));
    // The fourth byte of an untagged file is unused, and some writers leave anything in it.
    in.skip(tagged ? 0 : 1);
    in.setOrder(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    tag("</byteorder><K>");
    long count = in.unsigned(variableNumberBytes());
    tag("</K><N>");
    this.observations = in.unsigned(release >= FIRST_UNICODE ? Long.BYTES : Integer.BYTES);
    skipLabelAndMap();
    readVariables(count, text);
    skipCharacteristics();
    tag("<data>");
  }

  /** Whether a file's first bytes are those of a .dta file, of any format. */
  static boolean marks(String start) {
    return start.startsWith(MARK) || start.matches("(?s)[h-s][\1\2]\1.+");
  }

  boolean isTagged() {
    return release >= FIRST_TAGGED;
  }

  /** Formats 119 and 121 are for over 32,767 variables. */
  boolean isWide() {
    return release == 119 || release == 121;
  }

  boolean isUnicode() {
    return release >= FIRST_UNICODE;
  }

  int nameBytes() {
    return isUnicode() ? 129 : 33;
  }

  long observationBytes() {
    return variables.stream().mapToLong(variable -> variable.type().width()).sum();
  }

  /** Passes tags, in a format that has them. */
  void tag(String tags) throws IOException {
    in.expect(isTagged() ? tags : "");
  }

  private int variableNumberBytes() {
    return isWide() ? Integer.BYTES : Short.BYTES;
  }

  private void skipLabelAndMap() throws IOException {
    if (!isTagged()) {
      in.skip(UNTAGGED_LABEL_AND_TIME);
      return;
    }
    tag("</N><label>");
    in.skip(in.unsigned(isUnicode() ? Short.BYTES : Byte.BYTES));
    tag("</label><timestamp>");
    in.skip(in.unsigned(Byte.BYTES));
    tag("</timestamp></header><map>");
    in.skip(MAP_BYTES);
    tag("</map>");
  }

  private void readVariables(long count, StoredText text) throws IOException {
    require(count > 0);
    List<StataType> types = new ArrayList<>();
    tag("<variable_types>");
    while (types.size() < count) {
      types.add(
          isTagged()
              ? StataType.tagged((int) in.unsigned(Short.BYTES))
              : StataType.untagged((int) in.unsigned(Byte.BYTES)));
    }
    tag("</variable_types><varnames>");
    List<String> names = strings(count, nameBytes(), text);
    tag("</varnames><sortlist>");
    in.skip((count + 1) * variableNumberBytes());
    tag("</sortlist><formats>");
    List<String> formats = strings(count, isUnicode() ? 57 : release == OLDEST ? 12 : 49, text);
    tag("</formats><value_label_names>");
    List<String> labelSets = strings(count, nameBytes(), text);
    tag("</value_label_names><variable_labels>");
    in.skip(count * (isUnicode() ? 321 : 81));
    tag("</variable_labels>");
    for (int v = 0; v < count; v++) {
      variables.add(
          new StataVariable(names.get(v), types.get(v), formats.get(v), labelSets.get(v)));
    }
  }

  private List<String> strings(long count, int width, StoredText text) throws IOException {
    List<String> strings = new ArrayList<>();
    while (strings.size() < count) {
      strings.add(text.decode(in.bytes(width)));
    }
    return strings;
  }

  private void skipCharacteristics() throws IOException {
    tag("<characteristics>");
    while (isTagged() ? in.accept("<ch>") : !in.accept("\0\0\0\0\0")) {
      in.skip(isTagged() ? 0 : 1);
      in.skip(in.int32());
      tag("</ch>");
    }
    tag("</characteristics>");
  }
}
