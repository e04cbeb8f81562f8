package dev.canvass.output.report;

import dev.canvass.data.geo.AreaMap;
import dev.canvass.data.geo.Outlines;
import dev.canvass.data.geo.Outlines.Outline;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** A map's names and borders, which the page holds once for all its figures. */
final class MapOutlines {
  /** About 1.4 MB, which the maps of a report share. */
  private static final int MOST_POINTS = 200_000;

  /** The junctions alone take some 18 points of an area with six neighbours. */
  private static final int LEAST_POINTS_PER_AREA = 30;

  private MapOutlines() {}

  /** Adds the data under an id, as one of so many maps. */
  static void write(Html html, String id, AreaMap map, int maps) {
    Outlines outlines =
        map.outlines(Math.max(MOST_POINTS / maps, LEAST_POINTS_PER_AREA * map.ids().size()));
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("width", outlines.width());
    data.put("height", outlines.height());
    data.put("names", map.ids());
    data.put("x", each(outlines, Outline::x));
    data.put("y", each(outlines, Outline::y));
    data.put("size", each(outlines, Outline::size));
    data.put("paths", outlines.areas().stream().map(area -> path(area.rings())).toList());
    html.source("script", Chart.json(data), "type", "application/json", "id", id);
  }

  private static int[] each(Outlines outlines, ToIntFunction<Outline> value) {
    return outlines.areas().stream().mapToInt(value).toArray();
  }

  /** In SVG's notation, with each point as a step from the last, which is short. */
  private static String path(List<int[]> rings) {
    StringBuilder path = new StringBuilder();
    for (int[] ring : rings) {
      path.append('M').append(ring[0]).append(' ').append(ring[1]).append('l');
      for (int i = 2; i < ring.length; i++) {
        int step = ring[i] - ring[i - 2];
        path.append(step >= 0 && i > 2 ? " " : "").append(step);
      }
      path.append('z');
    }
    return path.toString();
  }
}
