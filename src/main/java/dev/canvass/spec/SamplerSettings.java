package dev.canvass.spec;

import com.google.gson.annotations.SerializedName;
import dev.canvass.SurveyState;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Update;
import dev.canvass.runtime.value.Records;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The settings that decide which draws are made from the posterior, and kept.
 *
 * @param thin one sweep in so many is kept, unless it is {@link #AUTOMATIC}
 * @param replacements updates by the name of the step that they replace
 * @param additions updates that follow the sweep's own, by their names
 * @param symmetricNoise false only for weighted fits that were stored in format 6 or 7, whose
 *     weighted draws must be made again as they were then
 */
public record SamplerSettings(
    @SerializedName("scheme") boolean centred,
    int chains,
    int warmup,
    int draws,
    int thin,
    long seed,
    boolean parametersOnly,
    Map<String, Update<SurveyState>> replacements,
    Map<String, Update<SurveyState>> additions,
    boolean symmetricNoise) {
  /** The value of {@link #thin} that has the warm-up choose. */
  public static final int AUTOMATIC = 0;

  public static final SamplerSettings DEFAULT =
      new SamplerSettings(
          /* centred= */ false,
          /* chains= */ 4,
          /* warmup= */ 1000,
          /* draws= */ 1000,
          /* thin= */ AUTOMATIC,
          /* seed= */ 1,
          /* parametersOnly= */ false,
          /* replacements= */ Map.of(),
          /* additions= */ Map.of(),
          /* symmetricNoise= */ true);

  public SamplerSettings {
    replacements = Records.orderedCopy(replacements);
    additions = Records.orderedCopy(additions);
  }

  /**
   * Leaves out the steps of a stored fit, which are known by name alone. A refit then takes the
   * built-in steps, which draw from the same posterior.
   */
  public static Map<String, Update<SurveyState>> runnable(Map<String, Update<SurveyState>> steps) {
    Map<String, Update<SurveyState>> runnable = new LinkedHashMap<>(steps);
    runnable.values().removeIf(FromJava.StoredUpdate.class::isInstance);
    return runnable;
  }

  /** Returns a thinning that the user has fixed, or refuses it. */
  public static int fixedThin(int sweeps) {
    new Sampler().thin(sweeps);
    return sweeps;
  }
}
