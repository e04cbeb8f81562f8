package dev.canvass.output.report;

import dev.canvass.check.Agreement;
import dev.canvass.check.Assessment;
import dev.canvass.check.PredictiveCheck;
import dev.canvass.check.finding.Check;
import dev.canvass.check.finding.Subject;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every check in a table, and the most surprising predictive ones as figures. */
final class CheckSection {
  private static final int MOST_FIGURES = 16;
  private static final int MOST_UNFOLDED = 60;
  private static final int POINTS = 80;

  /** Replicates with no more distinct values than this are drawn as bars. */
  private static final int MOST_BARS = 30;

  private CheckSection() {}

  static void write(Html html, Assessment assessment) {
    List<Check> all = assessment.findings().checks();
    List<PredictiveCheck> checks = assessment.predictive();
    html.section(
        "checks",
        "Checks",
        () -> {
          html.note(
              "A check fails if its p-value is under its limit and the departure is not trivial."
                  + " The limits are such that a true model fails some check in at most 5% of fits."
                  + " In an adaptive fit, a departure that puts no published figure in doubt is"
                  + " only noted. The worst come first.");
          html.foldable(
              "Table of " + Rounding.count(all.size(), "check"),
              !assessment.findings().passed() && all.size() <= MOST_UNFOLDED,
              table(all));
          agreements(html, assessment);
          html.element("h3", "Predictive checks");
          html.note(
              "The model simulates the sample many times over. If it fits, each statistic of the"
                  + " real sample lies among the simulated ones. P is the share of simulations"
                  + " above it."
                  + (checks.stream().anyMatch(check -> !check.by().isEmpty())
                      ? " Over domains, the statistic is their total distance from the simulations'"
                          + " means, and only a large one counts against the model."
                      : "")
                  + (checks.size() > MOST_FIGURES
                      ? " The %d most surprising are drawn.".formatted(MOST_FIGURES)
                      : ""));
          html.grid(
              checks.size() % 3 == 0 ? 3 : 4,
              () ->
                  drawn(checks)
                      .forEach(
                          check ->
                              figure(html, check, assessment.findings().fails(check.subject()))));
        });
  }

  private static void agreements(Html html, Assessment assessment) {
    if (assessment.agreements().isEmpty()) {
      return;
    }
    html.element("h3", "Agreement with the direct estimates");
    html.note(
        "A domain's direct estimate uses its own sample alone. It agrees with the model if it lies"
            + " within the 95% range of the direct estimates that the model simulates for the same"
            + " units. The counts are averages over some draws.");
    HtmlTable table =
        new HtmlTable(
            2, List.of("Statistic", "By", "Sampled domains", "Agree", "Expected", "Result"));
    for (Agreement each : assessment.agreements()) {
      boolean fails = assessment.findings().fails(each.subject());
      table.add(
          fails,
          List.of(
              each.label(),
              each.by(),
              Rounding.count(each.domains()),
              Rounding.count(Math.rint(each.agreeing())),
              Rounding.count(Math.rint(each.expected())),
              fails ? "failed" : "passed"));
    }
    html.foldable(
        "Table of " + Rounding.count(assessment.agreements().size(), "comparison"),
        assessment.agreements().size() <= MOST_UNFOLDED,
        table.html());
  }

  private static List<PredictiveCheck> drawn(List<PredictiveCheck> checks) {
    return IntStream.range(0, checks.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> unsurprising(checks.get(i))))
        .limit(MOST_FIGURES)
        .sorted()
        .map(checks::get)
        .toList();
  }

  private static double unsurprising(PredictiveCheck check) {
    double above = check.tailProbability();
    return check.by().isEmpty() ? 2 * Math.min(above, 1 - above) : above;
  }

  private static void figure(Html html, PredictiveCheck check, boolean fails) {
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
        .with("tone", fails ? "bad" : "ink")
        .addTo(
            html,
            check.label(),
            "P: "
                + probability(check)
                + (fails ? ". Fails." : ".")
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

  private static Html table(List<Check> checks) {
    HtmlTable table =
        new HtmlTable(
            4, List.of("Check", "Response", "Statistic", "By", "p-value", "Limit", "Result"));
    double leastLimit = checks.stream().mapToDouble(Check::limit).min().orElse(1);
    Rounding rounding = Rounding.of(leastLimit, leastLimit);
    for (Check check : checks) {
      Subject subject = check.subject();
      table.add(
          !check.passed(),
          List.of(
              subject.kind().label,
              subject.response(),
              subject.statistic(),
              subject.by(),
              rounding.positive(Math.max(check.pValue(), Double.MIN_VALUE)),
              rounding.text(check.limit()),
              check.grade().name().toLowerCase(Locale.ROOT)));
    }
    return table.html();
  }

  private static String probability(PredictiveCheck check) {
    return Rounding.probability(check.tailProbability(), check.replicates().length);
  }
}
