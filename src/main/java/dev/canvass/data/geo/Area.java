package dev.canvass.data.geo;

import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/**
 * The features that have one id.
 *
 * @param shape their polygons as one valid geometry, in which no border jumps at the antimeridian
 */
record Area(String id, List<Feature> features, Geometry shape) {
  /** The polygons as the file has them. */
  List<Polygon> original() {
    return features.stream().flatMap(feature -> feature.geometry().polygons().stream()).toList();
  }
}
