package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Spelling;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The random intercept that ties a panel's unit to its own discrete answers on other occasions.
 * Sigma does that for a normal response.
 */
public final class UnitTerm {
  /** The term has a level for each of the census's units, and these are all held in memory. */
  public static final int MOST_CENSUS_ROWS = 2_000_000;

  private final Optional<List<String>> wanted;
  private final Optional<String> obstacle;

  UnitTerm(Specification specification, PopulationView population) {
    Roles roles = specification.model().roles();
    Optional<String> unit = Optional.ofNullable(roles.unit()).filter(id -> isWanted(specification));
    this.wanted =
        unit.map(id -> Stream.concat(roles.groupingColumns().stream(), Stream.of(id)).toList());
    this.obstacle = unit.flatMap(id -> obstacle(id, specification.estimates().frame(), population));
  }

  /** Whether the model is an adaptive panel that has a family, and no term for its units. */
  public static boolean isWanted(Specification specification) {
    ModelSettings model = specification.model();
    Roles roles = model.roles();
    return model.adaptive()
        && roles.panel()
        && !roles.namesUnits(roles.groupingColumns())
        && model.responses().values().stream().anyMatch(each -> each.familyOptions() != null);
  }

  /** Its columns, if it is added. A unit is an id within its clusters. */
  Optional<List<String>> grouping() {
    return wanted.filter(columns -> obstacle.isEmpty());
  }

  Optional<String> leftOut() {
    return obstacle.map("A term for the panel's units is left out, since %s."::formatted);
  }

  private static Optional<String> obstacle(
      String unit, FrameSettings frame, PopulationView population) {
    if (frame.count() != null
        || !frame.includesSample()
        || population.table().find(unit).isEmpty()) {
      return Optional.of("the population is not a census that the ids link to the sample");
    }
    if (frame.clusters() > 0) {
      return Optional.of("the population lists only the sampled clusters");
    }
    return population.exceeds(MOST_CENSUS_ROWS)
        ? Optional.of("the census has over %d rows".formatted(MOST_CENSUS_ROWS))
        : Optional.empty();
  }

  /** Warns of a panel's discrete responses that are fitted without a term for the units. */
  public static void warnIfUntied(SampleTable fitted, Consumer<String> warnings) {
    Roles roles = fitted.roles();
    List<String> untied =
        fitted.sample().scales().stream()
            .filter(scale -> !scale.hasResidual())
            .map(ResponseScale::name)
            .toList();
    if (roles.panel() && !untied.isEmpty() && !roles.namesUnits(roles.groupingColumns())) {
      warnings.accept(
          "panel = true ties a unit's occasions through Sigma, which only normal responses have. So its answers to %s count as independent given the effects, and the intervals of changes may not hold. An adaptive fit ties them if its population is a census with the ids in \"%s\". Otherwise add (1 | %2$s), with per_occasion = false and factor(%3$s), which needs those ids in any population too."
              .formatted(Spelling.list(untied), roles.unit(), roles.occasion()));
    }
  }
}
