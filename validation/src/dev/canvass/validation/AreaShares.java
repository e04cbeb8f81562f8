package dev.canvass.validation;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.AreaSamples;
import dev.canvass.support.AreaSamples.Shape;
import dev.canvass.support.AreaSamples.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The part of {@link AreaCoverage} in which the standard errors come from the areas' own units. */
final class AreaShares {
  /** An estimate and its true value. */
  private record Scored(Estimate estimate, double truth) {
    double covers() {
      return estimate.lower() <= truth && truth <= estimate.upper() ? 100 : 0;
    }

    double error() {
      return estimate.estimate() - truth;
    }

    double width() {
      return estimate.upper() - estimate.lower();
    }
  }

  private record Outcome(List<Scored> scores, boolean fails) {}

  private AreaShares() {}

  private static Map<String, Consumer<Shape>> designs() {
    Map<String, Consumer<Shape>> designs = new LinkedHashMap<>();
    designs.put("About 30 units", shape -> {});
    designs.put("Unequal sizes", shape -> shape.sizeSd = 0.9);
    designs.put("Rare", shape -> shape.level = -3.4);
    designs.put(
        "Weights and clusters",
        shape -> {
          shape.units = 50;
          shape.weightVariance = 0.5;
          shape.clustering = 0.05;
        });
    designs.put("Smoothed errors", shape -> shape.smoothed = true);
    designs.put(
        "Four years",
        shape -> {
          shape.years = 4;
          shape.sizeSd = 0.6;
        });
    designs.put(
        "300 units, more where the share is low",
        shape -> {
          shape.units = 300;
          shape.sizeSlope = -1.5;
        });
    designs.put("Rates, log", shape -> shape.values = Values.COUNTS);
    designs.put(
        "Incomes, log",
        shape -> {
          shape.values = Values.INCOMES;
          shape.units = 15;
          shape.level = 10;
        });
    return designs;
  }

  /** Prints a row for each design and model whose names, joined by a colon, match a pattern. */
  static void report(int samples, String pattern) {
    System.out.println(
        "| Design | Model | Covers: sampled areas | unsampled | all areas together | changes |"
            + " Width | RMSE | Bias | Some check fails |");
    designs()
        .forEach(
            (design, change) -> {
              Shape shape = new Shape();
              change.accept(shape);
              Map<String, Function<AreaSamples, Survey>> models = new LinkedHashMap<>();
              models.put("Adaptive", own -> own.ofEstimates(own.sample));
              if (shape.values != Values.INCOMES) {
                models.put(
                    "As written",
                    own ->
                        own.ofEstimates(
                                own.sample.where(
                                    row ->
                                        own.sample.number("y", row) > 0
                                            && (shape.values != Values.YES_OR_NO
                                                || own.sample.number("y", row) < 1)))
                            .asWritten());
              }
              if (shape.values == Values.YES_OR_NO && shape.clustering == 0 && !shape.smoothed) {
                models.put("Binomial", own -> own.ofCounts().asWritten());
              }
              models.forEach(
                  (model, survey) -> {
                    if ((design + ":" + model).matches(pattern)) {
                      print(
                          design,
                          model,
                          IntStream.range(0, samples)
                              .parallel()
                              .mapToObj(
                                  seed -> outcome(new AreaSamples(seed, change), survey, seed))
                              .toList());
                    }
                  });
            });
  }

  private static Outcome outcome(AreaSamples areas, Function<AreaSamples, Survey> model, int seed) {
    SurveyFit fit = model.apply(areas).chains(2).warmup(100).draws(500).seed(seed).threads(1).fit();
    return new Outcome(
        fit.estimates().stream()
            .map(
                each ->
                    new Scored(
                        each,
                        areas.truth(each.domain(), each.occasion())
                            - (each.baseline().isEmpty()
                                ? 0
                                : areas.truth(each.domain(), each.baseline()))))
            .toList(),
        !fit.passedChecks());
  }

  /** The width, the RMSE and the bias are those of all areas' levels, over their mean value. */
  private static void print(String design, String model, List<Outcome> outcomes) {
    List<Scored> all = outcomes.stream().flatMap(outcome -> outcome.scores.stream()).toList();
    Predicate<Estimate> isLevel = each -> each.baseline().isEmpty();
    Predicate<Estimate> isArea = isLevel.and(each -> !each.domain().isEmpty());
    // A sampled area counts as such even where the model leaves its estimate out.
    Predicate<Estimate> isSampled = each -> !each.domain().endsWith("9");
    double unit = mean(all, isArea, Scored::truth) / 100;
    double changes = mean(all, isLevel.negate(), Scored::covers);
    System.out.printf(
        "| %s | %s | %.1f%% | %.1f%% | %.0f%% | %s | %.0f%% | %.1f%% | %.1f%% | %.0f%% |%n",
        design,
        model,
        mean(all, isArea.and(isSampled), Scored::covers),
        mean(all, isArea.and(isSampled.negate()), Scored::covers),
        mean(all, isLevel.and(isArea.negate()), Scored::covers),
        Double.isNaN(changes) ? "" : "%.1f%%".formatted(changes),
        mean(all, isArea, Scored::width) / unit,
        Math.sqrt(mean(all, isArea, each -> each.error() * each.error())) / unit,
        mean(all, isArea, Scored::error) / unit,
        100.0 * outcomes.stream().filter(Outcome::fails).count() / outcomes.size());
  }

  private static double mean(
      List<Scored> all, Predicate<Estimate> among, ToDoubleFunction<Scored> value) {
    return all.stream()
        .filter(each -> among.test(each.estimate))
        .mapToDouble(value)
        .average()
        .orElse(Double.NaN);
  }
}
