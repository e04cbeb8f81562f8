package dev.canvass.validation;

import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Simulates the example data of canvass lmm and canvass extrapolate: the recovery scores of
 * patients in 24 clinics, most of them middle-aged and a third elderly, and three wards of new
 * patients.
 */
public final class ClinicData {
  private static final Path FOLDER = Path.of("models", "data");
  private static final int CLINICS = 24;

  private ClinicData() {}

  public static void main(String[] arguments) {
    RandomGenerator random = Simulation.random(1);
    double[][] effects = new double[CLINICS + 1][];
    Arrays.setAll(
        effects, clinic -> new double[] {4 * random.nextGaussian(), 0.8 * random.nextGaussian()});
    List<String> names = List.of("clinic", "age", "sessions", "score");
    List<List<Object>> patients = new ArrayList<>();
    for (int clinic = 0; clinic < CLINICS; clinic++) {
      for (int left = 8 + random.nextInt(14); left > 0; left--) {
        patients.add(patient(clinic, random.nextInt(3) == 0 ? 75 : 45, effects, random));
      }
    }
    Columns.of(names, patients).write(FOLDER.resolve("clinics.csv"));
    int[] clinics = {2, 6, CLINICS};
    int[] ages = {45, 90, 98};
    List<List<Object>> fresh =
        IntStream.range(0, 12)
            .mapToObj(row -> patient(clinics[row / 4], ages[row / 4], effects, random))
            .toList();
    Columns.of(names, fresh)
        .with("ward", row -> "ABC".charAt(row / 4))
        .write(FOLDER.resolve("clinics-new.csv"));
  }

  private static List<Object> patient(
      int clinic, int meanAge, double[][] effects, RandomGenerator random) {
    long age = Math.round(meanAge + 3 * random.nextGaussian());
    int sessions = random.nextInt(9);
    double mean =
        70 - 0.3 * (double) age + effects[clinic][0] + (1.5 + effects[clinic][1]) * sessions;
    return List.of(
        clinic + 1, age, sessions, Math.rint(10 * (mean + 3 * random.nextGaussian())) / 10);
  }
}
