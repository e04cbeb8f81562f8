package dev.canvass.data.table.file;

/** The most that a data file may hold. */
final class Limits {
  static final int COLUMNS = 50_000;
  static final int ROWS = 2_000_000_000;
  static final int CHARACTERS_IN_CELL = 100_000;

  /** A pipe cannot be read twice, so it is held in memory. */
  static final int PIPED_BYTES = 256 << 20;

  private static final long UNPACKED_ALWAYS = 256L << 20;
  private static final long UNPACKED_EVER = 16L << 30;
  private static final int PACKING_RATIO = 200;

  private Limits() {}

  /** The bytes that a packed file may unpack to. Survey data pack to about a tenth. */
  static long unpackedBytes(long packedBytes) {
    return Math.min(UNPACKED_EVER, Math.max(UNPACKED_ALWAYS, PACKING_RATIO * packedBytes));
  }
}
