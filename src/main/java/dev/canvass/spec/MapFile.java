package dev.canvass.spec;

import dev.canvass.data.table.Labels;
import java.nio.file.Path;
import java.util.List;

/**
 * A GeoJSON file that the user names as a column's map.
 *
 * @param key the features' property that holds the column's values
 */
public record MapFile(Path file, String key) {
  /** Reads the tables headed [map.COLUMN]. */
  static Specification readAll(Section maps, Path model, Specification before) {
    Specification read = before;
    for (String column : maps.keys()) {
      if (maps.value(column).filter(String.class::isInstance).isPresent()) {
        throw maps.problem(
            column,
            "stands directly under [map]. Name the column of domains in the heading, as in"
                + " [map.district], and give file and key below it.");
      }
      Section map = maps.section(column).orElseThrow().allow(List.of("file", "key"));
      Path file = ModelFile.path(map, "file", model, "areas.geojson");
      String key = map.text("key").orElseThrow(() -> map.missing("key", "\"NAME\""));
      if (read.report().maps().containsKey(Labels.tidy(column))) {
        throw maps.problem(column, "has two maps. Remove one.");
      }
      read = read.withEntry(ReportSettings::maps, Labels.tidy(column), new MapFile(file, key));
    }
    return read;
  }
}
