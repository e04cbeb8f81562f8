package dev.canvass;

import dev.canvass.design.DesignSettings;
import dev.canvass.runtime.value.Records;
import java.util.Arrays;
import java.util.List;

/** How the sample was drawn: the model file's [design]. It is immutable. */
public final class Design {
  final DesignSettings settings;

  private Design(DesignSettings settings) {
    this.settings = settings;
  }

  /**
   * The columns of each stage's sampling units, from the first; none if units were drawn directly.
   */
  public static Design of(String... psu) {
    return new Design(
        new DesignSettings(
            List.of(), Arrays.stream(psu).map(List::of).toList(), List.of(), null, null, false));
  }

  /**
   * Columns of replicate weights, or of the factors that multiply the weights.
   *
   * @param pattern a regular expression that is found in their names
   * @param aboutEstimate whether they deviate from the full sample's estimate, and not from their
   *     mean
   * @param scales what multiplies a squared deviation: one for all replicates, or one for each
   */
  public static Design replicates(String pattern, boolean aboutEstimate, double... scales) {
    return new Design(
        new DesignSettings(
            List.of(),
            List.of(),
            List.of(),
            new DesignSettings.Replicates(
                pattern, Arrays.stream(scales).boxed().toList(), aboutEstimate),
            null,
            false));
  }

  public Design strata(String... columns) {
    return new Design(Records.with(settings, DesignSettings::strata, List.of(columns)));
  }

  /** For each stage, the column of how many units there were to draw from. */
  public Design fpc(String... columns) {
    return new Design(Records.with(settings, DesignSettings::fpc, List.of(columns)));
  }

  /** The variables that the weights were calibrated on, as a formula such as "~ sex + age". */
  public Design calibrated(String formula) {
    return new Design(Records.with(settings, DesignSettings::calibrated, formula));
  }

  /** The weights enter the fit, and its intervals allow for the design. */
  public Design weightedFit() {
    return new Design(Records.with(settings, DesignSettings::weightedFit, true));
  }
}
