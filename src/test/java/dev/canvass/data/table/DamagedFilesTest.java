package dev.canvass.data.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.input.InputException;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A damaged Stata, SPSS or SAS transport file is refused or keeps its rows, in a heap of 48 MB. */
final class DamagedFilesTest {
  private static final int TRIALS = 150;

  @Test
  void seededMutationsAndCuts(@TempDir Path folder) {
    List<String> names =
        Stream.concat(
                StatisticalFilesTest.surveys().stream(),
                Stream.of("edges-14.dta", "edges-byte.sav", "missing-none.sav"))
            .toList();
    List<String> command =
        new ArrayList<>(Run.javaCommand(List.of("-Xmx48m", "-XX:TieredStopAtLevel=1")));
    command.set(command.size() - 1, Mutate.class.getName());
    names.forEach(name -> command.add(HavenFiles.path(name).toString()));
    List<String> outcomes = Run.process(folder, command).succeeded().out().lines().toList();
    assertThat(outcomes)
        .hasSize(names.size() * TRIALS)
        .contains("cut: refused", "changed: refused", "changed: all rows")
        // An old Stata file may end after any set of value labels.
        .isSubsetOf("cut: refused", "changed: refused", "changed: all rows", "cut: all rows");
  }

  /** Prints what reading each mutant does. */
  static final class Mutate {
    private Mutate() {}

    public static void main(String[] files) throws IOException {
      Random random = new Random(1);
      for (String file : files) {
        byte[] whole = Files.readAllBytes(Path.of(file));
        int rows = read(whole).rows();
        for (int trial = 0; trial < TRIALS; trial++) {
          // The first bytes say what kind of file it is.
          int place = random.nextInt(20, whole.length);
          System.out.println(
              trial % 5 == 0
                  ? "cut: " + outcome(Arrays.copyOf(whole, place), rows, file)
                  : "changed: " + outcome(changed(whole, place, random), rows, file));
        }
      }
    }

    /** Half of the changes hit the header. A run of 0x7F makes a count or a length huge. */
    private static byte[] changed(byte[] whole, int anywhere, Random random) {
      int place = random.nextBoolean() ? anywhere : random.nextInt(20, Math.min(900, whole.length));
      byte[] bytes = whole.clone();
      int end = Math.min(bytes.length, place + 3);
      switch (random.nextInt(4)) {
        case 0 -> Arrays.fill(bytes, place, end, (byte) 0x7F);
        case 1 -> Arrays.fill(bytes, place, end, (byte) 0xFF);
        case 2 -> Arrays.fill(bytes, place, end, (byte) 0);
        default -> bytes[place] ^= (byte) (1 << random.nextInt(8));
      }
      return bytes;
    }

    private static String outcome(byte[] bytes, int rows, String file) throws IOException {
      try {
        Table table = read(bytes);
        table.columns().forEach(Column::looksNumeric);
        return table.rows() == rows ? "all rows" : table.rows() + " rows of " + file;
      } catch (InputException e) {
        return e.getMessage().startsWith("mutant") ? "refused" : e.getMessage();
      }
    }

    private static Table read(byte[] bytes) throws IOException {
      return TableReader.read(
          Files.write(Path.of("mutant"), bytes), FileFormat.DETECTED, text -> {});
    }
  }
}
