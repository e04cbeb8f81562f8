package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The layout of a SAS transport file of version 5 or 8, from SAS's paper TS-140 and its sequel. The
 * file is made of cards of 80 bytes, and spaces fill the last one of each section.
 */
final class TransportHeader {
  static final String MARK = "HEADER RECORD*******";

  private static final int CARD = 80;
  private static final int NUMBERS_IN_HEADER = 48;
  private static final int NUMERIC = 1;
  private static final int CHARACTER = 2;

  record TransportVariable(
      String name, boolean numeric, int length, String format, int formatWidth) {}

  final List<TransportVariable> variables = new ArrayList<>();
  final long dataStart;
  final int observationBytes;
  final long observations;

  /** Whether it would look the same if it had been cut: no count, and no padding at its end. */
  final boolean mayBeCut;

  private final BinaryInput in;

  /** Reads the whole file, as only its end tells the number of observations. */
  TransportHeader(Path file, BinaryInput in, StoredText text) throws IOException {
    this.in = in;
    boolean version8 = in.sees(MARK + "LIBV8");
    header("LIB");
    in.skip(2 * CARD);
    int descriptorBytes = Integer.parseInt(header("MEMB").substring(26, 30));
    header("DSC");
    in.skip(2 * CARD);
    int count = Integer.parseInt(header("NAM").substring(0, 10));
    require(count > 0 && (descriptorBytes == 140 || descriptorBytes == 136));
    List<Integer> positions = new ArrayList<>();
    while (variables.size() < count) {
      ByteBuffer descriptor = in.block(descriptorBytes);
      positions.add(descriptor.getInt(84));
      variables.add(variable(descriptor, version8, text));
    }
    requireAdjoining(positions);
    this.observationBytes = variables.stream().mapToInt(TransportVariable::length).sum();
    skipToCard();
    if (in.sees(MARK + "LABELV")) {
      readLongLabels(text);
    }
    // SAS states the number in the first 15 places in version 8. Other writers leave zeros.
    String number = header("OBS").substring(0, 15).trim();
    long stated = version8 && number.matches("\\d+") ? Long.parseLong(number) : 0;
    this.dataStart = in.position();
    this.observations = countObservations(file);
    long length = in.position() - dataStart;
    require(stated == 0 || (stated >= observations && stated <= length / observationBytes));
    this.mayBeCut = stated == 0 && observations * observationBytes == length;
  }

  /**
   * Values follow each other in the order of their variables. The stated positions may be those of
   * the data set that was exported, or all 0, so they serve only to show a damaged length.
   */
  private void requireAdjoining(List<Integer> positions) throws IOException {
    if (positions.stream().allMatch(position -> position == 0)) {
      return;
    }
    long end = 0;
    int padding = 0;
    for (int v :
        IntStream.range(0, positions.size())
            .boxed()
            .sorted(Comparator.comparing(positions::get))
            .toList()) {
      require(positions.get(v) >= end && positions.get(v) <= end + padding);
      end = (long) positions.get(v) + variables.get(v).length();
      // A data set may pad a short number.
      padding = variables.get(v).numeric() ? Double.BYTES - variables.get(v).length() : 0;
    }
  }

  /** The digits and spaces that end a section's header. */
  private String header(String section) throws IOException {
    require(in.sees(MARK + section));
    return BinaryInput.raw(in.bytes(CARD)).substring(NUMBERS_IN_HEADER);
  }

  private void skipToCard() throws IOException {
    in.skip(Math.floorMod(-in.position(), CARD));
  }

  private static TransportVariable variable(
      ByteBuffer descriptor, boolean version8, StoredText text) throws IOException {
    int type = descriptor.getShort(0);
    int length = descriptor.getShort(4);
    require(type == NUMERIC ? length >= 2 && length <= Double.BYTES : type == CHARACTER);
    require(length >= 0);
    String longName = version8 ? text.decode(descriptor, 88, 32) : "";
    return new TransportVariable(
        longName.isEmpty() ? text.decode(descriptor, 8, 8) : longName,
        type == NUMERIC,
        length,
        text.decode(descriptor, 56, 8),
        descriptor.getShort(64));
  }

  /** Each has a variable's number, the lengths of its texts, and those. Version 9 adds formats. */
  private void readLongLabels(StoredText text) throws IOException {
    boolean formats = in.sees(MARK + "LABELV9");
    int count = Integer.parseInt(header("LABELV").trim().split(" ", -1)[0]);
    for (int i = 0; i < count; i++) {
      int place = (int) in.unsigned(Short.BYTES) - 1;
      long nameAndLabel = in.unsigned(Short.BYTES) + in.unsigned(Short.BYTES);
      long formatBytes = formats ? in.unsigned(Short.BYTES) : 0;
      long informatBytes = formats ? in.unsigned(Short.BYTES) : 0;
      in.skip(nameAndLabel);
      String format = text.decode(in.bytes(formatBytes));
      in.skip(informatBytes);
      TransportVariable known = variables.get(place);
      if (!format.isEmpty()) {
        variables.set(
            place,
            new TransportVariable(
                known.name(), known.numeric(), known.length(), format, known.formatWidth()));
      }
    }
    skipToCard();
  }

  private long countObservations(Path file) throws IOException {
    byte[] card = new byte[CARD];
    while (!in.atEnd()) {
      if (in.sees(MARK + "MEMB")) {
        throw new InputException(
            file
                + " holds several SAS data sets. Save the one that you mean in a file of its own.");
      }
      in.fill(card, 0, CARD);
    }
    int padding = 0;
    while (padding < CARD - 1 && card[CARD - 1 - padding] == ' ') {
      padding++;
    }
    long length = in.position() - dataStart;
    // The last observation may itself end in spaces.
    long count = (length - padding + observationBytes - 1) / observationBytes;
    require(count * observationBytes <= length);
    return count;
  }
}
