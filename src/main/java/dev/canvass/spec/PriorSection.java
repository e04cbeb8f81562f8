package dev.canvass.spec;

import dev.canvass.prior.CovariancePrior;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The [prior] table of a model file. A prior is a name, or a table of its name and settings. */
final class PriorSection {
  private static final List<String> NAMES =
      List.of("huang-wand", "inverse-wishart", "wishart", "lkj", "jeffreys");
  private static final Pattern VALUE = Pattern.compile("(\\w+) = (-?\\d+\\.\\d+(?:E-?\\d+)?)");
  private static final Pattern DESCRIPTION = Pattern.compile("([\\w-]+)(?: \\(.*\\))?");

  private PriorSection() {}

  static Specification readAll(Section section, Specification before) {
    section.allow(List.of("cluster", "unit"));
    Specification read = before.withGiven(ModelSettings::clusterPrior, read(section, "cluster"));
    return read.withGiven(ModelSettings::unitPrior, read(section, "unit"));
  }

  static Optional<CovariancePrior> read(Section parent, String key) {
    if (parent.value(key).filter(String.class::isInstance).isPresent()) {
      return parent.choice(key, NAMES).map(name -> build(name, Map.of()));
    }
    return parent
        .section(key)
        .map(
            section -> {
              section.allow(List.of("name", "nu", "scale", "excess", "rate", "eta"));
              String name =
                  section
                      .choice("name", NAMES)
                      .orElseThrow(() -> section.missing("name", "\"huang-wand\""));
              List<String> keys = keysOf(name);
              section.allow(Stream.concat(Stream.of("name"), keys.stream()).toList());
              Map<String, Double> values = new HashMap<>();
              keys.forEach(
                  each -> section.number(each).ifPresent(value -> values.put(each, value)));
              return parent.at(key, () -> build(name, values));
            });
  }

  /** A lambda's own text differs from run to run. */
  static String describe(CovariancePrior prior) {
    return prior.getClass().isSynthetic() ? "a log density given from Java" : prior.toString();
  }

  /** The prior with a description such as {@code lkj (eta = 2.0, nu = 2.0, scale = 1.0)}. */
  static CovariancePrior described(String description) {
    Matcher whole = DESCRIPTION.matcher(description);
    if (!whole.matches() || !NAMES.contains(whole.group(1))) {
      return new FromJava.StoredPrior(description);
    }
    Map<String, Double> values = new HashMap<>();
    VALUE
        .matcher(description)
        .results()
        .forEach(value -> values.put(value.group(1), Double.parseDouble(value.group(2))));
    return values.keySet().equals(Set.copyOf(keysOf(whole.group(1))))
        ? build(whole.group(1), values)
        : new FromJava.StoredPrior(description);
  }

  private static List<String> keysOf(String name) {
    return switch (name) {
      case "wishart" -> List.of("excess", "rate");
      case "lkj" -> List.of("eta", "nu", "scale");
      case "jeffreys" -> List.of();
      default -> List.of("nu", "scale");
    };
  }

  private static CovariancePrior build(String name, Map<String, Double> values) {
    double nu = values.getOrDefault("nu", 2.0);
    double scale = values.getOrDefault("scale", 1.0);
    return switch (name) {
      case "inverse-wishart" -> CovariancePrior.inverseWishart(nu, scale);
      case "wishart" ->
          CovariancePrior.wishart(
              values.getOrDefault("excess", 2.0), values.getOrDefault("rate", 0.0));
      case "lkj" -> CovariancePrior.lkj(values.getOrDefault("eta", 1.0), nu, scale);
      case "jeffreys" -> CovariancePrior.jeffreys();
      default -> CovariancePrior.huangWand(nu, scale);
    };
  }
}
