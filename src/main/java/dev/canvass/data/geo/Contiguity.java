package dev.canvass.data.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * Which shapes touch. A touch at one point counts: the queen's rule, as in spdep's poly2nb. So does
 * a gap of under a thousandth of the smaller shape's width, the square root of its surface.
 */
final class Contiguity {
  private static final double HAIRLINE = 1e-3;

  private final List<Geometry> shapes;
  private final double[] hairlines;
  private final Coordinate[] insides;
  private final STRtree index = new STRtree();

  Contiguity(List<Geometry> shapes) {
    this.shapes = shapes;
    this.hairlines =
        shapes.stream().mapToDouble(shape -> HAIRLINE * Math.sqrt(shape.getArea())).toArray();
    this.insides =
        shapes.stream()
            .map(shape -> shape.getInteriorPoint().getCoordinate())
            .toArray(Coordinate[]::new);
    for (int area = 0; area < shapes.size(); area++) {
      index.insert(shapes.get(area).getEnvelopeInternal(), area);
    }
  }

  /** Each pair once, the lower place first, in order. */
  int[][] pairs() {
    List<int[]> pairs = new ArrayList<>();
    for (int a = 0; a < shapes.size(); a++) {
      Envelope reach = shapes.get(a).getEnvelopeInternal().copy();
      reach.expandBy(hairlines[a]);
      IndexedFacetDistance border = new IndexedFacetDistance(shapes.get(a));
      for (int b : within(reach)) {
        if (b > a
            && (border.isWithinDistance(shapes.get(b), Math.min(hairlines[a], hairlines[b]))
                || liesOn(a, b)
                || liesOn(b, a))) {
          pairs.add(new int[] {a, b});
        }
      }
    }
    return pairs.toArray(int[][]::new);
  }

  /** The shapes whose middle lies in another, and those others: more than a hairline's overlap. */
  int[] stacked() {
    IntStream.Builder found = IntStream.builder();
    for (int a = 0; a < shapes.size(); a++) {
      for (int b : within(new Envelope(insides[a]))) {
        if (b != a && liesOn(a, b)) {
          found.add(a).add(b);
        }
      }
    }
    return found.build().distinct().toArray();
  }

  private boolean liesOn(int a, int b) {
    return SimplePointInAreaLocator.locate(insides[a], shapes.get(b)) == Location.INTERIOR;
  }

  private int[] within(Envelope reach) {
    IntStream.Builder found = IntStream.builder();
    index.query(reach, area -> found.add((Integer) area));
    int[] areas = found.build().toArray();
    Arrays.sort(areas);
    return areas;
  }
}
