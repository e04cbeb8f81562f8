package dev.canvass.validation;

import dev.canvass.ModelCheck;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The design of {@link RealPopulations}, on seven further populations. */
public final class OtherPopulations {
  private static final List<String> NAMES =
      List.of("ames", "chemistry", "diamonds", "hourly-pay", "overtime", "salaries", "toledo");

  private OtherPopulations() {}

  /** The arguments, if any, are the number of samples and the first seed. */
  public static void main(String[] arguments) throws IOException {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 50;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    Path folder = Files.createDirectories(Path.of("target/other-populations"));
    Run.process(Path.of("."), "Rscript", "validation/r/other-populations.R", folder.toString())
        .succeeded();
    for (String name : NAMES) {
      AreaPopulation population = read(folder.resolve(name + ".csv"));
      IntervalScores scores = new IntervalScores();
      long failing =
          IntStream.range(first, first + samples)
              .parallel()
              .mapToObj(seed -> population.indicators(RealPopulations.SAMPLE_SIZE, seed))
              .filter(
                  survey ->
                      !score(survey, population, scores).checks().stream()
                          .allMatch(ModelCheck::passed))
              .count();
      scores.printCoverage(name);
      System.out.printf("%-12s %d of %d fits fail a check%n", name, failing, samples);
    }
  }

  /** The file has the area, the response, the covariates and the id. */
  private static AreaPopulation read(Path file) {
    Columns units = Columns.read(file);
    List<String> names = List.copyOf(units.cells().keySet());
    return new AreaPopulation(
        units, "area", names.get(1), String.join(" + ", names.subList(2, names.size() - 1)));
  }

  private static SurveyFit score(Survey survey, AreaPopulation population, IntervalScores scores) {
    SurveyFit fit = AreaPopulation.fitBriefly(survey);
    fit.estimates().forEach(estimate -> scores.add(estimate, population.truth(estimate)));
    return fit;
  }
}
