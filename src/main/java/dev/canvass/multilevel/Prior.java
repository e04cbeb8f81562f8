package dev.canvass.multilevel;

import dev.canvass.data.table.Numbers;
import dev.canvass.input.InputException;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The prior of Bayes modal estimation: Wishart(nu, scale I) on each term's Sigma, on the data's
 * scale, times any densities for single components. A coefficient is named {@code term|group}.
 *
 * @param degreesOfFreedom nu, or empty for each term's dimension plus 2
 * @param scale 1 / (2 theta) in Chung et al.; it may be infinite
 * @param deviations a plausible standard deviation s of some coefficients, for gamma(2, 2 / s)
 */
public record Prior(
    OptionalDouble degreesOfFreedom,
    double scale,
    Map<String, Double> deviations,
    List<Correlation> correlations) {
  /** A normal density for the correlation of two coefficients. */
  public record Correlation(String first, String second, double mean, double sd) {
    public Correlation {
      require(Math.abs(mean) <= 1, "A plausible correlation", mean, "from -1 to 1");
      require(sd > 0 && Double.isFinite(sd), "A correlation's prior sd", sd, "above 0");
    }
  }

  public Prior {
    require(scale > 0, "The Wishart scale", scale, "above 0");
    for (double sd : deviations.values()) {
      require(sd > 0 && Double.isFinite(sd), "A plausible standard deviation", sd, "above 0");
    }
  }

  static void require(boolean valid, String what, double value, String range) {
    if (!valid) {
      throw new InputException(
          "%s is %s. Give a number %s."
              .formatted(what, Double.isNaN(value) ? "NaN" : Numbers.format(value), range));
    }
  }
}
