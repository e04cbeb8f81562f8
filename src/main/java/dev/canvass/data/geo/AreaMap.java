package dev.canvass.data.geo;

import com.google.gson.JsonElement;
import com.google.gson.stream.JsonWriter;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** The areas of a GeoJSON file, each with an id and a valid shape. */
public final class AreaMap {
  private final List<Area> areas;
  private final List<String> ids;
  private final List<String> shapeless;
  private final JsonElement crs;
  private final boolean inDegrees;
  private final List<Geometry> shapes;
  private final Contiguity contiguity;

  private AreaMap(List<Area> areas, List<String> shapeless, JsonElement crs, boolean inDegrees) {
    this.areas = areas;
    this.ids = areas.stream().map(Area::id).toList();
    this.shapeless = shapeless;
    this.crs = crs;
    this.inDegrees = inDegrees;
    List<Geometry> apart = areas.stream().map(Area::shape).toList();
    this.shapes = inDegrees ? Longitudes.inOnePiece(apart) : apart;
    this.contiguity = new Contiguity(shapes);
  }

  /**
   * Reads and checks a FeatureCollection of polygons. Each repair is told in a warning.
   *
   * @param key the property that holds an area's id; "id" is the feature's own where no property
   *     has that name
   */
  public static AreaMap read(Path file, String key, Consumer<String> warnings) {
    GeoJsonFile content = GeoJsonFile.read(file, warnings);
    Map<String, List<Feature>> groups = FeatureIds.group(file, content.features(), key);
    if (groups.isEmpty()) {
      throw new InputException(
          "The geometry of every feature of %s is null or empty. Export the areas with their polygons."
              .formatted(file));
    }
    Repairs.refuseFaults(file, groups);
    List<String> shapeless = FeatureIds.shapeless(file, content.features(), key, groups.keySet());
    if (!shapeless.isEmpty()) {
      warnings.accept(
          "%s: the geometry of %s is null or empty. Such an area is not drawn, and has no neighbours."
              .formatted(file, Spelling.list(shapeless)));
    }
    boolean inDegrees = Longitudes.areDegrees(content);
    AreaMap map =
        new AreaMap(
            Repairs.areas(file, groups, inDegrees, warnings), shapeless, content.crs(), inDegrees);
    List<String> stacked = Arrays.stream(map.contiguity.stacked()).mapToObj(map.ids::get).toList();
    if (!stacked.isEmpty()) {
      warnings.accept(
          "%s: some areas lie on top of each other: %s. They count as neighbours, and the smaller is drawn over the larger. Remove any outline of a larger region, or cut the inner area out of the outer."
              .formatted(file, Spelling.list(stacked)));
    }
    return map;
  }

  /**
   * Whether the file holds a JSON object and so no table; {@link #read} tells if it is other JSON.
   * Refuses a shapefile or a GeoPackage, which is neither.
   */
  public static boolean isGeoJson(Path file) {
    return GeoJsonFile.holdsJson(file);
  }

  /** The areas that have a shape, in the file's order, and spelt as a table's labels are. */
  public List<String> ids() {
    return ids;
  }

  /** The {@link #ids}, and then those of the areas whose geometry is null or empty. */
  public List<String> listedIds() {
    return Stream.concat(ids.stream(), shapeless.stream()).toList();
  }

  /**
   * Each pair of areas that touch, be it at one point or across a hairline gap, as two places in
   * {@link #ids} with the lower first. Each call computes them.
   */
  public int[][] neighbours() {
    return contiguity.pairs();
  }

  /** The outlines for drawing, which have about so many points in all, or fewer. */
  public Outlines outlines(int mostPoints) {
    return Tracer.trace(shapes, Projection.suiting(shapes, inDegrees), mostPoints);
  }

  /** Writes an area's polygons as its file has them, without any repair. */
  public void writeGeometry(JsonWriter json, int area) throws IOException {
    GeometryWriter.write(json, areas.get(area).original());
  }

  /** Writes the file's member "crs", if it has one. */
  public void writeCrs(JsonWriter json) throws IOException {
    if (!crs.isJsonNull()) {
      json.name("crs").jsonValue(crs.toString());
    }
  }

  /** The property that holds most of these labels, if any does: a better key for them. */
  public Optional<String> propertyHolding(Collection<String> labels) {
    Set<String> wanted = new HashSet<>(labels);
    List<Feature> features = areas.stream().flatMap(area -> area.features().stream()).toList();
    ToLongFunction<String> held =
        name ->
            features.stream()
                .map(feature -> feature.properties().get(name))
                .filter(wanted::contains)
                .distinct()
                .count();
    return FeatureIds.propertyNames(features).stream()
        .max(Comparator.comparingLong(held))
        .filter(name -> held.applyAsLong(name) > 0);
  }

  /** Whether both maps' coordinates can stand in one file, as far as the files tell. */
  public boolean hasCoordinatesOf(AreaMap other) {
    return inDegrees == other.inDegrees
        && (crs.equals(other.crs) || (isWgs84() && other.isWgs84()));
  }

  /** GeoJSON's default, which some programs name and others do not. */
  private boolean isWgs84() {
    return inDegrees && (crs.isJsonNull() || crs.toString().matches(".*(CRS84|\\b4326)\\b.*"));
  }
}
