package dev.canvass.data.geo;

import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells which area each feature is, or is a part of. */
final class FeatureIds {
  /** The row numbers and sizes that a GIS gives every feature, and so each part of an area. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile("(?i)(ogc_)?fid(_.*)?|objectid.*|gid|cartodb_id|shape_.*|area|perimeter");

  private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d{3,}");
  private static final int MOST_NUMBERED = 12;

  private FeatureIds() {}

  /** The features of each id, in the file's order, without those that have no geometry. */
  static Map<String, List<Feature>> group(Path file, List<Feature> features, String key) {
    Function<Feature, String> idOf = idOf(file, features, Labels.tidy(key));
    Map<String, List<Feature>> groups = new LinkedHashMap<>();
    for (Feature feature : features) {
      if (!feature.geometry().isEmpty()) {
        groups.computeIfAbsent(idOf.apply(feature), id -> new ArrayList<>()).add(feature);
      }
    }
    List<Feature> nameless = groups.get("");
    if (nameless != null) {
      throw new InputException(
          "%s: %s is null, empty or absent in %d of the %d features (number %s). Give each its id, remove them, or choose another key."
              .formatted(
                  file, Spelling.quote(key), nameless.size(), features.size(), numbers(nameless)));
    }
    refuseNamesakes(file, key, groups);
    return groups;
  }

  /** The ids that only features without a geometry have. */
  static List<String> shapeless(Path file, List<Feature> features, String key, Set<String> shaped) {
    return features.stream()
        .map(idOf(file, features, Labels.tidy(key)))
        .filter(id -> !id.isEmpty() && !shaped.contains(id))
        .distinct()
        .toList();
  }

  static Set<String> propertyNames(List<Feature> features) {
    Set<String> names = new LinkedHashSet<>();
    features.forEach(feature -> names.addAll(feature.properties().keySet()));
    return names;
  }

  private static Function<Feature, String> idOf(Path file, List<Feature> features, String key) {
    Set<String> names = propertyNames(features);
    if (names.contains(key)) {
      return feature -> feature.properties().getOrDefault(key, "");
    }
    if (features.stream().anyMatch(feature -> !feature.id().isEmpty())) {
      if (key.equals("id")) {
        return Feature::id;
      }
      names.add("id");
    }
    throw new InputException(
        "%s: no feature has the property %s. %s"
            .formatted(
                file,
                Spelling.quote(key),
                names.isEmpty()
                    ? "They have none at all. Export the areas again, with their ids."
                    : Spelling.suggest(key, names)));
  }

  /** A town and the district around it often have one name, and only a code tells them apart. */
  private static void refuseNamesakes(Path file, String key, Map<String, List<Feature>> groups) {
    Map<String, String> differences = new LinkedHashMap<>();
    groups.forEach(
        (id, parts) -> difference(parts).ifPresent(property -> differences.put(id, property)));
    if (!differences.isEmpty()) {
      throw new InputException(
          "%s lists %s more than once, in features that differ in %s and so may be different areas. Choose a key that tells them apart. If they are parts of one area, dissolve the features by %s."
              .formatted(
                  file,
                  Spelling.list(differences.keySet()),
                  Spelling.list(new LinkedHashSet<>(differences.values())),
                  Spelling.quote(key)));
    }
  }

  /** A property in which the features differ, other than a row number or a measurement. */
  private static Optional<String> difference(List<Feature> parts) {
    if (parts.size() == 1) {
      return Optional.empty();
    }
    return propertyNames(parts).stream()
        .filter(name -> !BOOKKEEPING.matcher(name).matches())
        .filter(
            name -> {
              Set<String> values =
                  parts.stream()
                      .map(part -> part.properties().getOrDefault(name, ""))
                      .collect(Collectors.toSet());
              return values.size() > 1 && values.stream().noneMatch(FRACTION.asMatchPredicate());
            })
        .findFirst();
  }

  private static String numbers(List<Feature> features) {
    return features.stream()
            .limit(MOST_NUMBERED)
            .map(feature -> Integer.toString(feature.number()))
            .collect(Collectors.joining(", "))
        + (features.size() > MOST_NUMBERED ? " and more" : "");
  }
}
