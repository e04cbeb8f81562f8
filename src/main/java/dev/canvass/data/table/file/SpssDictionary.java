package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;
import static dev.canvass.data.table.file.SpssVariable.SLOT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** All that stands before the data in a .sav file, as GNU PSPP's manual lays it out. */
final class SpssDictionary {
  enum Compression {
    NONE,
    BYTECODE,
    ZLIB
  }

  private static final int MARK_AND_PRODUCT = 64;
  private static final int DATE_AND_LABEL = 84;
  private static final int DOCUMENT_LINE = 80;
  private static final int WIDEST_SEGMENT = 255;
  private static final int CONTINUATION = -1;

  private static final int VARIABLE = 2;
  private static final int VALUE_LABELS = 3;
  private static final int LABELLED_VARIABLES = 4;
  private static final int DOCUMENT = 6;
  private static final int EXTENSION = 7;
  private static final int END = 999;

  final Compression compression;

  /** Negative where the writer did not know it. */
  final int cases;

  /** What bytecode adds to a small whole number. */
  final double bias;

  final ByteOrder order;
  final SpssExtensions extensions = new SpssExtensions();
  final List<SpssVariable> variables;
  final int caseBytes;
  final long dataStart;

  private final BinaryInput in;
  private final List<SpssVariable> segments = new ArrayList<>();
  private final Map<Integer, SpssVariable> bySlot = new HashMap<>();
  private int slots;
  private int continuationsDue;

  SpssDictionary(BinaryInput in) throws IOException {
    this.in = in;
    in.skip(MARK_AND_PRODUCT);
    this.order = in.sees("\0") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    in.setOrder(order);
    int layout = in.int32();
    require(layout == 2 || layout == 3);
    in.skip(Integer.BYTES);
    this.compression = Compression.values()[in.int32()];
    in.skip(Integer.BYTES);
    this.cases = in.int32();
    this.bias = in.float64();
    in.skip(DATE_AND_LABEL);
    for (int record = in.int32(); record != END; record = in.int32()) {
      switch (record) {
        case VARIABLE -> readVariable();
        case VALUE_LABELS -> readLabels();
        case DOCUMENT -> in.skip((long) DOCUMENT_LINE * in.int32());
        case EXTENSION -> extensions.read(in);
        default -> require(false);
      }
    }
    in.skip(Integer.BYTES);
    require(slots > 0 && continuationsDue == 0);
    this.variables = extensions.complete(segments);
    this.caseBytes = slots * SLOT;
    this.dataStart = in.position();
  }

  /** Whether a file's first bytes are those of a .sav or .zsav file. */
  static boolean marks(String start) {
    return (start.startsWith("$FL2") || start.startsWith("$FL3")) && start.indexOf(0) >= 0;
  }

  /** There is one such record for each slot. */
  private void readVariable() throws IOException {
    int width = in.int32();
    boolean described = in.int32() != 0;
    int missing = in.int32();
    int printFormat = in.int32();
    in.skip(Integer.BYTES);
    String name = BinaryInput.raw(in.bytes(SLOT)).replaceFirst("[ \0]+$", "");
    require(width >= CONTINUATION && width <= WIDEST_SEGMENT && missing >= -3 && missing <= 3);
    require((width == CONTINUATION) == (continuationsDue > 0) && missing != -1);
    if (described) {
      in.skip(roundedUp(in.unsigned(Integer.BYTES), Integer.BYTES));
    }
    SpssVariable variable = new SpssVariable(name, slots * SLOT, width, printFormat);
    // A negative count says that the first two values are the ends of a range.
    if (missing < 0) {
      variable.lowestMissing = in.float64();
      variable.highestMissing = in.float64();
    }
    for (int i = missing < 0 ? 2 : 0; i < Math.abs(missing); i++) {
      variable.missingValues.add(in.block(SLOT));
    }
    slots++;
    if (width == CONTINUATION) {
      continuationsDue--;
    } else {
      continuationsDue = Math.max(0, width - 1) / SLOT;
      segments.add(variable);
      bySlot.put(slots, variable);
    }
  }

  private void readLabels() throws IOException {
    List<SpssVariable.Label> labels = new ArrayList<>();
    int count = in.int32();
    require(count >= 0);
    while (labels.size() < count) {
      ByteBuffer value = in.block(SLOT);
      long length = in.unsigned(1);
      labels.add(new SpssVariable.Label(value, in.bytes(length)));
      in.skip(roundedUp(1 + length, SLOT) - (1 + length));
    }
    require(in.int32() == LABELLED_VARIABLES);
    for (int left = in.int32(); left > 0; left--) {
      Objects.requireNonNull(bySlot.get(in.int32())).labels.addAll(labels);
    }
  }

  private static long roundedUp(long bytes, int unit) {
    return (bytes + unit - 1) / unit * unit;
  }
}
