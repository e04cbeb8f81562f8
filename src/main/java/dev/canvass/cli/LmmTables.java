package dev.canvass.cli;

import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.output.store.OutputTable;
import java.util.List;
import java.util.function.Function;

/** The tables of canvass lmm, which are printed as CSV or inside its JSON. */
final class LmmTables {
  private LmmTables() {}

  static OutputTable effects(MultilevelFit fit) {
    return new OutputTable(
        List.of("group", "level", "term", "estimate", "variance"),
        () ->
            fit.groupEffects().stream()
                .map(
                    each ->
                        List.of(
                            each.group(),
                            each.level(),
                            each.term(),
                            each.estimate(),
                            each.variance())));
  }

  static OutputTable predictions(Predictions predictions, Function<Boolean, Object> flag) {
    return new OutputTable(
        List.of(
            "row",
            "rule",
            "location",
            "scale",
            "df",
            "lower",
            "upper",
            "observed",
            "log_density",
            "inside_hull",
            "beyond_range"),
        () -> predictions.rows().stream().map(row -> cells(row, flag)));
  }

  private static List<Object> cells(Predictions.Row row, Function<Boolean, Object> flag) {
    return List.of(
        row.row(),
        Words.of(row.rule()),
        row.location(),
        row.scale(),
        row.degreesOfFreedom(),
        row.lower(),
        row.upper(),
        row.observed(),
        row.logDensity(),
        flag.apply(row.insideHull()),
        String.join(";", row.beyondRange()));
  }
}
