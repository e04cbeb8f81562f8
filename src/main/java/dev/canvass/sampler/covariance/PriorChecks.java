package dev.canvass.sampler.covariance;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.prior.CovariancePrior;
import java.util.function.Consumer;

/** Finds priors under which the posterior does not exist. */
public final class PriorChecks {
  private PriorChecks() {}

  /**
   * Warns of Jeffreys's prior on Delta, and refuses a prior whose tail the data cannot outweigh.
   *
   * @param between for each term, the degrees of freedom between its levels
   */
  public static void require(
      Priors priors, Sample sample, int[] between, Consumer<String> warnings) {
    Layout layout = sample.layout();
    for (int term = 0; term < between.length; term++) {
      String delta = layout.qualified("Delta", term);
      if (priors.mayCollapse(term)) {
        warnings.accept(
            "Jeffreys's prior on "
                + delta
                + " makes the posterior improper: sooner or later every chain collapses to a"
                + " singular Delta, and a run that ends first describes no distribution. Use it to"
                + " study the paper only, and publish from huang-wand.");
      }
      requireProperTail(
          priors.effects().get(term),
          priors.effectScales(layout, term),
          between[term],
          delta,
          between.length == 1 ? "clusters" : "levels");
    }
    int units = Integer.MAX_VALUE;
    for (int equation = 0; equation < layout.equations(); equation++) {
      if (layout.componentOf(layout.outcomeOf(equation)) != Layout.NONE) {
        units =
            Math.min(units, sample.rowsOfEquation(equation).length - layout.fixedColumns().size());
      }
    }
    if (layout.blocks() > 0) {
      requireProperTail(priors.unit(), priors.unitScales(layout), units, "Sigma", "units");
    }
  }

  /**
   * As one eigenvalue v grows, the likelihood falls as v^(-n/2) and the volume grows as v^(d - 1).
   * If the prior goes as v^a, the posterior is proper only for a + d < n/2. The exponent a is
   * measured, so this serves any prior: it looks along a direction that involves every component.
   */
  private static void requireProperTail(
      CovariancePrior prior, double[] scales, int n, String matrix, String members) {
    int d = scales.length;
    double exponent =
        (logPriorAt(prior, scales, 1e9) - logPriorAt(prior, scales, 1e8)) / Math.log(10);
    long needed = (long) Math.floor(2 * (exponent + d) + 0.01) + 1;
    if (Double.isFinite(exponent) && n < needed) {
      throw new InputException(
          ("Under the prior %s, the posterior of %s is improper: it needs %d degrees of freedom"
                  + " among the %s, and the sample has %d. Use a proper prior, such as huang-wand"
                  + " or wishart with a positive rate.")
              .formatted(prior, matrix, needed, members, n));
    }
  }

  private static double logPriorAt(CovariancePrior prior, double[] scales, double eigenvalue) {
    int d = scales.length;
    CovarianceMatrix matrix = new CovarianceMatrix(prior, scales);
    for (int i = 0; i < d * d; i++) {
      matrix.values()[i] = scales[i / d] * scales[i % d] * (eigenvalue + (i / d == i % d ? 1 : 0));
    }
    return matrix.factorise() ? matrix.logPrior() : Double.NaN;
  }
}
