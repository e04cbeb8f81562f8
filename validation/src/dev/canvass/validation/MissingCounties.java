package dev.canvass.validation;

import dev.canvass.Frame;
import dev.canvass.ModelCheck;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** How often the checks tell a model of California's schools that it lacks the counties. */
public final class MissingCounties {
  private MissingCounties() {}

  /** The argument, if any, is the number of samples. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    Columns schools = Columns.read(Needs.shared("cases/api/population.csv"));
    Frame frame = Frame.census(schools.data());
    System.out.println("| Districts | Told of the counties | Told first | Some check fails |");
    for (int districts : new int[] {40, 100, 200}) {
      Function<Random, Columns> design = RepeatedSampling.apiDesign(schools, districts);
      List<List<ModelCheck>> failures =
          IntStream.range(0, samples)
              .parallel()
              .mapToObj(
                  index ->
                      Survey.of(
                              "score ~ meals + type + (1 | district)",
                              design.apply(new Random(Simulation.random(index).nextLong())).data())
                          .asWritten()
                          .occasion("year")
                          .unit("school")
                          .panel(true)
                          .population(frame)
                          .estimate(Statistic.mean().by("county"))
                          .chains(2)
                          .warmup(200)
                          .draws(150)
                          .seed(index)
                          .threads(1)
                          .fit()
                          .checks()
                          .stream()
                          .filter(check -> !check.passed())
                          .toList())
              .toList();
      Predicate<ModelCheck> counties = check -> check.check().equals("domain-effect");
      System.out.printf(
          "| %d | %.1f%% | %.1f%% | %.1f%% |%n",
          districts,
          100.0
              * failures.stream().filter(each -> each.stream().anyMatch(counties)).count()
              / samples,
          100.0
              * failures.stream().filter(each -> each.stream().limit(1).anyMatch(counties)).count()
              / samples,
          100.0 * failures.stream().filter(each -> !each.isEmpty()).count() / samples);
    }
  }
}
