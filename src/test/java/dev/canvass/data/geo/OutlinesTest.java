package dev.canvass.data.geo;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.data.geo.Outlines.Outline;
import dev.canvass.support.GeoJson;
import java.awt.geom.Path2D;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Projection and simplification. */
final class OutlinesTest {
  @TempDir private Path folder;

  private Outlines outlines(int points, String... features) {
    return AreaMap.read(GeoJson.write(folder, features), "NAME", Assertions::fail).outlines(points);
  }

  private static double surface(Outline area) {
    int[] ring = area.rings().get(0);
    double twice = 0;
    for (int i = 0; i < ring.length; i += 2) {
      int next = (i + 2) % ring.length;
      twice += (double) ring[i] * ring[next + 1] - (double) ring[next] * ring[i + 1];
    }
    return Math.abs(twice) / 2;
  }

  private static Path2D path(Outline area) {
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (int[] ring : area.rings()) {
      path.moveTo(ring[0], ring[1]);
      for (int i = 2; i < ring.length; i += 2) {
        path.lineTo(ring[i], ring[i + 1]);
      }
      path.closePath();
    }
    return path;
  }

  @ParameterizedTest
  @CsvSource({"10, 0", "15, 60", "-70, -55", "20, 80", "179.95, 65", "300, 40"})
  void aSquareOnTheGroundIsASquare(double west, double south) {
    double east = west + 0.1 / Math.cos(Math.toRadians(south + 0.05));
    Outlines map =
        outlines(
            1000,
            area("a", box(west, south, west < 180 && east > 180 ? east - 360 : east, south + 0.1)));
    assertThat((double) map.width() / map.height()).isCloseTo(1, within(0.01));
  }

  @Test
  void projectedCoordinatesKeepTheirProportionsWithNorthUp() {
    Outlines map =
        outlines(
            1000,
            area("south-west", box(5e5, 6e6, 5.1e5, 6.01e6)),
            area("north-east", box(5.3e5, 6.01e6, 5.4e5, 6.02e6)));
    assertThat(map.width()).isEqualTo(2 * map.height());
    assertThat(map.areas().get(0).x()).isEqualTo(map.width() / 8);
    assertThat(map.areas().get(0).y()).isEqualTo(3 * map.height() / 4);
    assertThat(map.areas().get(0).size()).isEqualTo(map.width() / 4);
  }

  @Test
  void eastOfTheAntimeridianIsOnTheRight() {
    Outlines map =
        outlines(
            1000, area("west", box(178, -17, 180, -16)), area("east", box(-180, -16, -178, -15)));
    assertThat((double) map.width() / map.height()).isBetween(1.8, 2.0);
    assertThat(map.areas().get(1).x()).isGreaterThan(map.areas().get(0).x());
    assertThat(map.areas().get(1).y()).isLessThan(map.areas().get(0).y());
  }

  /** A region, a ring around the pole, and the world. */
  @ParameterizedTest
  @CsvSource({"40, 20", "179, 20", "179, -40"})
  void surfacesKeepTheirProportions(double reach, double south) {
    Outlines map =
        outlines(
            100_000,
            area("low", box(-reach, south, 0, south + 10)),
            area("high", box(0, 70, reach, 80)));
    double expected =
        (Math.sin(Math.toRadians(80)) - Math.sin(Math.toRadians(70)))
            / (Math.sin(Math.toRadians(south + 10)) - Math.sin(Math.toRadians(south)));
    assertThat(surface(map.areas().get(1)) / surface(map.areas().get(0)))
        .isCloseTo(expected, withinPercentage(0.1));
  }

  /** Squares of side 1000, bent by one smooth warp, each with its own noise on 400 points. */
  private static String wavySquare(int column, int row, double noise, SplittableRandom random) {
    int[][] corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    double[] xy = new double[800];
    for (int i = 0; i < 400; i++) {
      int[] from = corners[i / 100];
      int[] to = corners[i / 100 + 1];
      double x = 1000 * (column + from[0]) + 10 * (i % 100) * (to[0] - from[0]);
      double y = 1000 * (row + from[1]) + 10 * (i % 100) * (to[1] - from[1]);
      xy[2 * i] = x + 30 * Math.sin(y / 47) + noise * random.nextDouble();
      xy[2 * i + 1] = y + 30 * Math.sin(x / 61) + noise * random.nextDouble();
    }
    return area(column + "-" + row, GeoJson.ring(xy));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void simplifiedBordersLeaveNoGapOrOverlap(double noise) {
    SplittableRandom random = new SplittableRandom(1);
    Outlines map =
        outlines(
            1000,
            IntStream.range(0, 25)
                .mapToObj(i -> wavySquare(i % 5, i / 5, noise, random))
                .toArray(String[]::new));
    assertThat(
            map.areas().stream()
                .flatMap(area -> area.rings().stream())
                .mapToInt(r -> r.length / 2)
                .sum())
        .isBetween(900, 1000);
    List<Path2D> paths = map.areas().stream().map(OutlinesTest::path).toList();
    for (int trial = 0; trial < 20_000; trial++) {
      double x = map.width() * random.nextDouble(0.05, 0.95);
      double y = map.height() * random.nextDouble(0.05, 0.95);
      assertThat(paths.stream().filter(path -> path.contains(x, y)).count()).isOne();
    }
    for (Outline area : map.areas()) {
      assertThat(surface(area)).isCloseTo(Math.pow(map.width() / 5.06, 2), withinPercentage(4));
    }
  }

  @Test
  void holesStayAndTinyAreasKeepAPlace() {
    String enclave = box(2e5, 2e5, 2.002e5, 2.002e5);
    Outlines map =
        outlines(
            30,
            area("land", box(0, 0, 1e6, 1e6), enclave),
            area("enclave", enclave),
            area("speck", box(2e6 - 1, 0, 2e6, 1)));
    Outline inner = map.areas().get(1);
    assertThat(path(inner).contains(inner.x(), inner.y())).isTrue();
    assertThat(path(map.areas().get(0)).contains(inner.x(), inner.y())).isFalse();
    assertThat(map.areas().get(2))
        .extracting(Outline::x, Outline::y, Outline::size)
        .containsExactly(map.width(), map.height(), 0);
  }
}
