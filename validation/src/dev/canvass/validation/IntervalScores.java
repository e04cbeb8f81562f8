package dev.canvass.validation;

import dev.canvass.Estimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the estimates of repeated samples fare, for each statistic in each scope. */
final class IntervalScores {
  static final List<String> SCOPES = List.of("whole", "sampled", "unsampled");

  /** The scope is one of {@link #SCOPES}. */
  record Key(String scope, String statistic) {}

  /**
   * One estimate's outcome, or the mean of many.
   *
   * @param intervalScore the interval's width plus 40 times its miss
   */
  record Score(double covered, double absoluteError, double intervalScore) {}

  private final Map<Key, List<Score>> scores =
      new TreeMap<>(
          Comparator.comparing((Key key) -> SCOPES.indexOf(key.scope))
              .thenComparing(Key::statistic));

  /** An estimate whose truth is undefined is passed over. */
  void add(Estimate estimate, double truth) {
    add(estimate.statistic(), estimate, truth);
  }

  /** The same under another name than its statistic's. */
  synchronized void add(String statistic, Estimate estimate, double truth) {
    if (Double.isNaN(truth)) {
      return;
    }
    double miss = Math.max(0, Math.max(estimate.lower() - truth, truth - estimate.upper()));
    String scope = SCOPES.get(estimate.by().isEmpty() ? 0 : estimate.sampleSize() > 0 ? 1 : 2);
    scores
        .computeIfAbsent(new Key(scope, statistic), key -> new ArrayList<>())
        .add(
            new Score(
                miss <= 1e-9 * Math.abs(truth) ? 1 : 0,
                Math.abs(estimate.estimate() - truth),
                estimate.upper() - estimate.lower() + 40 * miss));
  }

  Map<Key, Score> means() {
    Map<Key, Score> means = new LinkedHashMap<>();
    scores.forEach(
        (key, all) ->
            means.put(
                key,
                new Score(
                    mean(all, Score::covered),
                    mean(all, Score::absoluteError),
                    mean(all, Score::intervalScore))));
    return means;
  }

  /** Each coverage, with the error and the interval score as multiples of some others. */
  Map<Key, Score> relativeTo(Map<Key, Score> others) {
    Map<Key, Score> relative = means();
    relative.replaceAll(
        (key, own) ->
            new Score(
                own.covered,
                own.absoluteError / others.get(key).absoluteError,
                own.intervalScore / others.get(key).intervalScore));
    return relative;
  }

  /** Prints the coverage alone, in the order of {@link #print}. */
  void printCoverage(String title) {
    for (String scope : SCOPES) {
      System.out.printf(
          "%-12s %-9s cover %s%n", title, scope, coverages(of(scope, means()).toList()));
    }
  }

  /** Prints a line for each scope, with the statistics in the order of their names. */
  static void print(String title, Map<Key, Score> relative) {
    for (String scope : SCOPES) {
      List<Score> own = of(scope, relative).toList();
      if (!own.isEmpty()) {
        System.out.printf(
            "%-12s %-9s cover %s | error %s | score %s%n",
            title,
            scope,
            coverages(own),
            listed(own, score -> "%.2f".formatted(score.absoluteError)),
            listed(own, score -> "%.2f".formatted(score.intervalScore)));
      }
    }
  }

  /**
   * Prints the mean and the least coverage of each scope over some studies, and the geometric means
   * of the ratios.
   */
  static void summarise(String title, List<Map<Key, Score>> studies) {
    for (String scope : SCOPES) {
      List<Score> all = studies.stream().flatMap(study -> of(scope, study)).toList();
      System.out.printf(
          "%-12s %-9s cover %.1f on average, and at least %.1f | error %.3f | score %.3f%n",
          title,
          scope,
          100 * mean(all, Score::covered),
          100 * all.stream().mapToDouble(Score::covered).min().orElse(Double.NaN),
          Math.exp(mean(all, score -> Math.log(score.absoluteError))),
          Math.exp(mean(all, score -> Math.log(score.intervalScore))));
    }
  }

  private static Stream<Score> of(String scope, Map<Key, Score> scores) {
    return scores.entrySet().stream()
        .filter(each -> each.getKey().scope.equals(scope))
        .map(Map.Entry::getValue);
  }

  private static String coverages(List<Score> scores) {
    return listed(scores, score -> "%5.1f".formatted(100 * score.covered));
  }

  private static String listed(List<Score> scores, Function<Score, String> cell) {
    return scores.stream().map(cell).collect(Collectors.joining(" "));
  }

  private static double mean(List<Score> scores, ToDoubleFunction<Score> figure) {
    return scores.stream().mapToDouble(figure).average().orElse(Double.NaN);
  }
}
