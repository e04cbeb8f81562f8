package dev.canvass.data.geo;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Makes one valid shape of each area's features, where that leaves no doubt of what is meant. */
final class Repairs {
  /** A repair is safe if it changes the surface by no more than this share. */
  private static final double MOST_CHANGE = 0.01;

  private static final String FIX = "QGIS's Fix geometries or sf::st_make_valid";

  private final Path file;
  private final boolean inDegrees;
  private final Set<String> mended = new LinkedHashSet<>();
  private final Set<String> broken = new LinkedHashSet<>();
  private final List<String> joined = new ArrayList<>();
  private final List<String> doubled = new ArrayList<>();
  private final List<String> withStrays = new ArrayList<>();
  private String firstBreak = "";

  private Repairs(Path file, boolean inDegrees) {
    this.file = file;
    this.inDegrees = inDegrees;
  }

  static void refuseFaults(Path file, Map<String, List<Feature>> groups) {
    List<String> problems = new ArrayList<>();
    for (GeometryFault fault : GeometryFault.values()) {
      List<String> ids =
          groups.entrySet().stream()
              .filter(
                  group ->
                      group.getValue().stream()
                          .flatMap(feature -> feature.geometry().fault().stream())
                          .anyMatch(fault::equals))
              .map(Map.Entry::getKey)
              .toList();
      if (!ids.isEmpty()) {
        problems.add(
            "The geometry of %s %s. %s".formatted(Spelling.list(ids), fault.cause, fault.remedy));
      }
    }
    if (!problems.isEmpty()) {
      throw new InputException(file + ": " + String.join(" ", problems));
    }
  }

  static List<Area> areas(
      Path file, Map<String, List<Feature>> groups, boolean inDegrees, Consumer<String> warnings) {
    Repairs repairs = new Repairs(file, inDegrees);
    List<Area> areas = new ArrayList<>();
    groups.forEach(
        (id, features) -> areas.add(new Area(id, features, repairs.shape(id, features))));
    repairs.report(warnings);
    return areas;
  }

  private Geometry shape(String id, List<Feature> features) {
    if (features.stream().anyMatch(feature -> feature.geometry().hasStrays())) {
      withStrays.add(id);
    }
    List<Geometry> parts = features.stream().map(feature -> valid(id, feature)).toList();
    if (parts.size() == 1 || broken.contains(id)) {
      return parts.get(0);
    }
    Geometry union = OverlayNGRobust.union(parts);
    double overlap = parts.stream().mapToDouble(Geometry::getArea).sum() - union.getArea();
    double least = parts.stream().mapToDouble(Geometry::getArea).min().orElseThrow();
    (overlap > MOST_CHANGE * least ? doubled : joined).add(id);
    return union;
  }

  private Geometry valid(String id, Feature feature) {
    Geometry shape =
        FeatureGeometry.FACTORY.createMultiPolygon(
            feature.geometry().polygons().stream()
                .map(polygon -> inDegrees ? Longitudes.withoutJumps(polygon) : polygon)
                .toArray(Polygon[]::new));
    TopologyValidationError error = new IsValidOp(shape).getValidationError();
    if (error == null) {
      return shape;
    }
    // A loop that runs backwards counts against the surface before the repair, and for it after.
    Geometry fixed = GeometryFixer.fix(shape);
    if (fixed.getArea() > 0
        && Math.abs(fixed.getArea() - shape.getArea()) <= MOST_CHANGE * fixed.getArea()) {
      mended.add(id);
    } else if (broken.add(id) && broken.size() == 1) {
      firstBreak =
          "%s at x = %s, y = %s"
              .formatted(
                  error.getMessage(),
                  Numbers.format(error.getCoordinate().x),
                  Numbers.format(error.getCoordinate().y));
    }
    return fixed;
  }

  private void report(Consumer<String> warnings) {
    Consumer<String> refusal =
        text -> {
          throw new InputException(text);
        };
    tell(
        refusal,
        broken,
        "the geometry of %s is invalid",
        " (the first: %s), and a repair would change its surface by over 1%% or leave none. Mend it with %s, and look at the result."
            .formatted(firstBreak, FIX));
    tell(
        refusal,
        doubled,
        "features that overlap list %s more than once",
        ". Remove the copies, or choose a key that tells them apart.");
    tell(
        warnings,
        mended,
        "the geometry of %s is slightly invalid",
        ", and is repaired with a change of at most 1% in its surface. To choose the repair"
            + " yourself, use "
            + FIX
            + ".");
    tell(
        warnings,
        joined,
        "several features have the id %s",
        ", and are taken for parts of one area. If they are different areas, choose a key that"
            + " tells them apart; if not, dissolve them.");
    tell(
        warnings,
        withStrays,
        "the geometry of %s has points or lines beside its polygons",
        ", and only the polygons are used. Remove the rest, as sf::st_collection_extract does.");
  }

  private void tell(Consumer<String> to, Collection<String> ids, String finding, String rest) {
    if (!ids.isEmpty()) {
      to.accept(file + ": " + finding.formatted(Spelling.list(ids)) + rest);
    }
  }
}
