package dev.canvass.population.frame;

import com.google.gson.annotations.SerializedName;
import dev.canvass.input.InputException;
import dev.canvass.runtime.value.Records;
import org.jspecify.annotations.Nullable;

/**
 * How to read the list of the population.
 *
 * @param count the column of cell sizes; without it a row is one unit
 * @param means whether a row holds its cell's covariate means
 * @param clusters how many clusters the population has if the list holds only sampled ones, or 0
 * @param proportional whether those were drawn in proportion to their size
 * @param dropsIncomplete whether rows that lack a value are left out, and not refused
 * @param includesSample whether the sampled units are among the listed ones, and keep their values
 * @param members the column of how many times a unit counts in every statistic
 * @param byUnits whether even large cells are filled in unit by unit, with no approximation
 */
public record FrameSettings(
    @Nullable String count,
    @SerializedName("covariates") boolean means,
    int clusters,
    @SerializedName("selection") boolean proportional,
    @SerializedName("incomplete_rows") boolean dropsIncomplete,
    boolean includesSample,
    @Nullable String members,
    @SerializedName("large_cells") boolean byUnits) {
  public FrameSettings(@Nullable String count, boolean means, int clusters, boolean proportional) {
    this(count, means, clusters, proportional, false, true, null, false);
  }

  /**
   * Adapts the settings to an area-level model, which predicts every row from its own covariates.
   */
  public FrameSettings ofAreas() {
    if (clusters > 0) {
      throw new InputException(
          "clusters under [population] cannot be combined with area-level responses. List every"
              + " area, and remove it.");
    }
    if (members != null) {
      throw new InputException(
          "members cannot be combined with area-level responses, which have no units. Set count to"
              + " the areas' sizes in its place.");
    }
    return new FrameSettings(count, false, 0, false, dropsIncomplete, false, null, byUnits);
  }

  public FrameSettings unitByUnit() {
    return Records.with(this, FrameSettings::byUnits, true);
  }

  public FrameSettings {
    if (means && count == null) {
      throw new InputException(
          "Covariate means belong to cells. Set count to the column of their sizes.");
    }
    if (!includesSample && clusters > 0) {
      throw new InputException(
          "includes_sample = false cannot be combined with clusters, which says that the list holds"
              + " the sampled clusters. List the whole population, or remove includes_sample.");
    }
    if (proportional && clusters == 0) {
      throw new InputException(
          "How clusters were selected matters only where the others' sizes are unknown. Set"
              + " clusters to their number in the population, or remove selection.");
    }
  }
}
