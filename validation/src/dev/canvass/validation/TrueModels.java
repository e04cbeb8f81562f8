package dev.canvass.validation;

import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * What the default costs where the written model is true. Each sample is from a new population, and
 * is fitted both ways. Errors and interval scores are multiples of those of the model as written.
 */
public final class TrueModels {
  /** A simulated world, and the survey that is fitted to it. */
  private record Setting(
      String name,
      Function<RandomGenerator, Columns> units,
      String terms,
      BiFunction<AreaPopulation, Integer, Survey> survey) {}

  private TrueModels() {}

  /** The arguments, if any, are the number of samples, the first seed and the settings' names. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    List<String> wanted = Arrays.stream(arguments).skip(2).toList();
    Stream.of(
            logNormal("log-2000", 60, 2000),
            logNormal("log-200", 40, 200),
            logNormal("log-36", 15, 36),
            counts("poisson-2000", Family.poisson()),
            counts("negative-binomial-2000", Family.negativeBinomial(), 1),
            new Setting(
                "normal-2000",
                random -> units(60, random, t -> 100 * t),
                "a + b + c",
                (population, seed) -> population.indicators(2000, seed)),
            new Setting(
                "corn-36",
                random -> units(15, random, t -> 100 * t),
                "a + b",
                (population, seed) ->
                    population.means(36, seed).population(population.withMeansOf("a", "b"))))
        .filter(setting -> wanted.isEmpty() || wanted.contains(setting.name))
        .forEach(setting -> report(setting, first, samples));
  }

  private static Setting logNormal(String name, int areas, int size) {
    return new Setting(
        name,
        random -> units(areas, random, Math::exp),
        "a + b + c",
        (population, seed) -> population.indicators(size, seed).response("y", Response.log()));
  }

  /** The log of the mean is the latent value less 2, without the unit's part. */
  private static Setting counts(String name, Family family, double... parameters) {
    return new Setting(
        name,
        random -> units(60, 0, random, t -> family.draw(Given.of(1, t - 2, parameters), random)),
        "a + b + c",
        (population, seed) -> population.means(2000, seed).response("y", Response.of(family)));
  }

  private static void report(Setting setting, int first, int samples) {
    BothModels both =
        BothModels.of(
            first,
            samples,
            seed -> {
              AreaPopulation population =
                  new AreaPopulation(
                      setting.units.apply(Simulation.random(-1 - seed)),
                      "area",
                      "y",
                      setting.terms);
              return new BothModels.Trial(
                  setting.survey.apply(population, seed),
                  (survey, scores) ->
                      AreaPopulation.fitBriefly(survey)
                          .estimates()
                          .forEach(estimate -> scores.add(estimate, population.truth(estimate))));
            });
    IntervalScores.print(setting.name, both.relative(both.adaptive()));
    IntervalScores.summarise(setting.name, List.of(both.relative(both.adaptive())));
    IntervalScores.summarise("as written", List.of(both.relative(both.written())));
  }

  /**
   * The latent value is 3 + 0.3 a + 0.15 b + 0.2 c, with an area's sd of 0.2 and a unit's of 0.5.
   */
  private static Columns units(int areas, RandomGenerator random, DoubleUnaryOperator retransform) {
    return units(areas, 0.5, random, retransform);
  }

  private static Columns units(
      int areas, double unitSd, RandomGenerator random, DoubleUnaryOperator retransform) {
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < areas; area++) {
      double effect = 0.2 * random.nextGaussian();
      double centre = 0.4 * random.nextGaussian();
      for (int unit = random.nextInt(60, 400); unit > 0; unit--) {
        double a = centre + random.nextGaussian();
        double b = random.nextGaussian();
        int c = random.nextDouble() < 0.4 ? 1 : 0;
        double latent = 3 + 0.3 * a + 0.15 * b + 0.2 * c + effect + unitSd * random.nextGaussian();
        rows.add(List.of(rows.size(), "A" + area, a, b, c, retransform.applyAsDouble(latent)));
      }
    }
    return Columns.of(List.of("id", "area", "a", "b", "c", "y"), rows);
  }
}
