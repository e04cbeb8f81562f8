package dev.canvass.model.added;

import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableBuilder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A column of domains that the sample lacks, and that the population tells by other columns.
 *
 * @param keys the columns of the clusters, or those that identify a unit
 * @param domains the domain of each sampled combination of those
 */
public record DomainLookup(String column, List<String> keys, Map<List<String>, String> domains) {
  /** The lookup that a table gives, if each combination of the keys has one domain there. */
  public static Optional<DomainLookup> in(Table table, String column, List<String> keys) {
    Map<List<String>, String> domains = new HashMap<>();
    boolean[] differs = {false};
    RowLabels.forEach(
        Stream.concat(keys.stream(), Stream.of(column)).toList(),
        table,
        (labels, rows) ->
            differs[0] |=
                domains.put(labels.subList(0, keys.size()), labels.get(keys.size())) != null);
    return differs[0] ? Optional.empty() : Optional.of(new DomainLookup(column, keys, domains));
  }

  /** A table with the columns of some lookups. */
  public static Table addAll(List<DomainLookup> lookups, Table table) {
    Table completed = table;
    for (DomainLookup lookup : lookups) {
      completed = lookup.addTo(completed);
    }
    return completed;
  }

  /** A table with the column. It is empty in the rows whose domain is not known. */
  private Table addTo(Table table) {
    if (table.find(column).isPresent()) {
      return table;
    }
    String[] labels = new String[table.rows()];
    Arrays.fill(labels, "");
    RowLabels.forEach(
        keys,
        table,
        (key, rows) ->
            Arrays.stream(rows).forEach(row -> labels[row] = domains.getOrDefault(key, "")));
    TableBuilder added = new TableBuilder(table.source(), List.of(column));
    for (int row = 0; row < labels.length; row++) {
      added.add(table.rowNumber(row), List.of(labels[row]));
    }
    return table.beside(added.build());
  }
}
