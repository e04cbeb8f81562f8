package dev.canvass.model.sample;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the rows of each unit. A unit is an id within a group, so ids may restart in each. */
public final class UnitRows {
  private UnitRows() {}

  /** The sample's units: single rows unless the survey is a panel. */
  static int[][] of(
      Table table, Roles roles, Levels groups, int[] occasion, Consumer<String> warnings) {
    if (roles.unit() != null) {
      Column ids = table.column(roles.unit());
      Levels lasting = groups.coarsened(roles.withoutOccasion(groups.columns()));
      int[][] units = group(table, ids, Vectors.pick(lasting.codes(), groups.codes()), occasion);
      long recurring = Arrays.stream(units).filter(rows -> rows.length > 1).count();
      if (roles.panel()) {
        warnOfMovers(table, ids, units, occasion, warnings);
        if (recurring == 0) {
          throw ids.problem(
              0,
              "occurs on one occasion only in its cluster, as does every other id, so this is no"
                  + " panel. Check the ids and the clusters, or set panel = false.");
        }
        return units;
      }
      // A term for the units ties their occasions together, as a panel does.
      if (recurring > 0 && !groups.columns().contains(roles.unit())) {
        warnings.accept(
            ("%d ids in \"%s\" recur over occasions, but panel is off, so each row counts as"
                    + " another unit. If they are the same units, %s: the intervals of changes are"
                    + " wrong without it.")
                .formatted(
                    recurring,
                    ids.name(),
                    roles.formula().groupingColumns().contains(roles.occasion())
                        ? "add (1 | " + roles.unit() + ")"
                        : "set panel = true"));
      }
    }
    return IntStream.range(0, table.rows()).mapToObj(row -> new int[] {row}).toArray(int[][]::new);
  }

  /** Each unit's rows in the order of their occasions. Refuses a unit that is listed twice. */
  public static int[][] group(Table table, Column ids, int[] group, int[] occasion) {
    int[] id = ids.distinctCodes();
    return Ordering.runs(order(table, ids, id, group, occasion), group, id);
  }

  /** The rows by group, id and occasion. Refuses a unit that is listed twice. */
  public static int[] order(Table table, Column ids, int[] id, int[] group, int[] occasion) {
    int[] order = Ordering.by(group, id, occasion);
    Map<Integer, Integer> repeated = Ordering.repeats(order, group, id, occasion);
    if (!repeated.isEmpty()) {
      ids.refuse(
          repeated::containsKey,
          row ->
              "repeats row %d, in the same cluster and occasion. Remove one, or correct the id."
                  .formatted(table.rowNumber(repeated.getOrDefault(row, row))));
    }
    return order;
  }

  /**
   * Warns of units that change cluster. If ids are unique on each occasion, an id in two clusters
   * belongs to a unit that moved.
   */
  public static void warnOfMovers(
      Table table, Column ids, int[][] units, int[] occasion, Consumer<String> warnings) {
    int[] id = ids.distinctCodes();
    int[] order = Ordering.by(id, occasion);
    int distinct = 1;
    for (int i = 1; i < order.length; i++) {
      if (id[order[i]] != id[order[i - 1]]) {
        distinct++;
      } else if (occasion[order[i]] == occasion[order[i - 1]]) {
        return;
      }
    }
    if (units.length > distinct) {
      warnings.accept(
          "In %s, units change cluster %d times. Each counts as a new unit in its new cluster. To follow them, replace panel by a random term for their ids, with per_occasion = false."
              .formatted(table.source(), units.length - distinct));
    }
  }
}
