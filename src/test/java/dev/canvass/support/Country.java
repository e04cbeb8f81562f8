package dev.canvass.support;

import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.model.term.Links;
import dev.canvass.model.term.Structure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.triangulate.VoronoiDiagramBuilder;

/**
 * Simulated areas with borders, and a direct estimate for most of them. An area's value has a
 * covariate, a spatial effect and an independent one.
 */
public final class Country {
  /** In degrees. */
  private static final Envelope BOX = new Envelope(10, 16, 57, 60);

  /** What the areas' values are made of. */
  public static final class Shape {
    public int areas = 100;
    public double spatialSd = 0.4;
    public double independentSd = 0.2;

    /** The median standard error. Their logs have the sd 0.5. */
    public double error = 0.35;

    /** One area in so many has no direct estimate. */
    public int unsampledEvery = 10;
  }

  public final Shape shape = new Shape();
  public final List<Geometry> borders = new ArrayList<>();

  /** With the columns area, x and size. */
  public final Columns frame;

  /** With from and to. */
  public final Columns pairs;

  /** The frame's sampled rows, with y and se. */
  public final Columns sample;

  public final double[] truth;
  public final Links links;

  public Country(long seed, Consumer<Shape> change) {
    change.accept(shape);
    RandomGenerator random = Simulation.random(seed);
    int n = shape.areas;
    drawBorders(random);
    links = links();
    pairs =
        Columns.of(
            List.of("from", "to"),
            IntStream.range(0, links.from().length)
                .mapToObj(i -> List.of(name(links.from()[i]), name(links.to()[i])))
                .toList());
    frame =
        Columns.of(
            List.of("area", "x", "size"),
            IntStream.range(0, n)
                .mapToObj(
                    i ->
                        List.of(
                            name(i),
                            Math.round(100 * random.nextGaussian()) / 100.0,
                            500 + random.nextInt(5000)))
                .toList());
    double[] field = field(random);
    truth =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    5
                        + 0.5 * frame.number("x", i)
                        + shape.spatialSd * field[i]
                        + shape.independentSd * random.nextGaussian())
            .toArray();
    Columns errors = frame.with("se", row -> shape.error * Math.exp(0.5 * random.nextGaussian()));
    sample =
        errors
            .with("y", row -> truth[row] + errors.number("se", row) * random.nextGaussian())
            .where(row -> (row + 1) % shape.unsampledEvery != 0);
  }

  public static String name(int area) {
    return "A" + area;
  }

  /** A draw of the scaled intrinsic autoregression. */
  public double[] field(RandomGenerator random) {
    return Structure.of(Structure.Dependence.SPATIAL, links)
        .simulator(0)
        .apply(DoubleStream.generate(random::nextGaussian).limit(shape.areas).toArray());
  }

  public Survey survey(String structure) {
    return Survey.of("y ~ x + (1 | area)", sample.data())
        .response("y", Response.identity().standardError("se"))
        .structure("area", structure)
        .neighbours("area", pairs.data())
        .population(Frame.cells(frame.data(), "size"))
        .estimate(Statistic.mean().by("area"));
  }

  /** Writes the spatial model's files. The model file ends inside [effect.area]. */
  public Path write(Path folder) throws IOException {
    sample.write(folder.resolve("sample.csv"));
    frame.write(folder.resolve("frame.csv"));
    pairs.write(folder.resolve("pairs.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "y ~ x + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        [population]
        file = "frame.csv"
        count = "size"
        [response.y]
        standard_error = "se"
        [[estimate]]
        statistic = "mean"
        by = "area"
        [effect.area]
        structure = "spatial"
        neighbours = "pairs.csv"
        """);
  }

  /** Each area's id is in the property "name". */
  public String geoJson(IntFunction<String> names) {
    return IntStream.range(0, borders.size())
        .mapToObj(
            area ->
                "{\"type\":\"Feature\",\"properties\":{\"name\":\"%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[%s]]}}"
                    .formatted(
                        names.apply(area),
                        Arrays.stream(borders.get(area).getCoordinates())
                            .map(
                                point ->
                                    String.format(Locale.ROOT, "[%.5f,%.5f]", point.x, point.y))
                            .collect(Collectors.joining(","))))
        .collect(
            Collectors.joining(
                ",\n", "{\"type\":\"FeatureCollection\",\"features\":[\n", "\n]}\n"));
  }

  /** Voronoi cells of random points, made on a square and then stretched to the box. */
  private void drawBorders(RandomGenerator random) {
    List<Coordinate> sites =
        Stream.generate(() -> new Coordinate(random.nextDouble(), random.nextDouble()))
            .limit(shape.areas)
            .toList();
    GeometryFactory factory = new GeometryFactory();
    VoronoiDiagramBuilder voronoi = new VoronoiDiagramBuilder();
    voronoi.setSites(sites);
    Geometry cells = voronoi.getDiagram(factory);
    Geometry square = factory.toGeometry(new Envelope(0, 1, 0, 1));
    AffineTransformation toBox =
        AffineTransformation.scaleInstance(BOX.getWidth(), BOX.getHeight())
            .translate(BOX.getMinX(), BOX.getMinY());
    for (int i = 0; i < cells.getNumGeometries(); i++) {
      Geometry cell = cells.getGeometryN(i);
      borders.add(toBox.transform(square.contains(cell) ? cell : cell.intersection(square)));
    }
  }

  /** The areas that share a corner. */
  private Links links() {
    Map<List<Long>, Set<Integer>> atCorner = new LinkedHashMap<>();
    for (int area = 0; area < borders.size(); area++) {
      for (Coordinate point : borders.get(area).getCoordinates()) {
        atCorner
            .computeIfAbsent(
                List.of(Math.round(point.x * 1e8), Math.round(point.y * 1e8)),
                key -> new TreeSet<>())
            .add(area);
      }
    }
    List<List<Integer>> found =
        atCorner.values().stream()
            .flatMap(
                meeting ->
                    meeting.stream()
                        .flatMap(a -> meeting.stream().filter(b -> b > a).map(b -> List.of(a, b))))
            .distinct()
            .toList();
    return new Links(
        shape.areas,
        found.stream().mapToInt(pair -> pair.get(0)).toArray(),
        found.stream().mapToInt(pair -> pair.get(1)).toArray(),
        found.stream().mapToInt(pair -> 1).toArray());
  }
}
