package dev.canvass.data.table;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Damages each given Parquet file in many ways, and prints what reading it then does. */
final class ParquetMutations {
  static final int EACH = 200;

  private ParquetMutations() {}

  public static void main(String[] files) throws IOException {
    Random random = new Random(1);
    for (String file : files) {
      byte[] whole = Files.readAllBytes(Path.of(file));
      for (int i = 0; i < EACH; i++) {
        System.out.println(
            i % 10 == 0
                ? "cut: " + outcome(Arrays.copyOf(whole, random.nextInt(5, whole.length)))
                : "changed: " + outcome(changed(whole, random)));
      }
    }
  }

  /** Half of the changes hit the footer. A run of 0xFF makes a count huge. */
  private static byte[] changed(byte[] whole, Random random) {
    int footer = ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).getInt(whole.length - 8);
    int place = random.nextInt(random.nextBoolean() ? 5 : whole.length - 8 - footer, whole.length);
    byte[] bytes = whole.clone();
    switch (random.nextInt(3)) {
      case 0 -> bytes[place] ^= (byte) (1 << random.nextInt(8));
      case 1 -> Arrays.fill(bytes, place, Math.min(bytes.length, place + 3), (byte) 0xFF);
      default -> Arrays.fill(bytes, place, Math.min(bytes.length, place + 32), (byte) 0);
    }
    return bytes;
  }

  private static String outcome(byte[] bytes) throws IOException {
    Path file = Files.write(Path.of("mutant"), bytes);
    try {
      return TableReader.read(file, FileFormat.DETECTED, warning -> {}).rows() + " rows";
    } catch (InputException e) {
      return e.getMessage().startsWith("mutant") ? "refused" : e.getMessage();
    }
  }
}
