package dev.canvass.validation;

import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * The default model in repeated samples from real populations. Errors and interval scores are
 * multiples of those of Box-Cox as written. The statistics are the Gini coefficient, the mean, the
 * poverty gap, the median and the share below the line.
 */
public final class RealPopulations {
  static final int SAMPLE_SIZE = 2000;

  private RealPopulations() {}

  /** The arguments, if any, are the number of samples, the first seed and the studies' names. */
  public static void main(String[] arguments) throws IOException {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    List<String> wanted = Arrays.stream(arguments).skip(2).toList();
    Path file = Needs.shared("populations/studies.toml");
    TomlParseResult studies = Toml.parse(file);
    Columns baseline = Columns.read(file.resolveSibling("baseline.csv"));
    List<Map<IntervalScores.Key, IntervalScores.Score>> continuous = new ArrayList<>();
    for (String name : studies.keySet().stream().sorted().toList()) {
      Map<IntervalScores.Key, IntervalScores.Score> before =
          scores(baseline.where(row -> baseline.text("study", row).equals(name)));
      if (before.isEmpty() || !(wanted.isEmpty() || wanted.contains(name))) {
        continue;
      }
      TomlTable study = studies.getTable(name);
      boolean counts = study.contains("family");
      AreaPopulation population = AreaPopulation.of(study);
      IntervalScores scores = new IntervalScores();
      List<List<String>> failures =
          IntStream.range(first, first + samples)
              .parallel()
              .mapToObj(
                  seed ->
                      counts
                          ? population
                              .means(SAMPLE_SIZE, seed)
                              .response(study.getString("response"), Response.negativeBinomial())
                          : population.indicators(SAMPLE_SIZE, seed))
              .map(survey -> failedChecks(survey, population, scores))
              .toList();
      IntervalScores.print(name, scores.relativeTo(before));
      System.out.printf(
          "%-12s %d of %d fits fail a check: %s%n",
          name,
          failures.stream().filter(kinds -> !kinds.isEmpty()).count(),
          samples,
          failures.stream()
              .flatMap(List::stream)
              .collect(Collectors.groupingBy(kind -> kind, TreeMap::new, Collectors.counting())));
      if (!counts) {
        continuous.add(scores.relativeTo(before));
      }
    }
    IntervalScores.summarise("continuous", continuous);
  }

  private static List<String> failedChecks(
      Survey survey, AreaPopulation population, IntervalScores scores) {
    SurveyFit fit = AreaPopulation.fitBriefly(survey);
    fit.estimates().forEach(estimate -> scores.add(estimate, population.truth(estimate)));
    return fit.checks().stream()
        .filter(check -> !check.passed())
        .map(ModelCheck::check)
        .distinct()
        .toList();
  }

  private static Map<IntervalScores.Key, IntervalScores.Score> scores(Columns rows) {
    return IntStream.range(0, rows.rows())
        .boxed()
        .collect(
            Collectors.toMap(
                row -> new IntervalScores.Key(rows.text("scope", row), rows.text("statistic", row)),
                row ->
                    new IntervalScores.Score(
                        rows.number("covered", row),
                        rows.number("absolute_error", row),
                        rows.number("interval_score", row))));
  }
}
