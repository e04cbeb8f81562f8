package dev.canvass.validation;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.support.Countryside;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Means under nonresponse, under selection that differs by area, and from clusters that the formula
 * has no term for. Each sample is from a new {@link Countryside}. Errors and interval scores are
 * multiples of those as written. In each line any changes come first, and then the levels.
 */
public final class HardSamples {
  private record Setting(String name, Function<Countryside, Survey> drawing) {}

  private HardSamples() {}

  /** The arguments, if any, are the number of samples, the first seed and the settings' names. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    List<String> wanted = Arrays.stream(arguments).skip(2).toList();
    Stream.of(
            new Setting("items", Countryside::withMissingItems),
            new Setting("answers", Countryside::withMissingAnswers),
            new Setting("some-areas", Countryside::withSelectionInSomeAreas),
            new Setting("dropout", Countryside::withDropout),
            new Setting("listed", country -> country.inVillages(0, true)),
            new Setting("unlisted", country -> country.inVillages(0, false)),
            new Setting("rich-listed", country -> country.inVillages(1, true)),
            new Setting("rich-unlisted", country -> country.inVillages(1, false)))
        .filter(setting -> wanted.isEmpty() || wanted.contains(setting.name))
        .forEach(setting -> report(setting, first, samples));
  }

  private static void report(Setting setting, int first, int samples) {
    BothModels.of(
            first,
            samples,
            seed -> {
              Countryside country = Countryside.of(seed);
              return new BothModels.Trial(
                  setting.drawing.apply(country).seed(seed),
                  (survey, scores) -> score(survey, country, scores));
            })
        .print(setting.name);
  }

  private static void score(Survey survey, Countryside country, IntervalScores scores) {
    for (Estimate estimate : AreaPopulation.fitBriefly(survey).estimates()) {
      if (!estimate.response().equals("assets")) {
        scores.add(
            estimate.baseline().isEmpty() ? "level" : "change", estimate, country.truth(estimate));
      }
    }
  }
}
