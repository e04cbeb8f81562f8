package dev.canvass.fit;

import dev.canvass.data.geo.AreaMap;
import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.spec.MapFile;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The map of a column's domains. An area shows the domain whose label is its id, and no other.
 *
 * @param by the column, as the estimates name it
 */
public record DomainMap(String by, AreaMap areas) {

  /** Reads the maps that some estimate needs, and tells of all that does not match. */
  static List<DomainMap> readAll(
      Specification specification, @Nullable Population population, Consumer<String> warnings) {
    if (specification.sampler().parametersOnly()) {
      return List.of();
    }
    List<DomainMap> maps = new ArrayList<>();
    specification
        .report()
        .maps()
        .forEach(
            (column, source) -> {
              Optional<Breakdown> breakdown = breakdown(population, column);
              if (breakdown.isEmpty()) {
                warnings.accept(idle(column, population));
                return;
              }
              DomainMap map =
                  new DomainMap(
                      breakdown.get().by(), AreaMap.read(source.file(), source.key(), warnings));
              map.match(source, breakdown.get().domains(), warnings);
              if (!maps.isEmpty() && !map.areas.hasCoordinatesOf(maps.get(0).areas)) {
                warnings.accept(
                    "estimates.geojson leaves out the domains of %s: it can have only one coordinate system, and %s has another than the map of %s. Save both maps in the same one."
                        .formatted(
                            Spelling.quote(column), source.file(), Spelling.quote(maps.get(0).by)));
              }
              maps.add(map);
            });
    return List.copyOf(maps);
  }

  private static Optional<Breakdown> breakdown(@Nullable Population population, String column) {
    if (population == null) {
      return Optional.empty();
    }
    String name = population.frame.table().find(column).map(Column::name).orElse(column);
    return population.frame.breakdowns().stream()
        .filter(each -> !each.isWhole() && each.by().equals(name))
        .findFirst();
  }

  private static String idle(String column, @Nullable Population population) {
    List<String> columns =
        population == null
            ? List.of()
            : population.frame.breakdowns().stream()
                .filter(each -> !each.isWhole())
                .map(Breakdown::by)
                .toList();
    return "The map of %1$s has no effect, since no estimate is broken down by that column. Add an [[estimate]] with by = %1$s, or %2$s"
        .formatted(
            Spelling.quote(column),
            columns.isEmpty()
                ? "remove the map."
                : "map another column. " + Spelling.suggest(column, columns));
  }

  private void match(MapFile source, List<String> domains, Consumer<String> warnings) {
    List<String> unmapped = without(domains, areas.listedIds());
    List<String> spare = without(areas.ids(), domains);
    if (spare.size() == areas.ids().size()) {
      throw new InputException(
          "%s: no feature's %s is a domain of %s. The domains are %s, and the features are %s. %s"
              .formatted(
                  source.file(),
                  Spelling.quote(source.key()),
                  Spelling.quote(by),
                  Spelling.withNearest(domains, spare),
                  Spelling.list(spare),
                  areas
                      .propertyHolding(domains)
                      .map(key -> "Try key = %s, which holds some.".formatted(Spelling.quote(key)))
                      .orElse("Give the key that holds the domains, or spell them alike.")));
    }
    if (!unmapped.isEmpty()) {
      warnings.accept(
          "%s lacks %d of the %d domains of %s, which are estimated but not drawn: %s. Spell them alike in the map and the population, or add them to the map."
              .formatted(
                  source.file(),
                  unmapped.size(),
                  domains.size(),
                  Spelling.quote(by),
                  Spelling.withNearest(unmapped, spare)));
    }
    if (!spare.isEmpty()) {
      warnings.accept(
          "%s: no domain of %s matches %d of its %d areas, which are drawn without an estimate: %s. If they belong to the population, spell them alike or add them to it."
              .formatted(
                  source.file(),
                  Spelling.quote(by),
                  spare.size(),
                  areas.ids().size(),
                  Spelling.withNearest(spare, unmapped)));
    }
  }

  private static List<String> without(List<String> labels, List<String> others) {
    Set<String> known = new HashSet<>(others);
    return labels.stream().filter(label -> !known.contains(label)).toList();
  }
}
