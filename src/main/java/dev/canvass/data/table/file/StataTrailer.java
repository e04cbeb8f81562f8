package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.data.table.cells.CellErrors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** What follows the data in a .dta file: the strLs and the value labels. */
final class StataTrailer {
  /** The cell, counted from 1, that first held a strL. */
  private record StringAddress(long variable, long observation) {}

  /** Each set's labels, by its name and then by the code. */
  final Map<String, Map<Integer, String>> labelSets = new HashMap<>();

  private final Map<StringAddress, String> strings = new HashMap<>();
  private final ByteOrder order;

  /** The bits of a reference that name the variable. The rest name the observation. */
  private int variableBits;

  private boolean referredTo;

  /** Reads from the end of the data to the end of the file. */
  StataTrailer(StataHeader header, BinaryInput in, StoredText text) throws IOException {
    this.order = in.order();
    this.variableBits = header.isWide() ? 24 : header.isUnicode() ? 16 : 32;
    header.tag("</data><strls>");
    while (header.isTagged() && in.accept("GSO")) {
      readString(header, in, text);
    }
    header.tag("</strls><value_labels>");
    while (header.isTagged() ? in.accept("<lbl>") : !in.atEnd()) {
      int length = in.int32();
      String name = text.decode(in.bytes(header.nameBytes()));
      in.skip(3);
      labelSets.put(name, labels(in.block(length), text));
      header.tag("</lbl>");
    }
    header.tag("</value_labels></stata_dta>");
    // A gzip file's checksum is tested at its end.
    in.atEnd();
  }

  /** The strL that a cell refers to. Cells are asked for in order. */
  String string(long reference, int variable, int observation) {
    if (reference == 0) {
      return "";
    }
    // ReadStat splits a reference in format 119 as in 118. The first one, to itself, shows that.
    if (!referredTo && cell(reference, 16).equals(new StringAddress(variable, observation))) {
      variableBits = 16;
    }
    referredTo = true;
    return Objects.requireNonNull(strings.get(cell(reference, variableBits)));
  }

  private StringAddress cell(long reference, int bits) {
    long shifted = order == ByteOrder.BIG_ENDIAN ? Long.rotateLeft(reference, bits) : reference;
    return new StringAddress(shifted & ((1L << bits) - 1), shifted >>> bits);
  }

  private void readString(StataHeader header, BinaryInput in, StoredText text) throws IOException {
    StringAddress cell =
        new StringAddress(in.int32(), in.unsigned(header.isUnicode() ? Long.BYTES : Integer.BYTES));
    in.skip(1);
    long length = in.unsigned(Integer.BYTES);
    if (length > Limits.CHARACTERS_IN_CELL) {
      in.skip(length);
      strings.put(cell, CellErrors.OVERLONG);
    } else {
      strings.put(cell, text.decode(in.bytes(length)));
    }
  }

  /** A count and the length of the text, then each label's offset, each code, and the text. */
  private static Map<Integer, String> labels(ByteBuffer table, StoredText text) throws IOException {
    int count = table.getInt();
    int length = table.getInt();
    long start = 2L * Integer.BYTES * (count + 1L);
    require(count >= 0 && length >= 0 && start + length == table.limit());
    byte[] texts = new byte[length];
    table.get((int) start, texts);
    Map<Integer, String> labels = new HashMap<>();
    for (int i = 0; i < count; i++) {
      int offset = table.getInt(Integer.BYTES * (2 + i));
      require(offset >= 0 && offset <= length);
      labels.put(
          table.getInt(Integer.BYTES * (2 + count + i)),
          text.decode(texts, offset, length - offset));
    }
    return labels;
  }
}
