package dev.canvass.data.peers;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Ordering;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of draws as R's posterior package writes it. Without .chain, it is one chain. */
final class PosteriorCsv {
  private static final Set<String> INDICES = Set.of(".chain", ".iteration", ".draw", "");

  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(inf|infinity|nan)");

  private PosteriorCsv() {}

  static void read(Table table, ChainSet chains, Consumer<String> warnings) {
    StanMethod.checkColumns(table.source(), table.columns().stream().map(Column::name).toList());
    if (table.find(".log_weight").isPresent()) {
      throw new InputException(
          table.source()
              + " has weighted draws, which these diagnostics do not allow for. Remove the column"
              + " .log_weight to judge the chains themselves.");
    }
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
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (Column column : table.columns()) {
      if (!INDICES.contains(column.name())) {
        ChainSet.put(columns, column.name(), values(column), table.source());
      }
    }
    StanMethod.checkDraws(table.source(), Map.of(), columns, warnings);
    List<int[]> rowsOfChain =
        Arrays.stream(Ordering.groups(chain.codesAmong(chain.levels()), chain.levels().size()))
            .map(
                members ->
                    Arrays.stream(members)
                        .boxed()
                        .sorted(Comparator.comparingDouble(row -> position[row]))
                        .mapToInt(row -> row)
                        .toArray())
            .toList();
    order.ifPresent(column -> refuseRepeats(column, position, rowsOfChain));
    for (int[] rows : rowsOfChain) {
      Map<String, double[]> draws = new LinkedHashMap<>();
      columns.forEach(
          (name, values) ->
              draws.put(name, Arrays.stream(rows).mapToDouble(row -> values[row]).toArray()));
      chains.add("chain " + chain.label(rows[0]) + " of " + table.source(), draws);
    }
  }

  private static void refuseRepeats(Column order, double[] position, List<int[]> rowsOfChain) {
    BitSet repeated = new BitSet();
    for (int[] rows : rowsOfChain) {
      IntStream.range(1, rows.length)
          .filter(i -> position[rows[i]] == position[rows[i - 1]])
          .forEach(i -> repeated.set(rows[i]));
    }
    order.refuse(
        repeated::get,
        row ->
            "occurs twice in one chain. Number the chains in .chain, and the draws within each.");
  }

  /** The table's own numbers follow the file's decimal mark, but must be finite. */
  private static double[] values(Column column) {
    if (IntStream.range(0, column.rows())
        .mapToObj(column::text)
        .noneMatch(NOT_FINITE.asMatchPredicate())) {
      return column.numbers();
    }
    return IntStream.range(0, column.rows())
        .mapToDouble(
            row ->
                ChainSet.number(
                    column.text(row),
                    () -> column.problem(row, "is not a number. Remove the column or correct it.")))
        .toArray();
  }
}
