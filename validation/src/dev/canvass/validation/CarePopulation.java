package dev.canvass.validation;

import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Patients' care scores in the shape of Nandram's study: 895 facilities in two years, of which 47
 * are sampled in both, 24 in the first and 21 in the second. The square of workup and the cube of
 * treatment follow the model, and are cut to [0, 1].
 */
final class CarePopulation {
  private static final int FACILITIES = 895;
  private static final int IN_BOTH = 47;
  private static final int IN_FIRST = IN_BOTH + 24;
  private static final int IN_EITHER = IN_FIRST + 21;
  private static final List<String> REGIONS = List.of("Midwest", "Northeast", "South", "West");
  private static final int[] YEARS = {1978, 1983};

  /** {@code [year][response]}, on the transformed scale. */
  private static final double[][] MEANS = {{0.60, 0.50}, {0.69, 0.53}};

  private final Columns patients;

  CarePopulation(RandomGenerator random) {
    List<Integer> ranks = new ArrayList<>(IntStream.range(0, FACILITIES).boxed().toList());
    Collections.shuffle(ranks, new Random(random.nextLong()));
    List<List<Object>> rows = new ArrayList<>();
    for (int facility = 0; facility < FACILITIES; facility++) {
      int rank = ranks.get(facility);
      String region = REGIONS.get(random.nextInt(REGIONS.size()));
      double size = Math.exp(2 + 0.6 * random.nextGaussian());
      double[] lasting = pair(0.06, 0.5, random);
      for (int year = 0; year < YEARS.length; year++) {
        boolean chosen = rank < IN_BOTH || (rank < IN_EITHER && (rank < IN_FIRST) == (year == 0));
        double[] passing = pair(0.05, 0.3, random);
        int count = 1 + (int) (size * Math.exp(0.2 * random.nextGaussian()));
        int sampled = chosen ? 3 + random.nextInt(6) : 0;
        for (int patient = 0; patient < count; patient++) {
          double[] own = pair(0.16, 0.35, random);
          rows.add(
              List.of(
                  "F%03d".formatted(facility + 1),
                  region,
                  YEARS[year],
                  score(MEANS[year][0] + lasting[0] + passing[0] + own[0], 2),
                  score(MEANS[year][1] + lasting[1] + passing[1] + own[1], 3),
                  patient < sampled));
        }
      }
    }
    patients =
        Columns.of(List.of("facility", "region", "year", "workup", "treatment", "sampled"), rows);
  }

  Columns patients() {
    return patients;
  }

  Columns sample() {
    return patients
        .where(row -> Boolean.parseBoolean(patients.text("sampled", row)))
        .only("facility", "region", "year", "workup", "treatment");
  }

  Columns frame() {
    Columns cells = patients.counted("facility", "region", "year");
    return cells
        .with("patients", row -> cells.text("count", row))
        .only("facility", "region", "year", "patients");
  }

  private static double[] pair(double sd, double correlation, RandomGenerator random) {
    double first = random.nextGaussian();
    double second =
        correlation * first + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
    return new double[] {sd * first, sd * second};
  }

  private static double score(double latent, int power) {
    return Math.round(1e4 * Math.pow(Math.min(1, Math.max(0, latent)), 1.0 / power)) / 1e4;
  }
}
