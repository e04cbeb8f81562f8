package dev.canvass.spec;

import dev.canvass.data.table.Labels;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.List;
import java.util.stream.Stream;
import org.tomlj.TomlTable;

/**
 * Reads an [[estimate]] table. Its lists give a request for each statistic at each setting that
 * applies.
 */
final class EstimateSection {
  private static final List<String> STATISTICS =
      List.of(
          "mean",
          "total",
          "share-below",
          "share-above",
          "poverty-gap",
          "poverty-severity",
          "quantile",
          "gini",
          "quintile-share-ratio",
          "ratio");

  private EstimateSection() {}

  static List<Request> read(Section section) {
    section.allow(
        List.of("statistic", "threshold", "probability", "denominator", "by", "response"));
    List<Indicator> indicators = indicators(section, STATISTICS);
    if (indicators.isEmpty()) {
      throw section.missing("statistic", "\"mean\"");
    }
    List<String> by = section.texts("by");
    String response = section.text("response").orElse(null);
    return indicators.stream()
        .map(indicator -> section.at("by", () -> new Request(indicator, by, response)))
        .toList();
  }

  /** None if the table names no statistic. */
  static List<Indicator> indicators(Section section, List<String> allowed) {
    List<String> statistics = section.choices("statistic", allowed);
    for (String key : List.of("threshold", "probability", "denominator")) {
      if (section.has(key)
          && statistics.stream().map(EstimateSection::settingOf).noneMatch(key::equals)) {
        throw statistics.isEmpty()
            ? section.missing("statistic", "\"share-below\"")
            : section.problem(
                key, "does not apply to %s. Remove it.".formatted(String.join(" or ", statistics)));
      }
    }
    return statistics.stream().flatMap(statistic -> indicators(section, statistic)).toList();
  }

  private static String settingOf(String statistic) {
    return switch (statistic) {
      case "quantile" -> "probability";
      case "ratio" -> "denominator";
      default -> ThresholdMeasure.named(statistic).isPresent() ? "threshold" : "";
    };
  }

  private static Stream<Indicator> indicators(Section section, String statistic) {
    String key = settingOf(statistic);
    if (!key.isEmpty() && !section.has(key)) {
      throw section.missing(key, key.equals("denominator") ? "\"income\"" : "0.5");
    }
    return switch (statistic) {
      case "mean" -> Stream.of(Indicator.Sum.MEAN);
      case "total" -> Stream.of(Indicator.Sum.TOTAL);
      case "gini" -> Stream.of(new Indicator.Gini());
      case "quintile-share-ratio" -> Stream.of(new Indicator.QuintileShareRatio());
      case "ratio" ->
          section.texts(key).stream().map(name -> new Indicator.Ratio(Labels.tidy(name)));
      case "quantile" ->
          section.numbers(key).stream().map(p -> section.at(key, () -> new Indicator.Quantile(p)));
      default ->
          section.each(key).stream()
              .flatMap(
                  threshold ->
                      atThreshold(
                          section, ThresholdMeasure.named(statistic).orElseThrow(), threshold));
    };
  }

  private static Stream<Indicator> atThreshold(
      Section section, ThresholdMeasure measure, Object threshold) {
    if (threshold instanceof Number number) {
      return Stream.of(
          section.at("threshold", () -> new Indicator.AtValue(measure, number.doubleValue())));
    }
    if (!(threshold instanceof TomlTable table) || table.size() != 1) {
      throw section.problem(
          "threshold",
          "must be a number, without quotation marks, { median = 0.6 }, { column = \"line\" }, or a"
              + " list of those.");
    }
    Section inner =
        new Section(section.source(), "a threshold", table).allow(List.of("median", "column"));
    return Stream.concat(
        inner.numbers("median").stream()
            .map(share -> inner.at("median", () -> new Indicator.AtMedian(measure, share))),
        inner.texts("column").stream()
            .map(column -> new Indicator.AtColumn(measure, Labels.tidy(column))));
  }
}
