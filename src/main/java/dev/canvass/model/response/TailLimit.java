package dev.canvass.model.response;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How large a filled-in value can be by chance. A rare product of a large variance and a large
 * residual would otherwise be taken back from a log scale to a value that outweighs the whole
 * population. The limit rises with a unit's linear predictor, so it holds back no unit that its
 * covariates make large.
 *
 * @param farthest the value that any unit may reach, one sd of the latent values above the largest
 *     sampled one
 * @param reach how far any latent value may lie above its linear predictor, which is two such sds
 */
public record TailLimit(double farthest, double reach) implements Serializable {
  public static final TailLimit NONE =
      new TailLimit(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** That of a response's sampled values. A falling transformation has an upper bound already. */
  public static TailLimit of(ResponseScale scale, double[] values) {
    if (Double.isFinite(scale.upper())) {
      return NONE;
    }
    double[] latent = Arrays.stream(values).map(y -> scale.toLatent(scale.typical(y))).toArray();
    double sd = Moments.sd(latent);
    return new TailLimit(scale.toOriginal(Vectors.max(latent, 0, latent.length) + sd), 2 * sd);
  }

  public boolean limits() {
    return Double.isFinite(reach);
  }

  /** Writes the greatest latent value of n units, from their linear predictors. */
  public void setCeilings(ResponseScale scale, double[] predictors, double[] ceilings, int n) {
    double least = scale.toLatent(farthest);
    for (int i = 0; i < n; i++) {
      ceilings[i] = Math.max(least, predictors[i] + reach);
    }
  }

  /** The scale of the units that have one linear predictor. */
  public ResponseScale applyTo(ResponseScale scale, double predictor) {
    return limits()
        ? scale.within(
            Double.NEGATIVE_INFINITY, Math.max(farthest, scale.toOriginal(predictor + reach)))
        : scale;
  }
}
