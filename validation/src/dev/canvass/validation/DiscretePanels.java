package dev.canvass.validation;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Survey;
import dev.canvass.support.Cohort;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Yes or no answers and counts in a panel of 750 units in 30 areas, by default and as written. Each
 * sample is from a new {@link Cohort}. Errors and interval scores are multiples of those as
 * written. In each line the changes come first, and then the levels.
 */
public final class DiscretePanels {
  private static final int AREAS = 30;
  private static final int SAMPLED_IN_AREA = 25;

  private record Setting(
      String name, int years, boolean rotates, boolean ofCells, String... responses) {}

  private DiscretePanels() {}

  /** The arguments, if any, are the number of samples, the first seed and the settings' names. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    List<String> wanted = Arrays.stream(arguments).skip(2).toList();
    Stream.of(
            new Setting("yes-no", 2, false, false, "works"),
            new Setting("rotating", 3, true, false, "works"),
            new Setting("count", 2, false, false, "visits"),
            new Setting("mixed", 2, false, false, "works", "score"),
            new Setting("yes-no-cells", 2, false, true, "works"),
            new Setting("count-cells", 2, false, true, "visits"))
        .filter(setting -> wanted.isEmpty() || wanted.contains(setting.name))
        .forEach(setting -> report(setting, first, samples));
  }

  private static void report(Setting setting, int first, int samples) {
    BothModels.of(
            first,
            samples,
            seed -> {
              Cohort cohort = Cohort.of(AREAS, setting.years, Simulation.random(seed));
              return new BothModels.Trial(
                  survey(setting, cohort).seed(seed),
                  (survey, scores) -> score(survey, cohort, scores));
            })
        .print(setting.name);
  }

  private static Survey survey(Setting setting, Cohort cohort) {
    Survey survey =
        cohort.survey(cohort.sample(SAMPLED_IN_AREA, setting.rotates), setting.responses);
    return setting.ofCells
        ? survey.population(
            Frame.cells(cohort.census().counted("area", "year", "x").data(), "count"))
        : survey;
  }

  private static void score(Survey survey, Cohort cohort, IntervalScores scores) {
    for (Estimate estimate : AreaPopulation.fitBriefly(survey).estimates()) {
      scores.add(
          estimate.response() + (estimate.baseline().isEmpty() ? " level" : " change"),
          estimate,
          cohort.truth(estimate));
    }
  }
}
