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

  /** The value of {@link #warmup} until a job has settled it. */
  public static final int USUAL_WARMUP = Integer.MIN_VALUE;

  public static final SamplerSettings DEFAULT =
      new SamplerSettings(
          /* centred= */ false,
          /* chains= */ 4,
          /* warmup= */ USUAL_WARMUP,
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

  /**
   * The sweeps to discard. An adaptive model's sweep visits every row, and its chains settle within
   * about a hundred, so it takes fewer.
   */
  public int warmupOf(boolean hasAdditions) {
    return warmup != USUAL_WARMUP ? warmup : hasAdditions ? 300 : 1000;
  }

  /** Returns a thinning that the user has fixed, or refuses it. */
  public static int fixedThin(int sweeps) {
    new Sampler().thin(sweeps);
    return sweeps;
  }
}
