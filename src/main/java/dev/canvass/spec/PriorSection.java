package dev.canvass.spec;

import dev.canvass.prior.CovariancePrior;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The [prior] table of a model file. A prior is a name, or a table of its name and settings. */
final class PriorSection {
  private static final List<String> NAMES =
      List.of("huang-wand", "inverse-wishart", "wishart", "lkj", "jeffreys");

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
