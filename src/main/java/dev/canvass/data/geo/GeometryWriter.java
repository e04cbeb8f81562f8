package dev.canvass.data.geo;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Writes polygons as GeoJSON with every digit. JTS's writer would round the coordinates. */
final class GeometryWriter {
  private GeometryWriter() {}

  /** Writes a MultiPolygon even of one polygon, so that a GIS finds one type in the layer. */
  static void write(JsonWriter json, List<Polygon> polygons) throws IOException {
    json.beginObject().name("type").value("MultiPolygon").name("coordinates").beginArray();
    for (Polygon polygon : polygons) {
      json.beginArray();
      ring(json, polygon.getExteriorRing());
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        ring(json, polygon.getInteriorRingN(hole));
      }
      json.endArray();
    }
    json.endArray().endObject();
  }

  private static void ring(JsonWriter json, LinearRing ring) throws IOException {
    CoordinateSequence positions = ring.getCoordinateSequence();
    boolean hasHeights =
        IntStream.range(0, positions.size()).allMatch(i -> Double.isFinite(positions.getZ(i)));
    json.beginArray();
    for (int i = 0; i < positions.size(); i++) {
      json.beginArray();
      for (int axis = 0; axis < (hasHeights ? 3 : 2); axis++) {
        json.value(positions.getOrdinate(i, axis));
      }
      json.endArray();
    }
    json.endArray();
  }
}
