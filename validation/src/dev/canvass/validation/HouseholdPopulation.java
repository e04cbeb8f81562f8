package dev.canvass.validation;

import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Households in 24 districts, whose log income follows the nested-error model. The sample is a
 * simple random one within each of 18 districts that are drawn with equal probability.
 */
final class HouseholdPopulation {
  private static final int DISTRICTS = 24;
  private static final int SAMPLED_DISTRICTS = 18;
  private static final List<String> EDUCATION = List.of("basic", "secondary", "tertiary");
  private static final double[] EDUCATION_EFFECT = {0, 0.25, 0.6};

  private final Columns households;

  HouseholdPopulation(RandomGenerator random) {
    List<Integer> ranks = new ArrayList<>(IntStream.range(0, DISTRICTS).boxed().toList());
    Collections.shuffle(ranks, new Random(random.nextLong()));
    List<List<Object>> rows = new ArrayList<>();
    for (int district = 0; district < DISTRICTS; district++) {
      int size = 120 + random.nextInt(200);
      int sampled = ranks.get(district) < SAMPLED_DISTRICTS ? 6 + random.nextInt(35) : 0;
      double weight = sampled == 0 ? 0 : (double) DISTRICTS / SAMPLED_DISTRICTS * size / sampled;
      double schooling = 0.5 * random.nextGaussian();
      double effect = 0.12 * random.nextGaussian();
      for (int household = 0; household < size; household++) {
        double years = schooling + random.nextGaussian();
        int education = years < -0.5 ? 0 : years < 0.7 ? 1 : 2;
        int earners = (int) random.doubles(3).filter(draw -> draw < 0.42).count();
        double log =
            9.3
                + EDUCATION_EFFECT[education]
                + 0.28 * earners
                + effect
                + 0.4 * random.nextGaussian();
        rows.add(
            List.of(
                "H%04d".formatted(rows.size() + 1),
                "D%02d".formatted(district + 1),
                EDUCATION.get(education),
                earners,
                Math.round(Math.exp(log)),
                household < sampled ? Math.round(100 * weight) / 100.0 : Double.NaN));
      }
    }
    households =
        Columns.of(
            List.of("household", "district", "education", "earners", "income", "weight"), rows);
  }

  Columns households() {
    return households;
  }

  Columns sample() {
    return households.where(row -> households.number("weight", row) > 0);
  }

  Columns census() {
    return households.only("household", "district", "education", "earners");
  }
}
