package dev.canvass.validation;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Area-level models against the truth: their intervals, their errors and their checks. */
public final class AreaCoverage {
  /** Shares of one fit's areas, and whether its checks fail. */
  private record Outcome(
      double sampled,
      double unsampled,
      double squaredError,
      double directSquaredError,
      double bias,
      boolean fails,
      boolean toldOfSpace) {}

  private AreaCoverage() {}

  /**
   * The arguments, if any, are the number of samples and a pattern that picks rows of {@link
   * AreaShares}.
   */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    if (arguments.length > 1) {
      AreaShares.report(samples, arguments[1]);
      return;
    }
    System.out.println(
        "| Truth | Model | Covers: sampled areas | unsampled | RMSE over the direct estimate's |"
            + " Bias in the truth's sds | Some check fails | Told of space |");
    for (double spatialSd : new double[] {0.4, 0}) {
      for (String structure : List.of("spatial", "independent")) {
        report(
            spatialSd > 0 ? "Spatial" : "Independent",
            structure,
            samples,
            seed -> {
              Country country =
                  new Country(
                      seed,
                      shape -> {
                        shape.spatialSd = spatialSd;
                        shape.independentSd = spatialSd > 0 ? 0.2 : 0.45;
                      });
              return outcome(country.survey(structure), seed, area -> country.truth[index(area)]);
            });
      }
    }
    austria();
    AreaShares.report(samples, ".*");
  }

  /**
   * The case's one sample, against the districts' means in the population that it was drawn from.
   */
  private static void austria() {
    Map<String, Double> truth =
        Csv.read(Needs.shared("cases/income/population.csv")).stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text("district"),
                    Collectors.averagingDouble(row -> row.number("income"))));
    report(
        "`austria`, one sample",
        "spatial",
        1,
        seed -> outcome(Survey.read(Needs.shared("cases/austria/model.toml")), seed, truth::get));
  }

  private static Outcome outcome(Survey survey, int seed, ToDoubleFunction<String> truth) {
    SurveyFit fit = survey.chains(2).warmup(100).draws(500).seed(seed).threads(1).fit();
    Map<Boolean, List<Estimate>> bySampled =
        fit.estimates().stream()
            .filter(each -> !each.domain().isEmpty())
            .collect(Collectors.partitioningBy(each -> each.sampleSize() > 0));
    List<Estimate> sampled = bySampled.get(true);
    ToDoubleFunction<Estimate> value = each -> truth.applyAsDouble(each.domain());
    ToDoubleFunction<Estimate> covers =
        each ->
            each.lower() < value.applyAsDouble(each) && value.applyAsDouble(each) < each.upper()
                ? 1
                : 0;
    return new Outcome(
        mean(sampled, covers),
        mean(bySampled.get(false), covers),
        mean(sampled, each -> Math.pow(each.estimate() - value.applyAsDouble(each), 2)),
        mean(sampled, each -> Math.pow(each.direct() - value.applyAsDouble(each), 2)),
        mean(sampled, each -> each.estimate() - value.applyAsDouble(each))
            / Moments.sd(sampled.stream().mapToDouble(value).toArray()),
        !fit.passedChecks(),
        fit.checks().stream()
            .anyMatch(check -> check.check().equals("spatial-correlation") && !check.passed()));
  }

  private static void report(String truth, String model, int samples, IntFunction<Outcome> run) {
    List<Outcome> all = IntStream.range(0, samples).parallel().mapToObj(run).toList();
    System.out.printf(
        "| %s | %s | %.1f%% | %.1f%% | %.2f | %.2f | %.1f%% | %.1f%% |%n",
        truth,
        model,
        100 * mean(all, Outcome::sampled),
        100 * mean(all, Outcome::unsampled),
        Math.sqrt(mean(all, Outcome::squaredError) / mean(all, Outcome::directSquaredError)),
        mean(all, Outcome::bias),
        mean(all, each -> each.fails() ? 100 : 0),
        mean(all, each -> each.toldOfSpace() ? 100 : 0));
  }

  private static <T> double mean(List<T> all, ToDoubleFunction<T> value) {
    return all.stream().mapToDouble(value).average().orElseThrow();
  }

  private static int index(String area) {
    return Integer.parseInt(area.substring(1));
  }
}
