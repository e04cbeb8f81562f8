package dev.canvass.model.family;

import dev.canvass.table.Numbers;

/**
 * How one response relates to its latent normal value t = g(y + shift).
 *
 * @param lower the lower bound, which is at least the end of g's domain
 * @param upper the upper bound, likewise
 * @param truncated whether values on a bound are taken as they are and the fill-in redraws those
 *     beyond it; otherwise both are censored
 * @param learnsLambda whether g is a Box-Cox transformation whose lambda is sampled
 */
public record ResponseScale(
    String name,
    Transformation transformation,
    double shift,
    double lower,
    double upper,
    boolean truncated,
    boolean learnsLambda) {
  public static final double LARGEST_LAMBDA = 3;

  public double toLatent(double y) {
    return transformation.apply(y + shift);
  }

  public double logJacobian(double y) {
    return transformation.logJacobian(y + shift);
  }

  /** Takes the first n latent values back. One beyond a bound becomes exactly that bound. */
  public void toOriginal(double[] values, double[] scratch, int n) {
    transformation.invert(values, scratch, n);
    if (shift == 0 && lower == transformation.least() && upper == transformation.greatest()) {
      return;
    }
    double offset = shift;
    double least = lower;
    double greatest = upper;
    for (int i = 0; i < n; i++) {
      values[i] = Math.min(Math.max(values[i] - offset, least), greatest);
    }
  }

  public double toOriginal(double latent) {
    double[] value = {latent};
    toOriginal(value, new double[1], 1);
    return value[0];
  }

  public double latentLower() {
    return toLatent(transformation.increases() ? lower : upper);
  }

  public double latentUpper() {
    return toLatent(transformation.increases() ? upper : lower);
  }

  /** 1 if the latent value is only known to be at least g(y), -1 if at most, 0 if it is g(y). */
  public int censoring(double y) {
    int side = truncated ? 0 : y == upper ? 1 : y == lower ? -1 : 0;
    return transformation.increases() ? side : -side;
  }

  /** Whether y is linear in t, so that a sum of values is one normal draw. */
  public boolean isLinear() {
    return transformation instanceof Transformation.Identity
        && Double.isInfinite(lower)
        && Double.isInfinite(upper);
  }

  /** Whether a latent value can lie beyond a bound. */
  public boolean isBounded() {
    return Double.isFinite(latentLower()) || Double.isFinite(latentUpper());
  }

  /** A negative lambda sends large latent values to infinity, unless a bound stops them. */
  public double leastLambda() {
    return Double.isFinite(upper) ? -LARGEST_LAMBDA : 0;
  }

  /** The prior of a sampled lambda, for people. */
  public String describeLambdaPrior() {
    return "uniform on [%s, %s]"
        .formatted(Numbers.format(leastLambda()), Numbers.format(LARGEST_LAMBDA));
  }

  public Transformation.BoxCox boxCox() {
    return (Transformation.BoxCox) transformation;
  }

  public Family family() {
    return new NormalFamily(this);
  }

  /** This Box-Cox scale at another lambda. */
  public ResponseScale withLambda(double lambda) {
    Transformation moved = new Transformation.BoxCox(lambda, boxCox().centre());
    return new ResponseScale(name, moved, shift, lower, upper, truncated, learnsLambda);
  }

  /** The transformation and bounds, for people. */
  public String describe() {
    String text = learnsLambda ? "box-cox with lambda sampled" : transformation.label();
    if (shift != 0) {
      text += ", shift " + Numbers.format(shift);
    }
    if (isBounded()) {
      text +=
          ", %s to [%s, %s]"
              .formatted(
                  truncated ? "truncated" : "censored",
                  Numbers.format(lower),
                  Numbers.format(upper));
    }
    return text;
  }
}
