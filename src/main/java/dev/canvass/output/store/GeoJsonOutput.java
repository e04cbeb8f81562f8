package dev.canvass.output.store;

import com.google.gson.stream.JsonWriter;
import dev.canvass.check.Assessment;
import dev.canvass.data.geo.AreaMap;
import dev.canvass.fit.DomainMap;
import dev.canvass.fit.EstimateRow;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes estimates.geojson: a feature for each area, and a field for each quantity and column of
 * estimates.csv, such as income_mean_2024_cv. A GIS can then colour by any field with no join.
 */
final class GeoJsonOutput {
  /** The columns that say what a row is of, which the fields' names do here. */
  private static final Set<String> NAMING =
      Set.of(
          "response",
          "statistic",
          "by",
          "domain",
          "occasion",
          "baseline",
          "threshold",
          "probability",
          "relative_to");

  /** The column whose TRUE and FALSE are JSON's own here, so that a GIS can filter by it. */
  private static final String FLAG = "unreliable";

  /** What one group of fields is of. */
  private record Quantity(String response, Indicator indicator, String baseline, String occasion) {
    static Quantity of(Target target) {
      return new Quantity(
          target.response(), target.indicator(), target.baseline(), target.occasion());
    }

    /** Needs no quotation marks in an expression, unless the response starts with a digit. */
    String prefix() {
      return Stream.of(
              response, indicator.label(), baseline, baseline.isEmpty() ? "" : "to", occasion)
          .filter(part -> !part.isEmpty())
          .collect(Collectors.joining("_"))
          .replaceAll("(?<=[ _])-(?=\\d)", "minus_")
          .replaceAll("[^\\p{L}\\p{M}\\p{N}]+", "_");
    }
  }

  private record Field(String name, Quantity quantity, int column, boolean isFlag) {}

  private record Domain(String by, String label) {}

  private final List<DomainMap> maps;

  /** The cells of estimates.csv. */
  private final Map<Domain, Map<Quantity, List<Object>>> cells = new LinkedHashMap<>();

  private final List<Field> fields;

  private GeoJsonOutput(
      List<DomainMap> maps, List<EstimateRow> all, @Nullable Assessment assessment) {
    this.maps = maps;
    Set<String> columns = maps.stream().map(DomainMap::by).collect(Collectors.toSet());
    List<EstimateRow> rows =
        all.stream().filter(row -> columns.contains(row.target().by())).toList();
    OutputTable table = ResultTables.estimates(rows, assessment);
    List<List<Object>> lines = table.rows().get().toList();
    Set<Quantity> quantities = new LinkedHashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      Target target = rows.get(i).target();
      quantities.add(Quantity.of(target));
      cells
          .computeIfAbsent(new Domain(target.by(), target.domain()), domain -> new HashMap<>())
          .put(Quantity.of(target), lines.get(i));
    }
    this.fields = fields(quantities, table.header());
  }

  /** Has the maps whose coordinate system is that of the first. */
  static void write(
      Path file, List<DomainMap> maps, List<EstimateRow> rows, @Nullable Assessment assessment)
      throws IOException {
    AreaMap first = maps.get(0).areas();
    GeoJsonOutput output =
        new GeoJsonOutput(
            maps.stream().filter(map -> map.areas().hasCoordinatesOf(first)).toList(),
            rows,
            assessment);
    try (JsonWriter json = new JsonWriter(Files.newBufferedWriter(file))) {
      json.beginObject().name("type").value("FeatureCollection");
      first.writeCrs(json);
      json.name("features").beginArray();
      for (DomainMap map : output.maps) {
        output.features(json, map);
      }
      json.endArray().endObject();
    }
  }

  private List<Field> fields(Set<Quantity> quantities, List<String> header) {
    List<String> columns = header.stream().filter(column -> !NAMING.contains(column)).toList();
    // A GIS takes names that differ only in case for one.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Stream.Builder<Field> found = Stream.builder();
    for (Quantity quantity : quantities) {
      String prefix = quantity.prefix();
      for (int copy = 2; clashes(prefix, columns, taken); copy++) {
        prefix = quantity.prefix() + "__" + copy;
      }
      for (String column : columns) {
        String name = prefix + "_" + column;
        taken.add(name);
        found.add(new Field(name, quantity, header.indexOf(column), column.equals(FLAG)));
      }
    }
    // A field of nothing but null would be taken for text.
    return found
        .build()
        .filter(field -> cells.keySet().stream().anyMatch(domain -> hasValue(cell(domain, field))))
        .toList();
  }

  /** Whole names are compared, since a threshold's column can end as another field's name does. */
  private static boolean clashes(String prefix, List<String> columns, Set<String> taken) {
    return columns.stream().anyMatch(column -> taken.contains(prefix + "_" + column));
  }

  /** The areas, and then without a geometry the domains that the map lacks. */
  private void features(JsonWriter json, DomainMap map) throws IOException {
    List<String> ids = map.areas().ids();
    for (int area = 0; area < ids.size(); area++) {
      startFeature(json, new Domain(map.by(), ids.get(area)));
      map.areas().writeGeometry(json, area);
      json.endObject();
    }
    Set<String> mapped = new HashSet<>(ids);
    for (Domain domain : cells.keySet()) {
      if (domain.by().equals(map.by()) && !mapped.contains(domain.label())) {
        startFeature(json, domain);
        json.nullValue().endObject();
      }
    }
  }

  /** All but the value of its geometry. */
  private void startFeature(JsonWriter json, Domain domain) throws IOException {
    json.beginObject().name("type").value("Feature").name("properties").beginObject();
    json.name("by").value(domain.by()).name("domain").value(domain.label());
    for (Field field : fields) {
      Object cell = cell(domain, field);
      json.name(field.name());
      if (!hasValue(cell)) {
        json.nullValue();
      } else if (field.isFlag()) {
        json.value(cell.equals("TRUE"));
      } else if (cell instanceof Number number) {
        json.value(number.doubleValue());
      } else {
        json.value(cell.toString());
      }
    }
    json.endObject().name("geometry");
  }

  private Object cell(Domain domain, Field field) {
    List<Object> line = cells.getOrDefault(domain, Map.of()).get(field.quantity());
    return line == null ? Double.NaN : line.get(field.column());
  }

  private static boolean hasValue(Object cell) {
    return cell instanceof Number number ? Double.isFinite(number.doubleValue()) : !cell.equals("");
  }
}
