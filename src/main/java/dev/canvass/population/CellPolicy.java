package dev.canvass.population;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.population.frame.Members;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which units the fill-in draws together. Only {@link #drawsHistograms} depends on the statistics
 * that are asked for.
 */
public final class CellPolicy {
  /** From about this many units, drawing a cell's histogram is faster than drawing its units. */
  public static final int LEAST_LARGE = 1000;

  private final Population population;
  private final List<ResponseScale> scales;

  public CellPolicy(Population population) {
    this.population = population;
    this.scales = population.sample.sample().scales();
  }

  /** Whether the total of units that share their predictor is one exact draw. */
  public boolean sumsCells() {
    return scales.stream()
        .allMatch(scale -> scale.isAdditive() && !population.inquiry.retransforms(scale));
  }

  /** Whether the total of units with different covariates is one exact draw too. */
  public boolean sumsGroups() {
    return sumsCells() && scales.stream().allMatch(ResponseScale::isLinear);
  }

  /** Whether a large cell is drawn as a histogram of its values. */
  public boolean drawsHistograms() {
    return !population.settings.byUnits() && !population.quantities.needsValues() && !sumsSuffice();
  }

  /**
   * Says how large cells are drawn. It is empty if no cell is large, or if one exact draw gives all
   * that is asked of any cell.
   */
  Optional<String> describe() {
    if (population.sample.sample().layout().areaLevel() || sumsSuffice() || !hasLargeCells()) {
      return Optional.empty();
    }
    if (population.settings.byUnits()) {
      return Optional.of("Large cells are filled in unit by unit, as large_cells asks.");
    }
    String method =
        drawsHistograms()
            ? "Cells of %d or more unsampled units are drawn whole where that is accurate: counts are exact, and sums approximate with the right moments."
                .formatted(LEAST_LARGE)
            : "Large cells are filled in unit by unit, since a statistic needs every unit's value."
                + " Means, totals, ratios and measures at a given threshold alone are faster.";
    return Optional.of(
        method
            + " The large cells' random draws depend on which statistics are asked for, so adding"
            + " one can change the other figures within their Monte Carlo error."
            + (population.frame.scale().isRelative()
                ? ""
                : " Under [population], large_cells = \"units\" avoids that."));
  }

  private boolean sumsSuffice() {
    return sumsCells() && population.quantities.areLinear();
  }

  private boolean hasLargeCells() {
    return population.frame.scale().isRelative()
        || hasLarge(population.listing.members())
        || (population.bootstrap != null && hasLarge(population.bootstrap.templates.members()));
  }

  private static boolean hasLarge(Members members) {
    return members.counts().length > 0
        && IntStream.range(0, members.size())
            .anyMatch(member -> members.count(member) >= LEAST_LARGE);
  }
}
