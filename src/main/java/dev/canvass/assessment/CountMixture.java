package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Hermite;
import dev.canvass.math.LogConcave;
import dev.canvass.math.Normal;
import dev.canvass.model.family.DiscreteFamily;
import java.util.Arrays;

/**
 * A count's distribution where its eta is a mixture, over the draws, of normal distributions.
 *
 * @param trials the units that it is the total of
 * @param variances each is 0 where a draw fixes eta
 */
record CountMixture(
    DiscreteFamily family,
    double trials,
    double[] means,
    double[] variances,
    double[] dispersions) {
  private static final Hermite RULE = Hermite.of(13);
  private static final int MOST_NEWTON_STEPS = 60;
  private static final int CELLS = 96;
  private static final int DISPERSION_CLASSES = 8;
  private static final double NEGLIGIBLE = 1e-13;
  private static final double REACH = 6;

  /**
   * Beyond this variance, a likelihood that is a step makes the integrand too skewed for the rule.
   */
  private static final double WIDE = 16;

  /** log p(y) at each draw, by quadrature about the mode of the integrand. */
  double[] logProbabilities(double y) {
    double[] logs = new double[means.length];
    boolean fixed = Arrays.stream(variances).allMatch(variance -> variance == 0);
    double[] modes = means.clone();
    double[] sds = fixed ? variances : locate(y, modes);
    double constant = family.logConstant(y, trials, dispersions[0]);
    for (int draw = 0; draw < logs.length; draw++) {
      logs[draw] =
          (family.hasDispersion() ? family.logConstant(y, trials, dispersions[draw]) : constant)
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
      double[] own = family.moments(trials, means[draw], variances[draw], dispersions[draw]);
      first += weights[draw] * own[0];
      second += weights[draw] * own[1];
    }
    return new double[] {first, Math.sqrt(Math.max(0, second - first * first))};
  }

  /**
   * P(Y <= y). Given eta it falls from 1 to 0 over some range. The part of that range which the
   * mixture reaches is cut into cells, as are the dispersions, and each cell's mass is taken at its
   * mean eta and dispersion.
   */
  double cdf(double y, double[] weights) {
    if (y < 0 || y >= family.most(trials)) {
      return y < 0 ? 0 : 1;
    }
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    double widest = 0;
    double narrowest = Double.POSITIVE_INFINITY;
    for (int draw = 0; draw < means.length; draw++) {
      least = Math.min(least, means[draw] - REACH * Math.sqrt(variances[draw]));
      greatest = Math.max(greatest, means[draw] + REACH * Math.sqrt(variances[draw]));
      widest = Math.max(widest, dispersions[draw]);
      narrowest = Math.min(narrowest, dispersions[draw]);
    }
    double from = Math.max(least, end(y, widest, least));
    double to = Math.max(from, Math.min(greatest, end(y, widest, greatest)));
    double width = Math.max((to - from) / CELLS, 1e-12);
    // The first cell and the last hold all that lies beyond the range.
    double[] mass = new double[(CELLS + 2) * (widest > narrowest ? DISPERSION_CLASSES : 1)];
    double[] eta = new double[mass.length];
    double[] dispersion = new double[mass.length];
    for (int draw = 0; draw < means.length; draw++) {
      double sd = Math.sqrt(variances[draw]);
      int first = cell((means[draw] - REACH * sd - from) / width);
      int last = cell((means[draw] + REACH * sd - from) / width);
      int start = (CELLS + 2) * dispersionClass(dispersions[draw] - narrowest, widest - narrowest);
      double below = 0;
      for (int c = first; c <= last; c++) {
        double upTo = c == last ? 1 : Normal.roughCdf((from + c * width - means[draw]) / sd);
        double part = weights[draw] * (upTo - below);
        mass[start + c] += part;
        eta[start + c] += part * (first == last ? means[draw] : from + (c - 0.5) * width);
        dispersion[start + c] += part * dispersions[draw];
        below = upTo;
      }
    }
    double sum = 0;
    for (int c = 0; c < mass.length; c++) {
      sum +=
          mass[c] > 0
              ? mass[c] * family.cdf(y, trials, eta[c] / mass[c], dispersion[c] / mass[c])
              : 0;
    }
    return Math.min(sum, 1);
  }

  /** The kernel's score and weight at an eta for each draw, and at the mean dispersion. */
  void differentiate(double y, double[] eta, double[] score, double[] weight) {
    double[] counts = new double[eta.length];
    double[] units = new double[eta.length];
    Arrays.fill(counts, y);
    Arrays.fill(units, trials);
    family.differentiate(counts, units, eta, Moments.mean(dispersions), score, weight, false);
  }

  double logKernel(double y, double eta, int draw) {
    return family.logKernel(y, trials, eta, dispersions[draw]);
  }

  private static int dispersionClass(double aboveLeast, double range) {
    return range > 0
        ? Math.min(DISPERSION_CLASSES - 1, (int) (DISPERSION_CLASSES * aboveLeast / range))
        : 0;
  }

  private static int cell(double position) {
    return (int) Math.max(0, Math.min(CELLS + 1, position + 1));
  }

  /** Where the cdf given eta has reached 0 or 1, on the way from the count's own eta to a limit. */
  private double end(double y, double dispersion, double limit) {
    double centre = family.workingValue(y, trials);
    double direction = Math.signum(limit - centre);
    double distance = 4 / Math.sqrt(y + 1);
    while (distance < Math.abs(limit - centre)) {
      double cdf = family.cdf(y, trials, centre + direction * distance, dispersion);
      if ((direction > 0 ? cdf : 1 - cdf) < NEGLIGIBLE) {
        return centre + direction * distance;
      }
      distance *= 1.5;
    }
    return limit;
  }

  /** Newton's method for each draw's mode. Returns the sds of the normal approximations there. */
  private double[] locate(double y, double[] modes) {
    int draws = modes.length;

    double own = family.workingValue(y, trials);
    // The least count and the greatest bound eta on one side alone.
    Arrays.setAll(
        modes,
        draw ->
            y == 0
                ? Math.min(own, means[draw])
                : y == family.most(trials) ? Math.max(own, means[draw]) : own);
    double[] score = new double[draws];
    double[] weight = new double[draws];
    double[] sds = new double[draws];

    boolean moving = true;
    for (int step = 0; moving && step < MOST_NEWTON_STEPS; step++) {
      differentiate(y, modes, score, weight);
      moving = false;
      for (int draw = 0; draw < draws; draw++) {
        double shrinkage = 1 / (1 + variances[draw] * weight[draw]);
        double change = shrinkage * (variances[draw] * score[draw] + means[draw] - modes[draw]);
        sds[draw] = Math.sqrt(variances[draw] * shrinkage);
        modes[draw] += Math.max(-1.5, Math.min(1.5, change));
        moving |= Math.abs(change) > 0.05 * sds[draw] + 1e-12;
      }
    }
    return sds;
  }

  private double logIntegral(double y, int draw, double mode, double sd) {
    if (variances[draw] > WIDE && (y == 0 || y == family.most(trials))) {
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
