package dev.canvass.report;

import dev.canvass.assessment.PredictiveCheck;
import dev.canvass.diagnostics.Moments;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The posterior predictive checks: all in a table, and the most surprising as figures. */
final class CheckSection {
  private static final int MOST_FIGURES = 16;
  private static final int POINTS = 80;

  /** Replicates with no more distinct values than this are drawn as bars. */
  private static final int MOST_BARS = 30;

  private CheckSection() {}

  static void write(Html html, List<PredictiveCheck> checks) {
    html.section(
        "checks",
        "Predictive checks",
        () -> {
          html.note(
              "The model simulates the sample many times over. If it fits, each statistic of the"
                  + " real sample lies among the simulated ones. P is the share of simulations"
                  + " above it, and a check fails where P is within 0.005 of 0 or 1."
                  + (checks.size() > MOST_FIGURES
                      ? " The %d most surprising are drawn.".formatted(MOST_FIGURES)
                      : ""));
          boolean bounded = checks.stream().map(PredictiveCheck::statistic).distinct().count() > 3;
          html.grid(bounded ? 4 : 3, () -> drawn(checks).forEach(check -> figure(html, check)));
          html.foldable(
              "Table of " + Rounding.count(checks.size(), "check"),
              checks.size() > MOST_FIGURES,
              table(checks));
        });
  }

  private static List<PredictiveCheck> drawn(List<PredictiveCheck> checks) {
    return IntStream.range(0, checks.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(checks.get(i).tailProbability() - 0.5)))
        .limit(MOST_FIGURES)
        .sorted()
        .map(checks::get)
        .toList();
  }

  private static void figure(Html html, PredictiveCheck check) {
    double[] sorted = Moments.sorted(check.replicates());
    Optional<Curve> curve =
        Arrays.stream(sorted).distinct().limit(MOST_BARS + 1).count() > MOST_BARS
            ? Curve.of(
                sorted, Moments.quantile(sorted, 0.025), Moments.quantile(sorted, 0.975), POINTS)
            : Optional.empty();
    curve
        .map(Curve::chart)
        .orElseGet(() -> bars(sorted))
        .with("mark", check.observed())
        .with("markLabel", "sample")
        .with("tone", check.isSurprising() ? "bad" : "ink")
        .addTo(
            html,
            check.label(),
            "P: "
                + probability(check)
                + (check.isSurprising() ? ". Fails." : ".")
                + curve.map(Curve::remark).orElse(""));
  }

  private static Chart bars(double[] values) {
    Map<Double, Long> counts =
        Arrays.stream(values)
            .boxed()
            .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
    return new Chart("bars")
        .with("values", List.copyOf(counts.keySet()))
        .with("counts", List.copyOf(counts.values()));
  }

  private static Html table(List<PredictiveCheck> checks) {
    HtmlTable table =
        new HtmlTable(1, List.of("Statistic", "Sample", "95% of simulations", "P", "Caution"));
    for (PredictiveCheck check : checks) {
      double[] sorted = Moments.sorted(check.replicates());
      double lower = Moments.quantile(sorted, 0.025);
      double upper = Moments.quantile(sorted, 0.975);
      Rounding rounding = Rounding.of(check.observed(), (upper - lower) / 4);
      table.add(
          check.isSurprising(),
          List.of(
              check.label(),
              rounding.text(check.observed()),
              rounding.interval(lower, upper),
              probability(check),
              check.isSurprising() ? "fails" : ""));
    }
    return table.html();
  }

  private static String probability(PredictiveCheck check) {
    return Rounding.probability(check.tailProbability(), check.replicates().length);
  }
}
