package dev.canvass.data.geo;

import dev.canvass.data.geo.Outlines.Outline;
import dev.canvass.data.geo.Simplifier.Ring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Turns shapes into {@link Outlines} on a grid of one fineness. */
final class Tracer {
  /** Steps along the map's longer side. The finest leaves room to magnify it a hundred times. */
  private static final int FINEST = 1 << 17;

  private static final int COARSEST = 1 << 12;

  private final Projection projection;
  private final Envelope page;
  private final double step;
  private final VertexGrid grid = new VertexGrid();

  private Tracer(Projection projection, Envelope page, int steps) {
    this.projection = projection;
    this.page = page;
    this.step = page.maxExtent() / steps;
  }

  static Outlines trace(List<Geometry> shapes, Projection projection, int mostPoints) {
    Envelope page = new Envelope();
    for (Geometry shape : shapes) {
      for (Polygon part : parts(shape)) {
        project(part.getExteriorRing(), projection, page::expandToInclude);
      }
    }
    for (int steps = FINEST; ; steps /= 2) {
      Tracer tracer = new Tracer(projection, page, steps);
      List<List<Ring>> areas = shapes.stream().map(tracer::rings).toList();
      List<Ring> rings = areas.stream().flatMap(List::stream).toList();
      Simplifier simplifier = new Simplifier(tracer.grid, rings);
      // Borders that meet only now and then are all junctions, until a coarser grid joins them.
      if (steps == COARSEST || simplifier.indispensable(rings) <= 0.75 * mostPoints) {
        IntPredicate kept = simplifier.keeping(rings, mostPoints);
        return new Outlines(
            tracer.steps(page.getWidth()),
            tracer.steps(page.getHeight()),
            IntStream.range(0, shapes.size())
                .mapToObj(area -> tracer.outline(shapes.get(area), areas.get(area), kept))
                .toList());
      }
    }
  }

  private List<Ring> rings(Geometry shape) {
    Polygon main = largestPart(shape);
    // Small areas keep finer borders, since a reader magnifies them.
    double weight = 1 / Math.sqrt(Math.max(1, size(main)));
    List<Ring> rings = new ArrayList<>();
    for (Polygon part : parts(shape)) {
      rings.add(new Ring(vertices(part.getExteriorRing()), weight, part.equalsExact(main)));
      for (int hole = 0; hole < part.getNumInteriorRing(); hole++) {
        rings.add(new Ring(vertices(part.getInteriorRingN(hole)), weight, false));
      }
    }
    return rings;
  }

  private int[] vertices(LinearRing ring) {
    IntStream.Builder snapped = IntStream.builder();
    project(ring, projection, point -> snapped.add(grid.vertexAt(x(point), y(point))));
    int[] all = snapped.build().toArray();
    int[] distinct =
        IntStream.range(0, all.length)
            .filter(i -> all[i] != all[(i + 1) % all.length])
            .map(i -> all[i])
            .toArray();
    return distinct.length > 0 ? distinct : new int[] {all[0]};
  }

  private Outline outline(Geometry shape, List<Ring> rings, IntPredicate kept) {
    List<int[]> drawn =
        rings.stream()
            .map(ring -> Arrays.stream(ring.vertices()).filter(kept).toArray())
            .filter(vertices -> vertices.length >= 3)
            .map(
                vertices ->
                    Arrays.stream(vertices)
                        .flatMap(vertex -> IntStream.of(grid.x(vertex), grid.y(vertex)))
                        .toArray())
            .toList();
    Polygon main = largestPart(shape);
    Coordinate inside = main.getInteriorPoint().getCoordinate();
    Coordinate mark = projection.apply(inside.x, inside.y);
    return new Outline(drawn, x(mark), y(mark), drawn.isEmpty() ? 0 : size(main));
  }

  /** The square root of a polygon's surface on the page, from the scale at its middle. */
  private int size(Polygon polygon) {
    Coordinate middle = polygon.getEnvelopeInternal().centre();
    double nudge = 1e-3 * polygon.getEnvelopeInternal().minExtent();
    Coordinate at = projection.apply(middle.x, middle.y);
    Coordinate east = projection.apply(middle.x + nudge, middle.y);
    Coordinate north = projection.apply(middle.x, middle.y + nudge);
    double image = (east.x - at.x) * (north.y - at.y) - (east.y - at.y) * (north.x - at.x);
    return steps(Math.sqrt(Math.abs(image) * polygon.getArea()) / nudge);
  }

  private int x(Coordinate point) {
    return steps(point.x - page.getMinX());
  }

  private int y(Coordinate point) {
    return steps(page.getMaxY() - point.y);
  }

  private int steps(double length) {
    return (int) Math.round(length / step);
  }

  /** Long edges are cut up, since a parallel is a curve on the page. */
  private static void project(LinearRing ring, Projection projection, Consumer<Coordinate> to) {
    CoordinateSequence points = ring.getCoordinateSequence();
    for (int i = 0; i + 1 < points.size(); i++) {
      double dx = points.getX(i + 1) - points.getX(i);
      double dy = points.getY(i + 1) - points.getY(i);
      int pieces = 1 + (int) (Math.max(Math.abs(dx), Math.abs(dy)) / projection.longestEdge());
      for (int piece = 0; piece < pieces; piece++) {
        to.accept(
            projection.apply(
                points.getX(i) + dx * piece / pieces, points.getY(i) + dy * piece / pieces));
      }
    }
  }

  private static Polygon largestPart(Geometry shape) {
    return parts(shape).stream().max(Comparator.comparingDouble(Polygon::getArea)).orElseThrow();
  }

  private static List<Polygon> parts(Geometry shape) {
    return IntStream.range(0, shape.getNumGeometries())
        .mapToObj(part -> (Polygon) shape.getGeometryN(part))
        .toList();
  }
}
