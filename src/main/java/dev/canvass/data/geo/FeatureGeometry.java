package dev.canvass.data.geo;

import com.google.gson.JsonElement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.geojson.GeoJsonReader;

/**
 * A feature's geometry. A fault is kept and not thrown, so that a message can name the area.
 *
 * @param hasStrays whether points or lines lie beside its polygons
 */
record FeatureGeometry(List<Polygon> polygons, Optional<GeometryFault> fault, boolean hasStrays) {
  /** Coordinates are packed, since a detailed map has millions of positions. */
  static final GeometryFactory FACTORY =
      new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

  static final FeatureGeometry EMPTY = new FeatureGeometry(List.of(), Optional.empty(), false);

  /** The start of any position. JTS fails on some ways to write a geometry that has none. */
  private static final Pattern POSITION = Pattern.compile("\\[[^\\[\\]{]");

  /** A position with one number or none, which JTS would complete with zeros. */
  private static final Pattern SHORT_POSITION =
      Pattern.compile("\\[[-\\d][^\\[\\],]*+]|\\d],\\[]|\\[],\\[[-\\d]");

  static FeatureGeometry of(JsonElement member) {
    String json = member.toString();
    if (member.isJsonNull() || (member.isJsonObject() && !POSITION.matcher(json).find())) {
      return EMPTY;
    }
    if (SHORT_POSITION.matcher(json).find()) {
      return faulty(GeometryFault.MISSHAPEN);
    }
    try {
      return of(new GeoJsonReader(FACTORY).read(json));
    } catch (ParseException | RuntimeException e) {
      // JTS's rings refuse their positions with this exception, and other faults fail on a cast.
      boolean unclosed = ExceptionUtils.getRootCause(e) instanceof IllegalArgumentException;
      return faulty(unclosed ? GeometryFault.UNCLOSED : GeometryFault.MISSHAPEN);
    }
  }

  /** Whether it is null or empty. */
  boolean isEmpty() {
    return polygons.isEmpty() && fault.isEmpty();
  }

  private static FeatureGeometry of(Geometry geometry) {
    if (!Arrays.stream(geometry.getCoordinates()).allMatch(Coordinate::isValid)) {
      return faulty(GeometryFault.NOT_FINITE);
    }
    List<?> parts = PolygonExtracter.getPolygons(FACTORY.createGeometry(geometry));
    List<Polygon> polygons =
        parts.stream().map(Polygon.class::cast).filter(part -> !part.isEmpty()).toList();
    boolean hasStrays =
        polygons.stream().mapToInt(Polygon::getNumPoints).sum() < geometry.getNumPoints();
    return polygons.isEmpty() && hasStrays
        ? faulty(GeometryFault.NOT_POLYGON)
        : new FeatureGeometry(polygons, Optional.empty(), hasStrays);
  }

  private static FeatureGeometry faulty(GeometryFault fault) {
    return new FeatureGeometry(List.of(), Optional.of(fault), false);
  }
}
