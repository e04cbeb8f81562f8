package dev.canvass.data.geo;

import static java.lang.StrictMath.asin;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;
import static java.lang.StrictMath.toRadians;

import java.util.List;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * From a file's coordinates to the page, north up. On the page, surfaces keep their proportions.
 */
sealed interface Projection {
  CoordinateXY apply(double x, double y);

  /** The longest edge, in the file's units, whose image may be drawn straight. */
  default double longestEdge() {
    return 0.25;
  }

  static Projection suiting(List<Geometry> shapes, boolean inDegrees) {
    if (!inDegrees) {
      return new AsGiven();
    }
    Envelope extent = new Envelope();
    shapes.forEach(shape -> extent.expandToInclude(shape.getEnvelopeInternal()));
    double longitude = extent.centre().x;
    double latitude = extent.centre().y;
    if (extent.getWidth() > 240 && (extent.getMinY() > 0 || extent.getMaxY() < 0)) {
      return new Azimuthal(longitude, Math.copySign(90, latitude));
    }
    return extent.getWidth() > 240 ? new EqualEarth(longitude) : new Azimuthal(longitude, latitude);
  }

  /** For coordinates that are projected already. */
  record AsGiven() implements Projection {
    @Override
    public CoordinateXY apply(double x, double y) {
      return new CoordinateXY(x, y);
    }

    @Override
    public double longestEdge() {
      return Double.POSITIVE_INFINITY;
    }
  }

  /**
   * Lambert's azimuthal equal-area projection of the sphere about (0, p0): x = k cos p sin l and y
   * = k (cos p0 sin p - sin p0 cos p cos l), with k^2 = 2 / (1 + sin p0 sin p + cos p0 cos p cos
   * l).
   */
  record Azimuthal(double meridian, double sinCentre, double cosCentre) implements Projection {
    Azimuthal(double longitude, double latitude) {
      this(longitude, sin(toRadians(latitude)), cos(toRadians(latitude)));
    }

    @Override
    public CoordinateXY apply(double longitude, double latitude) {
      double l = toRadians(longitude - meridian);
      double sinP = sin(toRadians(latitude));
      double cosP = cos(toRadians(latitude));
      double along = cosP * cos(l);
      double k = sqrt(2 / (1 + sinCentre * sinP + cosCentre * along));
      return new CoordinateXY(k * cosP * sin(l), k * (cosCentre * sinP - sinCentre * along));
    }
  }

  /**
   * Šavrič, Patterson and Jenny's Equal Earth, for maps of most of the globe: y = A1 t + A2 t^3 +
   * A3 t^7 + A4 t^9 and x = l cos t / (m dy/dt), with sin t = m sin p and m = sqrt(3) / 2.
   */
  record EqualEarth(double meridian) implements Projection {
    private static final double A1 = 1.340264;
    private static final double A2 = -0.081106;
    private static final double A3 = 0.000893;
    private static final double A4 = 0.003796;
    private static final double M = sqrt(3) / 2;

    @Override
    public CoordinateXY apply(double longitude, double latitude) {
      double t = asin(M * sin(toRadians(latitude)));
      double t2 = t * t;
      double t6 = t2 * t2 * t2;
      double slope = A1 + 3 * A2 * t2 + t6 * (7 * A3 + 9 * A4 * t2);
      return new CoordinateXY(
          toRadians(longitude - meridian) * cos(t) / (M * slope),
          t * (A1 + A2 * t2 + t6 * (A3 + A4 * t2)));
    }
  }
}
