package dev.canvass.check.prediction;

import dev.canvass.family.Family;
import dev.canvass.family.FamilyRows;
import dev.canvass.family.Given;
import dev.canvass.family.Link;
import dev.canvass.family.Support;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Hermite;
import dev.canvass.numerics.math.LogConcave;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * The distribution of a value that follows a family, where its first predictor eta is a mixture,
 * over the draws, of normal distributions.
 *
 * @param trials the number of units that the value is the total of
 * @param variances eta's variance at each draw, which is 0 if the draw fixes eta
 * @param further the family's further predictors, as {@code [draw][predictor]}
 * @param parameters the family's own parameters, as {@code [draw][parameter]}
 */
record FamilyMixture(
    Family family,
    double trials,
    double[] means,
    double[] variances,
    double[][] further,
    double[][] parameters) {
  private static final Hermite RULE = Hermite.of(13);
  private static final int MOST_NEWTON_STEPS = 60;
  static final double REACH = 6;

  /**
   * Beyond this variance, a likelihood that is a step makes the integrand too skewed for the rule.
   */
  private static final double WIDE = 16;

  Given given(int draw, double eta) {
    return new Given(trials, eta, further[draw], parameters[draw]);
  }

  double most() {
    return family.support().most(trials);
  }

  /** The eta that a value suggests on its own. */
  double workingValue(double y) {
    return family.link().of(y, trials, family.support());
  }

  /** log p(y) at each draw, by quadrature about the mode of the integrand. */
  double[] logDensities(double y) {
    double[] logs = new double[means.length];
    boolean fixed = Arrays.stream(variances).allMatch(variance -> variance == 0);
    double[] modes = means.clone();
    double[] sds = fixed ? variances : locate(y, modes);
    double constant = logConstant(y, 0);
    for (int draw = 0; draw < logs.length; draw++) {
      logs[draw] =
          (parameters[0].length > 0 ? logConstant(y, draw) : constant)
              + (variances[draw] == 0
                  ? logKernel(y, means[draw], draw)
                  : logIntegral(y, draw, modes[draw], sds[draw]));
    }
    return logs;
  }

  /** The mean and the standard deviation, under the draws' weights. */
  double[] moments(double[] weights) {
    double first = 0;
    double second = 0;
    for (int draw = 0; draw < weights.length; draw++) {
      double[] own = family.moments(given(draw, means[draw]), variances[draw]);
      first += weights[draw] * own[0];
      second += weights[draw] * own[1];
    }
    return new double[] {first, Math.sqrt(Math.max(0, second - first * first))};
  }

  /** The share of eta's variance that is left once y is known, by normal approximations. */
  double shrinkage(double y, double[] weights) {
    double mean = Vectors.dot(weights, means, means.length);
    double variance = 0;
    for (int draw = 0; draw < means.length; draw++) {
      variance += weights[draw] * (variances[draw] + Math.pow(means[draw] - mean, 2));
    }
    FamilyMixture normal =
        new FamilyMixture(
            family,
            trials,
            new double[] {mean},
            new double[] {variance},
            new double[][] {further[0]},
            new double[][] {parameters[0]});
    return Math.pow(normal.locate(y, new double[1])[0], 2) / variance;
  }

  /** P(Y <= y), under the draws' weights. */
  double cdf(double y, double[] weights) {
    Support support = family.support();
    if (y >= most()) {
      return 1;
    }
    return y < support.lower() || (y == support.lower() && !support.whole())
        ? 0
        : new MixtureCdf(this, y).under(weights);
  }

  /** The log kernel's derivatives at an eta for each draw, and at the mean parameters. */
  void differentiate(double y, double[] eta, double[] score, double[] weight) {
    double[] values = new double[eta.length];
    double[] units = new double[eta.length];
    Arrays.fill(values, y);
    Arrays.fill(units, trials);
    double[][] predictors = new double[1 + further[0].length][];
    Arrays.setAll(predictors, k -> k == 0 ? eta : column(further, k - 1));
    double[] typical = new double[parameters[0].length];
    Arrays.setAll(typical, j -> Moments.mean(column(parameters, j)));
    family.differentiate(
        new FamilyRows(values, units, predictors, typical), 0, score, weight, false);
  }

  double logKernel(double y, double eta, int draw) {
    return family.logKernel(y, given(draw, eta));
  }

  double logConstant(double y, int draw) {
    return family.logConstant(y, given(draw, 0));
  }

  private static double[] column(double[][] draws, int place) {
    double[] column = new double[draws.length];
    Arrays.setAll(column, draw -> draws[draw][place]);
    return column;
  }

  private boolean isLeastCount(double y) {
    return y == 0 && family.support().whole();
  }

  /** Newton's method for each draw's mode. Returns the sds of the normal approximations there. */
  private double[] locate(double y, double[] modes) {
    int draws = modes.length;

    double own = workingValue(y);
    // The least count and the greatest bound eta on one side alone.
    Arrays.setAll(
        modes,
        draw ->
            isLeastCount(y)
                ? Math.min(own, means[draw])
                : y == most() ? Math.max(own, means[draw]) : own);
    double[] score = new double[draws];
    double[] weight = new double[draws];
    double[] sds = new double[draws];

    // Under a log or a logit, a long step overshoots. Under the identity it has the response's
    // units.
    double longest = family.link() == Link.IDENTITY ? Double.POSITIVE_INFINITY : 1.5;
    boolean moving = true;
    for (int step = 0; moving && step < MOST_NEWTON_STEPS; step++) {
      differentiate(y, modes, score, weight);
      moving = false;
      for (int draw = 0; draw < draws; draw++) {
        double shrinkage = 1 / (1 + variances[draw] * weight[draw]);
        double change = shrinkage * (variances[draw] * score[draw] + means[draw] - modes[draw]);
        sds[draw] = Math.sqrt(variances[draw] * shrinkage);
        modes[draw] += Math.max(-longest, Math.min(longest, change));
        moving |= Math.abs(change) > 0.05 * sds[draw] + 1e-12;
      }
    }
    return sds;
  }

  private double logIntegral(double y, int draw, double mode, double sd) {
    if (variances[draw] > WIDE && (isLeastCount(y) || y == most())) {
      return LogConcave.of(
                  eta -> logIntegrand(y, draw, eta), mode, REACH * Math.sqrt(variances[draw]))
              .logIntegral()
          - Normal.LOG_ROOT_TWO_PI
          - 0.5 * Math.log(variances[draw]);
    }
    double atMode = logIntegrand(y, draw, mode);
    double sum = 0;
    for (int i = 0; i < RULE.nodes().length; i++) {
      double z = RULE.nodes()[i];
      sum +=
          RULE.weights()[i] * Math.exp(logIntegrand(y, draw, mode + sd * z) - atMode + 0.5 * z * z);
    }
    return atMode + Math.log(sum * sd / Math.sqrt(variances[draw]));
  }

  private double logIntegrand(double y, int draw, double eta) {
    return logKernel(y, eta, draw)
        - 0.5 * (eta - means[draw]) * (eta - means[draw]) / variances[draw];
  }
}
