package dev.canvass.validation;

import dev.canvass.numerics.math.CountVariates;
import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Adults in 30 districts by age and education, and an opt-in poll of them that draws too many of
 * the old and the educated. They are also the likeliest to be vaccinated.
 */
final class VaccinationPoll {
  private static final int DISTRICTS = 30;
  private static final List<String> AGES =
      List.of("18-29", "30-39", "40-49", "50-59", "60-69", "70+");
  private static final List<String> EDUCATION = List.of("basic", "secondary", "tertiary");
  private static final double[] EDUCATION_SHARES = {0.3, 0.45, 0.25};

  private final List<List<Object>> cells = new ArrayList<>();
  private final List<List<Object>> respondents = new ArrayList<>();
  private double adults;
  private double vaccinated;

  VaccinationPoll(RandomGenerator random) {
    for (int district = 1; district <= DISTRICTS; district++) {
      double size = 60_000 * Math.exp(0.8 * random.nextGaussian());
      double urban = Math.round(100 * random.nextDouble()) / 100.0;
      double effect = 0.6 * urban + 0.35 * random.nextGaussian();
      for (int age = 0; age < AGES.size(); age++) {
        for (int education = 0; education < EDUCATION.size(); education++) {
          double count =
              size
                  / AGES.size()
                  * EDUCATION_SHARES[education]
                  * Math.exp(0.2 * random.nextGaussian());
          double share = 1 / (1 + Math.exp(1.8 - 0.35 * age - 0.4 * education - effect));
          List<Object> cell =
              List.of("D%02d".formatted(district), AGES.get(age), EDUCATION.get(education), urban);
          cells.add(with(cell, Math.round(10 * count) / 10.0));
          adults += count;
          vaccinated += count * share;
          double polled =
              CountVariates.poisson(
                  count * 2.2e-4 * Math.exp(0.2 * age + 0.45 * education), random);
          for (int i = 0; i < polled; i++) {
            respondents.add(with(cell, random.nextDouble() < share ? "yes" : "no"));
          }
        }
      }
    }
  }

  Columns sample() {
    return Columns.of(List.of("district", "age", "education", "urban", "vaccinated"), respondents);
  }

  Columns frame() {
    return Columns.of(List.of("district", "age", "education", "urban", "adults"), cells);
  }

  double share() {
    return vaccinated / adults;
  }

  private static List<Object> with(List<Object> cell, Object last) {
    return Stream.concat(cell.stream(), Stream.of(last)).toList();
  }
}
