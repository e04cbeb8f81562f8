package dev.canvass.data.geo;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequenceFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Recognises coordinates in degrees, and keeps a map in one piece across the antimeridian. */
final class Longitudes {
  private static final double TURN = 360;

  /** An edge that seems longer than this goes the other way round the earth. */
  private static final double JUMP = 270;

  /** Rounding puts some files' edges just outside the globe. */
  private static final Envelope GLOBE = new Envelope(-360.01, 360.01, -90.01, 90.01);

  /** Ranges of EPSG's codes that hold only projected systems. */
  private static final Pattern PROJECTED =
      Pattern.compile("(?i)EPSG\\W+(2\\d{3,4}|3[0-7]\\d{2,3}|3857)\\b");

  private Longitudes() {}

  /** The numbers decide, since many projected files have no crs, or wrongly claim WGS 84. */
  static boolean areDegrees(GeoJsonFile content) {
    JsonElement crs = content.crs();
    return !PROJECTED.matcher(crs.toString()).find()
        && content.features().stream()
            .flatMap(feature -> feature.geometry().polygons().stream())
            .allMatch(polygon -> GLOBE.covers(polygon.getEnvelopeInternal()));
  }

  /** A polygon that steps from 179 to -179 gets 181 there instead. */
  static Polygon withoutJumps(Polygon polygon) {
    CoordinateSequence shell = polygon.getExteriorRing().getCoordinateSequence();
    int jumps = 0;
    boolean crosses = false;
    for (int i = 1; i < shell.size(); i++) {
      double step = Math.abs(shell.getX(i) - shell.getX(i - 1));
      jumps += step > JUMP ? 1 : 0;
      crosses |= step > JUMP && step < TURN;
    }
    // A ring around a pole jumps once, and a band around the earth by whole turns.
    if (!crosses || jumps % 2 == 1) {
      return polygon;
    }
    double middle = polygon.getEnvelopeInternal().centre().x;
    return (Polygon) moved(polygon, x -> x < middle ? x + TURN : x);
  }

  /** Cuts the globe where the widest stretch of longitudes is empty, and not at 180 degrees. */
  static List<Geometry> inOnePiece(List<Geometry> shapes) {
    List<Envelope> extents = new ArrayList<>();
    for (Geometry shape : shapes) {
      for (int part = 0; part < shape.getNumGeometries(); part++) {
        extents.add(shape.getGeometryN(part).getEnvelopeInternal());
      }
    }
    extents.sort(Comparator.comparingDouble(Envelope::getMinX));
    double west = extents.get(0).getMinX();
    double east = extents.stream().mapToDouble(Envelope::getMaxX).max().orElseThrow();
    double widest = Math.max(0, west + TURN - east);
    double cut = west;
    double reached = west;
    for (Envelope extent : extents) {
      if (extent.getMinX() - reached > widest) {
        widest = extent.getMinX() - reached;
        cut = extent.getMinX();
      }
      reached = Math.max(reached, extent.getMaxX());
    }
    double start = cut;
    return shapes.stream()
        .map(
            shape ->
                shape.getEnvelopeInternal().getMinX() < start
                    ? moved(shape, x -> x < start ? x + TURN : x)
                    : shape)
        .toList();
  }

  private static Geometry moved(Geometry shape, DoubleUnaryOperator longitude) {
    Geometry copy = shape.copy();
    copy.apply(
        new CoordinateSequenceFilter() {
          @Override
          public void filter(CoordinateSequence ring, int i) {
            ring.setOrdinate(i, CoordinateSequence.X, longitude.applyAsDouble(ring.getX(i)));
          }

          @Override
          public boolean isDone() {
            return false;
          }

          @Override
          public boolean isGeometryChanged() {
            return true;
          }
        });
    return copy;
  }
}
