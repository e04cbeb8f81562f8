package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One quantity on one occasion, or its change, in the domains of one grouping.
 *
 * @param overall the whole population's
 * @param rows the domains', in the order of their names
 */
record Panel(EstimateRow overall, List<EstimateRow> rows) {
  private record Key(String response, Indicator indicator, String by, String period) {
    static Key of(Target target, String by) {
      return new Key(target.response(), target.indicator(), by, Wording.period(target));
    }
  }

  /** Grouping by grouping, and within each in the order of the whole population's rows. */
  static List<Panel> all(Results results, List<EstimateRow> whole) {
    Map<Key, List<EstimateRow>> byKey =
        results.rows().stream()
            .collect(Collectors.groupingBy(row -> Key.of(row.target(), row.target().by())));
    List<String> groupings =
        results.rows().stream()
            .map(row -> row.target().by())
            .filter(by -> !by.isEmpty())
            .distinct()
            .toList();
    List<Panel> panels = new ArrayList<>();
    for (String by : groupings) {
      Comparator<EstimateRow> byName =
          Comparator.comparing(row -> row.target().domain(), NameOrder.ofDomains(results, by));
      for (EstimateRow overall : whole) {
        List<EstimateRow> rows = byKey.get(Key.of(overall.target(), by));
        if (rows != null) {
          panels.add(new Panel(overall, rows.stream().sorted(byName).toList()));
        }
      }
    }
    return panels;
  }

  /** The first domain's, which differs from the others' only in its name and sizes. */
  Target target() {
    return rows.get(0).target();
  }

  /** Those with a finite estimate, from the highest. */
  List<EstimateRow> ranked() {
    return rows.stream()
        .filter(row -> Double.isFinite(row.estimate()))
        .sorted(Comparator.comparingDouble(EstimateRow::estimate).reversed())
        .toList();
  }
}
