package dev.canvass.fit;

import dev.canvass.data.geo.AreaMap;
import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.TableSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The neighbours that a file gives, by its own ids.
 *
 * @param ids the ids of all its areas, with or without neighbours
 * @param pairs the neighbours, as pairs of places among the ids
 * @param headings the headings of the two columns, if the file is a table of pairs
 */
record NeighbourFile(String source, List<String> ids, int[][] pairs, List<String> headings) {
  static NeighbourFile read(EffectSettings.Neighbours given, Consumer<String> warnings) {
    String key = given.key();
    if (given.source() instanceof TableSource.OnDisk disk && AreaMap.isGeoJson(disk.file())) {
      if (key == null) {
        throw new InputException(
            "%s is GeoJSON, so its [effect] table needs \"key\": the property that holds each area's id. Add a line such as key = \"NAME\"."
                .formatted(disk.file()));
      }
      AreaMap map = AreaMap.read(disk.file(), key, warnings);
      return new NeighbourFile(
          disk.file().toString(), map.listedIds(), map.neighbours(), List.of());
    }
    Table table = given.source().read(warnings);
    if (key != null) {
      warnings.accept(
          "key has no effect, since %s is a table and not GeoJSON. Remove it."
              .formatted(table.source()));
    }
    if (!AdjacencyMatrix.fits(table)) {
      return ofPairs(table, warnings);
    }
    AdjacencyMatrix matrix = AdjacencyMatrix.of(table, warnings);
    return new NeighbourFile(
        table.source(), matrix.ids(), matrix.pairs().toArray(int[][]::new), List.of());
  }

  /** A row with one id lists an area without neighbours. */
  private static NeighbourFile ofPairs(Table table, Consumer<String> warnings) {
    List<Column> columns = table.columns();
    if (columns.size() == 3 && columns.get(0).isRowNames()) {
      columns = columns.subList(1, 3);
    }
    if (columns.size() != 2) {
      throw new InputException(
          "%s has %d columns and %d rows below its first line. A file of neighbours has two columns, with a pair of ids in each row: remove any weights. Or it is a square matrix, with the areas' ids in its first line."
              .formatted(table.source(), columns.size(), table.rows()));
    }
    Map<String, Integer> places = new LinkedHashMap<>();
    List<int[]> pairs = new ArrayList<>();
    Set<String> ownNeighbours = new LinkedHashSet<>();
    for (int i = 0; i < table.rows(); i++) {
      int row = i;
      List<String> ids =
          columns.stream()
              .filter(column -> !column.isMissing(row))
              .map(column -> Labels.canonical(column.text(row)))
              .toList();
      int[] pair =
          ids.stream().mapToInt(id -> places.computeIfAbsent(id, each -> places.size())).toArray();
      if (pair.length == 2 && pair[0] == pair[1]) {
        ownNeighbours.add(ids.get(0));
      } else if (pair.length == 2) {
        pairs.add(pair);
      }
    }
    if (!ownNeighbours.isEmpty()) {
      warnings.accept(
          "%s pairs these areas with themselves, which has no effect: %s."
              .formatted(table.source(), Spelling.list(ownNeighbours)));
    }
    return new NeighbourFile(
        table.source(),
        List.copyOf(places.keySet()),
        pairs.toArray(int[][]::new),
        columns.stream().map(column -> Labels.canonical(column.name())).toList());
  }
}
