package dev.canvass.population;

import dev.canvass.population.frame.Members;
import java.util.Optional;
import java.util.stream.IntStream;

/** Which cells the fill-in may draw whole, and not unit by unit. */
public final class CellPolicy {
  /** About where drawing a cell whole takes as long as drawing its units. */
  private static final int LEAST_UNITS = 1000;

  private final Population population;
  private final boolean allowed;

  public CellPolicy(Population population) {
    this.population = population;
    this.allowed = !population.settings.byUnits() && !population.quantities.needsValues();
  }

  /** For so many unsampled units that are alike. */
  public boolean drawsWhole(double units) {
    return allowed && units >= LEAST_UNITS;
  }

  /** Empty if no cell is large, or if one exact draw gives all that is asked of any cell. */
  Optional<String> describe() {
    if (population.settings.count() == null
        || population.byTotals
        || !(hasLarge(population.listing.members())
            || (population.bootstrap != null
                && hasLarge(population.bootstrap.templates.members())))) {
      return Optional.empty();
    }
    if (allowed) {
      return Optional.of(
          "Cells of %d or more unsampled units are drawn whole where that is accurate: counts are exact, and sums approximate with the right moments. Under [population], large_cells = \"units\" turns that off."
              .formatted(LEAST_UNITS));
    }
    return Optional.of(
        population.settings.byUnits()
            ? "Large cells are filled in unit by unit, as large_cells asks."
            : "Large cells are filled in unit by unit, since a statistic needs every unit's value."
                + " Means, totals, ratios and measures at a given threshold alone are faster.");
  }

  private static boolean hasLarge(Members members) {
    return IntStream.range(0, members.size())
        .anyMatch(member -> members.count(member) >= LEAST_UNITS);
  }
}
