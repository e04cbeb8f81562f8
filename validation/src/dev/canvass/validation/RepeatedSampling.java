package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Bias, RMSE and coverage over repeated samples from two real populations. */
public final class RepeatedSampling {
  private final Columns population;
  private final String occasion;
  private final int[] seeds;
  private final Map<String, Double> truths = new HashMap<>();

  private RepeatedSampling(Columns population, String occasion, int[] seeds) {
    this.population = population;
    this.occasion = occasion;
    this.seeds = seeds;
  }

  /** The arguments, if any, are the number of samples, the first seed, and star, api or targets. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
    int first = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
    int[] seeds = IntStream.range(first, first + samples).toArray();
    Predicate<String> wanted = name -> arguments.length < 3 || arguments[2].equals(name);
    if (wanted.test("star")) {
      star(seeds);
    }
    if (wanted.test("api")) {
      api(seeds);
    }
    if (wanted.test("targets")) {
      targets(seeds);
    }
  }

  /** The design of api-targets: 120 districts, in one year. */
  private static void targets(int[] seeds) {
    Columns schools =
        Columns.read(Needs.shared("cases/api-targets/population.csv")).with("year", row -> 2000);
    Frame frame = Frame.census(schools.data());
    new RepeatedSampling(schools, "year", seeds)
        .report(
            "api-targets",
            apiDesign(schools, 120),
            sample ->
                Survey.of("cbind(score, met_target) ~ meals + type + (1 | county/district)", sample)
                    .unit("school")
                    .response("met_target", Response.binomial())
                    .estimate(Statistic.mean().by("county"))
                    .population(frame));
  }

  /** 16 schools in both grades, 14 in the first only and 12 in the second, with 10 pupils each. */
  private static void star(int[] seeds) {
    Columns pupils = Columns.read(Needs.shared("cases/star/population.csv"));
    Frame frame = Frame.cells(pupils.counted("school", "grade").data(), "count");
    List<List<Integer>> schools = groups(pupils, "school");
    Function<Random, Columns> design =
        random -> {
          Map<Integer, Double> weights = new TreeMap<>();
          List<List<Integer>> drawn = draw(schools, 42, random);
          for (String grade : List.of("1", "3")) {
            List<List<Integer>> visited =
                grade.equals("1") ? drawn.subList(0, 30) : drawn.subList(14, 42);
            for (List<Integer> school : visited) {
              List<Integer> rows =
                  school.stream().filter(row -> pupils.text("grade", row).equals(grade)).toList();
              List<Integer> taken = draw(rows, 10, random);
              taken.forEach(
                  row ->
                      weights.put(
                          row,
                          (double) schools.size() / visited.size() * rows.size() / taken.size()));
            }
          }
          return weighted(pupils, weights);
        };
    new RepeatedSampling(pupils, "grade", seeds)
        .report(
            "star",
            design,
            sample ->
                Survey.of("cbind(read, math) ~ 1 + (1 | school)", sample)
                    .population(frame)
                    .response("read", Response.log())
                    .response("math", Response.log()));
  }

  /** So many districts with equal probability, and up to 5 schools in each, in both years. */
  static Function<Random, Columns> apiDesign(Columns schools, int count) {
    List<List<List<Integer>>> districts =
        List.copyOf(
            groups(schools, "school").stream()
                .collect(
                    Collectors.groupingBy(
                        school -> schools.text("district", school.get(0)),
                        TreeMap::new,
                        Collectors.toList()))
                .values());
    return random -> {
      Map<Integer, Double> weights = new TreeMap<>();
      for (List<List<Integer>> district : draw(districts, count, random)) {
        List<List<Integer>> taken = draw(district, 5, random);
        taken.stream()
            .flatMap(List::stream)
            .forEach(
                row ->
                    weights.put(
                        row, (double) districts.size() / count * district.size() / taken.size()));
      }
      return weighted(schools, weights);
    };
  }

  private static void api(int[] seeds) {
    Columns schools = Columns.read(Needs.shared("cases/api/population.csv"));
    Frame frame = Frame.census(schools.data());
    Function<Random, Columns> design = apiDesign(schools, 40);
    RepeatedSampling study = new RepeatedSampling(schools, "year", seeds);
    UnaryOperator<Survey> estimates =
        survey ->
            survey
                .unit("school")
                .estimate(Statistic.shareBelow(600))
                .estimate(Statistic.mean().by("county"));
    for (String terms : List.of("(1 | district)", "(1 | county/district)")) {
      study.report(
          "api as a panel, with " + terms,
          design,
          sample ->
              estimates
                  .apply(Survey.of("score ~ meals + type + " + terms, sample))
                  .panel(true)
                  .population(frame));
    }
  }

  private void report(
      String title, Function<Random, Columns> design, Function<Data, Survey> survey) {
    Map<String, Scorecard> cards = new LinkedHashMap<>();
    Arrays.stream(seeds)
        .parallel()
        .mapToObj(
            index ->
                AreaPopulation.fitBriefly(
                    survey
                        .apply(design.apply(new Random(Simulation.random(index).nextLong())).data())
                        .occasion(occasion)
                        .weight("weight")
                        .seed(index)
                        .threads(1)
                        .leastRespondents(1)))
        .forEachOrdered(
            fit -> {
              for (Estimate estimate : fit.estimates()) {
                cards
                    .computeIfAbsent(kind(estimate), key -> new Scorecard())
                    .add(estimate, truths.computeIfAbsent(estimate.name(), key -> truth(estimate)));
              }
            });
    System.out.printf("%n%s: %d samples%n%s Width |%n", title, seeds.length, Scorecard.HEADER);
    cards.forEach(
        (kind, card) -> System.out.printf("%s %.3g |%n", card.row(kind), card.meanWidth()));
  }

  private static String kind(Estimate estimate) {
    return estimate.by().isEmpty()
        ? estimate.name()
        : (estimate.sampleSize() > 0 ? "sampled" : "unsampled")
            + " counties' "
            + (estimate.baseline().isEmpty() ? "means of " : "changes of ")
            + estimate.response();
  }

  private double truth(Estimate estimate) {
    return level(estimate, estimate.occasion())
        - (estimate.baseline().isEmpty() ? 0 : level(estimate, estimate.baseline()));
  }

  private double level(Estimate estimate, String when) {
    return IntStream.range(0, population.rows())
        .filter(row -> population.text(occasion, row).equals(when))
        .filter(
            row ->
                estimate.by().isEmpty()
                    || population.text(estimate.by(), row).equals(estimate.domain()))
        .mapToDouble(row -> population.number(estimate.response(), row))
        .map(y -> estimate.statistic().equals("mean") ? y : y < 600 ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static List<List<Integer>> groups(Columns columns, String key) {
    return List.copyOf(
        IntStream.range(0, columns.rows())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> columns.text(key, row), TreeMap::new, Collectors.toList()))
            .values());
  }

  /** A simple random sample, or all if there are no more. */
  private static <T> List<T> draw(List<T> from, int size, Random random) {
    List<T> shuffled = new ArrayList<>(from);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, Math.min(size, from.size()));
  }

  private static Columns weighted(Columns population, Map<Integer, Double> weights) {
    int[] rows = weights.keySet().stream().mapToInt(Integer::intValue).toArray();
    return population.select(rows).with("weight", row -> weights.get(rows[row]));
  }
}
