package dev.canvass.spec;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A [[benchmark]] as the user gives it.
 *
 * @param within the columns of the domains that have a target; none for the whole population
 * @param statistic what the targets are; if absent, what the estimates ask of these domains
 */
public record BenchmarkSettings(
    @Nullable String response,
    List<String> by,
    List<String> within,
    @Nullable Indicator statistic,
    TargetFigures target) {
  /** Where the figures come from. */
  public sealed interface TargetFigures {}

  /** The sample's own direct estimates. */
  public record DirectTarget() implements TargetFigures {}

  /** One figure, for the whole population on its only occasion. */
  public record NumberTarget(double value) implements TargetFigures {
    public NumberTarget {
      if (!Double.isFinite(value)) {
        throw new InputException("A benchmark's target is " + value + ". Make it a finite number.");
      }
    }
  }

  /** A row for each domain and occasion. */
  public record TableTarget(TableSource source) implements TargetFigures {}

  public BenchmarkSettings {
    if (statistic != null && !addsUp(statistic)) {
      throw new InputException(
          "A benchmark cannot be combined with %s, which does not add up over domains. Benchmark a mean, a total, or a statistic at a threshold."
              .formatted(statistic.label()));
    }
    if (Set.copyOf(within).containsAll(by)) {
      throw new InputException(
          "A benchmark needs domains that are smaller than those with a target. Name their column"
              + " in by, and the larger ones' in within.");
    }
  }

  static BenchmarkSettings read(Section section, Path model) {
    section.allow(List.of("response", "by", "within", "target", "statistic", "threshold"));
    if (!section.has("by")) {
      throw section.missing("by", "\"area\"");
    }
    Object given =
        section
            .value("target")
            .orElseThrow(() -> section.missing("target", "\"direct\", a number, or a file's name"));
    TargetFigures target =
        given instanceof Number number
            ? section.at("target", () -> new NumberTarget(number.doubleValue()))
            : given.equals("direct")
                ? new DirectTarget()
                : new TableTarget(
                    new TableSource.OnDisk(
                        ModelFile.path(section, "target", model, "targets.csv"),
                        FileFormat.DETECTED));
    List<Indicator> statistics =
        EstimateSection.indicators(
            section,
            List.of(
                "mean", "total", "share-below", "share-above", "poverty-gap", "poverty-severity"));
    if (statistics.size() > 1) {
      throw section.problem(
          "statistic", "must be one statistic at one threshold. Give each its own [[benchmark]].");
    }
    String response = section.text("response").orElse(null);
    List<String> by = section.texts("by");
    List<String> within = section.texts("within");
    return section.at(
        "by",
        () ->
            new BenchmarkSettings(
                response, by, within, statistics.isEmpty() ? null : statistics.get(0), target));
  }

  /** The estimates that it adjusts, and then those that they add up to. */
  public List<Request> requests(List<Request> asked, List<String> responses) {
    if (response == null && responses.size() > 1) {
      throw new InputException(
          "A benchmark needs its response, since the formula has several: %s. Name one."
              .formatted(Spelling.list(responses)));
    }
    int place = response == null ? 0 : Request.place(response, responses);
    Indicator indicator = statistic != null ? statistic : implied(asked, responses, place);
    return Stream.of(by, within)
        .map(columns -> new Request(indicator, columns, responses.get(place)))
        .toList();
  }

  /** A mean or a total before any other. The direct mean serves both, since the sizes are known. */
  private Indicator implied(List<Request> asked, List<String> responses, int place) {
    Set<String> columns = by.stream().map(Labels::tidy).collect(Collectors.toSet());
    List<Indicator> all =
        asked.stream()
            .filter(
                request ->
                    Set.copyOf(request.by()).equals(columns)
                        && request.responses(responses).contains(place))
            .map(Request::indicator)
            .filter(BenchmarkSettings::addsUp)
            .distinct()
            .toList();
    List<Indicator> sums = all.stream().filter(Indicator.Sum.class::isInstance).toList();
    List<Indicator> candidates = sums.isEmpty() ? all : sums;
    if (candidates.isEmpty() || (sums.size() > 1 && target instanceof DirectTarget)) {
      return Indicator.Sum.MEAN;
    }
    if (candidates.size() > 1) {
      throw new InputException(
          "A benchmark by %s could be of %s. Say with statistic which of them its target is."
              .formatted(
                  String.join(":", by),
                  String.join(" or ", candidates.stream().map(Indicator::label).toList())));
    }
    return candidates.get(0);
  }

  private static boolean addsUp(Indicator indicator) {
    return indicator instanceof Indicator.Sum || indicator instanceof Indicator.AtThreshold;
  }
}
