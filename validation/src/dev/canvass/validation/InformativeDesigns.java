package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Columns;
import dev.canvass.support.Designs;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The default fit and the weighted fit as written, over repeated samples from known populations.
 */
public final class InformativeDesigns {
  private static final double POVERTY_LINE = 10_900;
  private static final double LOW_SCORE = 600;

  private record Study(
      String title,
      Columns population,
      Design design,
      Function<Random, Columns> drawing,
      Function<Data, Survey> survey) {}

  private record Outcome(boolean asWritten, List<Estimate> estimates) {}

  private InformativeDesigns() {}

  /**
   * The arguments, if any, are the number of samples, the first seed and words from the titles to
   * run.
   */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    Stream.concat(schools(), households())
        .filter(study -> arguments.length < 3 || study.title.contains(arguments[2]))
        .forEach(study -> report(study, first, samples));
  }

  private static Stream<Study> schools() {
    Columns schools = Columns.read(Needs.shared("cases/api-targets/population.csv"));
    Frame census = Frame.census(schools.data());
    Function<String, Function<Data, Survey>> model =
        formula ->
            sample ->
                Survey.of(formula, sample)
                    .unit("school")
                    .population(census)
                    .estimate(Statistic.mean().by("county"));
    Function<Data, Survey> scores =
        model
            .apply("score ~ meals + type + (1 | county)")
            .andThen(survey -> survey.estimate(Statistic.shareBelow(LOW_SCORE)));
    IntToDoubleFunction low = row -> Math.exp(-schools.number("score", row) / 200);
    IntToDoubleFunction steep = row -> Math.pow(low.applyAsDouble(row), 2);
    double[] unrelated =
        Simulation.random(1000)
            .doubles(schools.rows())
            .map(u -> Math.exp(0.64 * Normal.quantile(u)))
            .toArray();
    return Stream.of(
        new Study(
            "600 schools, low scores oversampled",
            schools,
            Design.of(),
            random -> Designs.poisson(schools, low, 600, random),
            scores),
        new Study(
            "600 schools, equal chances",
            schools,
            Design.of(),
            random -> Designs.poisson(schools, row -> 1, 600, random),
            scores),
        new Study(
            "600 schools, unequal chances unrelated to the score",
            schools,
            Design.of(),
            random -> Designs.poisson(schools, row -> unrelated[row], 600, random),
            scores),
        new Study(
            "200 schools, low scores steeply oversampled",
            schools,
            Design.of(),
            random -> Designs.poisson(schools, steep, 200, random),
            scores),
        new Study(
            "150 districts and about 5 schools in each, low scores oversampled at both stages",
            schools,
            Design.of("district"),
            random -> Designs.twoStage(schools, "district", low, 150, 5, random),
            model.apply("score ~ meals + type + (1 | county/district)")),
        new Study(
            "40 districts and about 5 schools in each, low scores oversampled at both stages",
            schools,
            Design.of("district"),
            random -> Designs.twoStage(schools, "district", low, 40, 5, random),
            model.apply("score ~ meals + type + (1 | county/district)")),
        new Study(
            "600 schools, those that missed their target oversampled",
            schools,
            Design.of(),
            random ->
                Designs.poisson(
                    schools, row -> 4 - 3 * schools.number("met_target", row), 600, random),
            model
                .apply("met_target ~ meals + type + (1 | county)")
                .andThen(survey -> survey.response("met_target", Response.binomial()))));
  }

  private static Stream<Study> households() {
    Columns frame = Columns.read(Needs.shared("cases/income/frame.csv"));
    Columns incomes = Columns.read(Needs.shared("cases/income/population.csv"));
    Map<String, Double> income = new HashMap<>();
    IntStream.range(0, incomes.rows())
        .forEach(row -> income.put(incomes.text("household", row), incomes.number("income", row)));
    Columns households = frame.with("income", row -> income.get(frame.text("household", row)));
    Frame census = Frame.census(frame.data());
    Function<Data, Survey> survey =
        sample ->
            Survey.of(
                    "income ~ gender + size + wages + self_employed + pension + (1 | district)",
                    sample)
                .response("income", Response.power(0.5).bounds(0, Double.POSITIVE_INFINITY))
                .unit("household")
                .population(census)
                .estimate(Statistic.shareBelow(POVERTY_LINE))
                .estimate(Statistic.mean().by("district"));
    return Stream.of(
        new Study(
            "2,000 households, low incomes oversampled",
            households,
            Design.of(),
            random ->
                Designs.poisson(
                    households,
                    row -> households.number("income", row) < 12_000 ? 3 : 1,
                    2000,
                    random),
            survey),
        new Study(
            "2,000 households, equal chances",
            households,
            Design.of(),
            random -> Designs.poisson(households, row -> 1, 2000, random),
            survey));
  }

  private static void report(Study study, int first, int samples) {
    Map<String, Scorecard> cards = new TreeMap<>();
    Map<String, Double> truths = new HashMap<>();
    List<Outcome> outcomes =
        IntStream.range(first, first + samples)
            .parallel()
            .mapToObj(index -> outcomes(study, index))
            .flatMap(List::stream)
            .toList();
    for (Outcome outcome : outcomes) {
      for (Estimate estimate : outcome.estimates) {
        cards
            .computeIfAbsent(
                kind(estimate) + (outcome.asWritten ? ", weighted as written" : ", default"),
                key -> new Scorecard())
            .add(
                estimate,
                truths.computeIfAbsent(estimate.name(), key -> truth(study.population, estimate)));
      }
    }
    System.out.printf("%n%s: %d samples%n%s Width |%n", study.title, samples, Scorecard.HEADER);
    cards.forEach(
        (kind, card) -> System.out.printf("%s %.3g |%n", card.row(kind), card.meanWidth()));
  }

  private static List<Outcome> outcomes(Study study, int index) {
    Data sample = study.drawing.apply(new Random(Simulation.random(index).nextLong())).data();
    return Stream.of(false, true)
        .map(
            asWritten -> {
              Survey survey =
                  study
                      .survey
                      .apply(sample)
                      .weight("weight")
                      .design(study.design)
                      .seed(index)
                      .threads(1)
                      .leastRespondents(1);
              return new Outcome(
                  asWritten,
                  AreaPopulation.fitBriefly(
                          asWritten
                              ? survey.asWritten().design(study.design.weightedFit())
                              : survey)
                      .estimates());
            })
        .toList();
  }

  private static String kind(Estimate estimate) {
    return estimate.by().isEmpty()
        ? estimate.name()
        : estimate.sampleSize() == 0
            ? "unsampled domains"
            : estimate.sampleSize() < 20 ? "domains of 1 to 19" : "domains of 20 or more";
  }

  private static double truth(Columns population, Estimate estimate) {
    double line = estimate.response().equals("income") ? POVERTY_LINE : LOW_SCORE;
    return IntStream.range(0, population.rows())
        .filter(
            row ->
                estimate.by().isEmpty()
                    || population.text(estimate.by(), row).equals(estimate.domain()))
        .mapToDouble(row -> population.number(estimate.response(), row))
        .map(y -> estimate.statistic().equals("mean") ? y : y < line ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
