package dev.canvass.geo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.locationtech.jts.geom.Polygon;

/**
 * One feature as its file has it.
 *
 * @param number its place in the file, from 1
 * @param id the feature's own "id", as a label; empty if it has none
 * @param properties as labels; empty where one is null, a list or an object
 * @param fault what makes its geometry unusable
 * @param hasStrays whether points or lines lie beside its polygons
 */
record Feature(
    int number,
    String id,
    Map<String, String> properties,
    List<Polygon> polygons,
    Optional<GeometryFault> fault,
    boolean hasStrays) {
  /** Whether its geometry is null or empty. */
  boolean isShapeless() {
    return polygons.isEmpty() && fault.isEmpty();
  }
}
