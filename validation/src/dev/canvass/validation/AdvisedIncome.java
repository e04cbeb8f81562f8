package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Follower;
import dev.canvass.support.KnownPopulation;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Coverage in repeated samples of the income case, before and after its checks' advice is followed.
 */
public final class AdvisedIncome {
  private static final String FIRST =
      "income ~ gender + size + wages + self_employed + pension + (1 | district)";
  private static final double LINE = 10900;
  private static final int MOST_ROUNDS = 12;

  /** One sample's first fit and its last. */
  private static final Set<String> OF_FORMULAS =
      Set.of(
          "domain-effect",
          "slope",
          "curve",
          "fixed-term",
          "effect-shape",
          "spread-by-covariate",
          "spread-by-level");

  private record Outcome(
      List<Estimate> before,
      List<Estimate> after,
      Follower model,
      boolean toldOfSlopes,
      boolean passes) {}

  private final Columns frame = Columns.read(Needs.shared("cases/income/frame.csv"));
  private final Frame census = Frame.census(frame.data());
  private final Columns population;
  private final Map<String, List<Integer>> districts;
  private final Map<String, Long> sampleSizes;

  private AdvisedIncome() {
    Columns incomes = Columns.read(Needs.shared("cases/income/population.csv"));
    if (!incomes.cells().get("household").equals(frame.cells().get("household"))) {
      throw new IllegalStateException("The frame and the population list other households.");
    }
    population = frame.with("income", row -> incomes.text("income", row));
    districts =
        IntStream.range(0, frame.rows())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> frame.text("district", row), TreeMap::new, Collectors.toList()));
    sampleSizes =
        Columns.read(Needs.shared("cases/income/sample.csv")).cells().get("district").stream()
            .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
  }

  /** The argument, if any, is the number of samples. */
  public static void main(String[] arguments) {
    AdvisedIncome study = new AdvisedIncome();
    List<Outcome> outcomes =
        IntStream.range(0, arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100)
            .parallel()
            .mapToObj(study::follow)
            .toList();
    study.report("Before", outcomes.stream().map(Outcome::before).toList());
    study.report("After", outcomes.stream().map(Outcome::after).toList());
    System.out.printf(
        "%nOf %d samples, %d are told of slopes at once. The last model passes every check in"
            + " %d.%n",
        outcomes.size(),
        outcomes.stream().filter(Outcome::toldOfSlopes).count(),
        outcomes.stream().filter(Outcome::passes).count());
    System.out.println(
        "Samples by the changes that they take: "
            + outcomes.stream()
                .flatMap(each -> each.model().taken().stream().map(ModelCheck::check).distinct())
                .collect(Collectors.groupingBy(kind -> kind, TreeMap::new, Collectors.counting())));
    System.out.printf(
        "Changes: %.1f on average. The first sample ends with %s%n",
        outcomes.stream().mapToInt(each -> each.model().taken().size()).average().orElseThrow(),
        outcomes.get(0).model().taken().stream().map(ModelCheck::advice).toList());
  }

  /** The case's districts and sample sizes, with a simple random sample in each. */
  private Outcome follow(int index) {
    Random random = new Random(Simulation.random(index).nextLong());
    IntStream.Builder rows = IntStream.builder();
    sampleSizes.forEach(
        (district, size) -> {
          List<Integer> shuffled = new ArrayList<>(districts.get(district));
          Collections.shuffle(shuffled, random);
          shuffled.stream().limit(size).forEach(rows::add);
        });
    Data sample = population.select(rows.build().toArray()).data();
    Follower model = Follower.NEW;
    SurveyFit first = fit(sample, model, index);
    SurveyFit last = first;
    for (int round = 0; round < MOST_ROUNDS && model.after(ofFormulas(last)).isPresent(); round++) {
      model = model.after(ofFormulas(last)).orElseThrow();
      last = fit(sample, model, index);
    }

    return new Outcome(
        first.estimates(),
        last.estimates(),
        model,
        first.checks().stream().anyMatch(check -> check.check().equals("slope") && !check.passed()),
        last.passedChecks());
  }

  /** The study follows advice on the two formulas, and keeps the response's transformation. */
  private static List<ModelCheck> ofFormulas(SurveyFit fit) {
    return fit.checks().stream().filter(check -> OF_FORMULAS.contains(check.check())).toList();
  }

  /** Chains this short get no refits of influential units, which the advice has no need of. */
  private SurveyFit fit(Data sample, Follower model, int seed) {
    return model
        .applyTo(Survey.of(FIRST, sample).asWritten())
        .unit("household")
        .population(census)
        .response("income", Response.power(0.5))
        .estimate(Statistic.mean().by("district"))
        .estimate(Statistic.shareBelow(LINE).by("district"))
        .estimate(Statistic.povertyGap(LINE).by("district"))
        .estimate(Statistic.gini().by("district"))
        .estimate(Statistic.quantile(0.5).by("district"))
        .chains(3)
        .warmup(200)
        .draws(190)
        .thin(3)
        .seed(seed)
        .threads(1)
        .leastRespondents(1)
        .fit();
  }

  private void report(String title, List<List<Estimate>> fits) {
    Map<String, Scorecard> cards = new TreeMap<>();
    Map<String, Double> truths = new HashMap<>();
    for (Estimate estimate : fits.stream().flatMap(List::stream).toList()) {
      cards
          .computeIfAbsent(
              estimate.statistic() + (estimate.by().isEmpty() ? ", whole" : ", districts"),
              key -> new Scorecard())
          .add(estimate, truths.computeIfAbsent(estimate.name(), key -> truth(estimate)));
    }
    System.out.printf("%n%s%n%s%n", title, Scorecard.HEADER);
    cards.forEach((kind, card) -> System.out.println(card.row(kind)));
  }

  private double truth(Estimate estimate) {
    double[] incomes =
        (estimate.by().isEmpty()
                ? IntStream.range(0, population.rows()).boxed()
                : districts.get(estimate.domain()).stream())
            .mapToDouble(row -> population.number("income", row))
            .toArray();
    return KnownPopulation.statistic(
        estimate.statistic(), estimate.statistic().equals("quantile") ? 0.5 : LINE, incomes);
  }
}
