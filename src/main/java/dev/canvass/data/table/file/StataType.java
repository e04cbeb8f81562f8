package dev.canvass.data.table.file;

import static dev.canvass.data.table.file.BinaryInput.require;

import java.io.IOException;

/** How a Stata variable is stored, and in how many bytes. */
record StataType(Storage storage, int width) {
  enum Storage {
    BYTE,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    STRING,
    /** A reference to a string of any length. */
    STRL,
    /** A view of a variable in another frame, which has no data in this file. */
    ALIAS
  }

  private static final int LONGEST_STRING = 2045;
  private static final int LONGEST_UNTAGGED_STRING = 244;
  private static final int UNTAGGED_BYTE = 251;
  private static final int TAGGED_BYTE = 65_530;

  /** From format 117 on. */
  static StataType tagged(int code) throws IOException {
    return switch (code) {
      case TAGGED_BYTE -> new StataType(Storage.BYTE, 1);
      case 65_529 -> new StataType(Storage.INT, 2);
      case 65_528 -> new StataType(Storage.LONG, 4);
      case 65_527 -> new StataType(Storage.FLOAT, 4);
      case 65_526 -> new StataType(Storage.DOUBLE, 8);
      case 65_525 -> new StataType(Storage.ALIAS, 0);
      case 32_768 -> new StataType(Storage.STRL, 8);
      default -> {
        require(code <= LONGEST_STRING);
        yield new StataType(Storage.STRING, code);
      }
    };
  }

  /** Before format 117 the numeric types count upwards. */
  static StataType untagged(int code) throws IOException {
    require(code >= UNTAGGED_BYTE || code <= LONGEST_UNTAGGED_STRING);
    return tagged(code < UNTAGGED_BYTE ? code : TAGGED_BYTE - (code - UNTAGGED_BYTE));
  }
}
