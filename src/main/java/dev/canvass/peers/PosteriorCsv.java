package dev.canvass.peers;

import dev.canvass.input.InputException;
import dev.canvass.math.Ordering;
import dev.canvass.table.Column;
import dev.canvass.table.Factor;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A table of draws as R's posterior package writes it. Without .chain, it is one chain. */
final class PosteriorCsv {
  private static final Set<String> INDICES = Set.of(".chain", ".iteration", ".draw", "");

  private PosteriorCsv() {}

  static void read(Table table, ChainSet chains, Consumer<String> warnings) {
    Factor chain =
        table
            .find(".chain")
            .map(Column::factor)
            .orElseGet(() -> Factor.constant("1", table.rows()));
    if (table.find(".chain").isEmpty()) {
      warnings.accept(
          table.source()
              + " has no column .chain, so it counts as one chain, with a quantity in every"
              + " column.");
    }
    Optional<Column> order = table.find(".iteration").or(() -> table.find(".draw"));
    order.ifPresent(Column::requireComplete);
    double[] position =
        order
            .map(Column::numbers)
            .orElseGet(() -> IntStream.range(0, table.rows()).asDoubleStream().toArray());
    for (int[] members : Ordering.groups(chain.codesAmong(chain.levels()), chain.levels().size())) {
      int[] rows =
          Arrays.stream(members)
              .boxed()
              .sorted(Comparator.comparingDouble(row -> position[row]))
              .mapToInt(row -> row)
              .toArray();
      for (int i = 1; i < rows.length; i++) {
        if (position[rows[i]] == position[rows[i - 1]]) {
          throw order
              .orElseThrow()
              .problem(
                  rows[i],
                  "occurs twice in one chain. Number the chains in .chain, and the draws within"
                      + " each.");
        }
      }
      Map<String, double[]> draws = new LinkedHashMap<>();
      for (Column column : table.columns()) {
        if (!INDICES.contains(column.name())
            && draws.put(column.name(), values(column, rows)) != null) {
          throw new InputException(
              "%s has two columns named \"%s\". Rename one."
                  .formatted(table.source(), column.name()));
        }
      }
      chains.add("chain " + chain.label(rows[0]) + " of " + table.source(), draws);
    }
  }

  private static double[] values(Column column, int[] rows) {
    return Arrays.stream(rows)
        .mapToDouble(
            row ->
                ChainSet.number(
                    column.text(row),
                    () -> column.problem(row, "is not a number. Remove the column or correct it.")))
        .toArray();
  }
}
