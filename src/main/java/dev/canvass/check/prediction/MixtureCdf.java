package dev.canvass.check.prediction;

import dev.canvass.family.Given;
import dev.canvass.numerics.math.Normal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * P(Y <= y) under a {@link FamilyMixture}, with far fewer calls of the family than there are draws.
 * Given eta the probability falls from 1 to 0 over some range. The part of that range which the
 * mixture reaches is cut into cells, and the draws into classes by the family's other arguments:
 * its further predictors and its parameters. Each cell's mass in each class is taken at its means.
 */
final class MixtureCdf {
  private static final int CELLS = 96;

  /**
   * The numbers of classes for the family's first two other arguments. Any later arguments are only
   * averaged.
   */
  private static final int[] CLASSES = {8, 3};

  private static final double NEGLIGIBLE = 1e-13;

  private final FamilyMixture mixture;
  private final double y;
  private final int furtherCount;
  private final int others;

  /** For each classed argument, the draws at which it is least and greatest. */
  private final int[][] extremes;

  MixtureCdf(FamilyMixture mixture, double y) {
    this.mixture = mixture;
    this.y = y;
    this.furtherCount = mixture.further()[0].length;
    this.others = furtherCount + mixture.parameters()[0].length;
    this.extremes = new int[Math.min(others, CLASSES.length)][2];
    for (int a = 0; a < extremes.length; a++) {
      for (int draw = 0; draw < mixture.means().length; draw++) {
        extremes[a][0] = other(draw, a) < other(extremes[a][0], a) ? draw : extremes[a][0];
        extremes[a][1] = other(draw, a) > other(extremes[a][1], a) ? draw : extremes[a][1];
      }
    }
  }

  double under(double[] weights) {
    double[] means = mixture.means();
    double[] variances = mixture.variances();
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int draw = 0; draw < means.length; draw++) {
      least = Math.min(least, means[draw] - FamilyMixture.REACH * Math.sqrt(variances[draw]));
      greatest = Math.max(greatest, means[draw] + FamilyMixture.REACH * Math.sqrt(variances[draw]));
    }
    double from = Math.max(least, end(least));
    double to = Math.max(from, Math.min(greatest, end(greatest)));
    double width = Math.max((to - from) / CELLS, 1e-12);
    int classes = Arrays.stream(CLASSES, 0, extremes.length).reduce(1, Math::multiplyExact);
    // The first cell and the last hold all that lies beyond the range.
    double[] mass = new double[(CELLS + 2) * classes];
    double[] eta = new double[mass.length];
    double[][] sums = new double[others][mass.length];
    for (int draw = 0; draw < means.length; draw++) {
      double sd = Math.sqrt(variances[draw]);
      int first = cell((means[draw] - FamilyMixture.REACH * sd - from) / width);
      int last = cell((means[draw] + FamilyMixture.REACH * sd - from) / width);
      int start = (CELLS + 2) * classOf(draw);
      double below = 0;
      for (int c = first; c <= last; c++) {
        double upTo = c == last ? 1 : Normal.roughCdf((from + c * width - means[draw]) / sd);
        double part = weights[draw] * (upTo - below);
        mass[start + c] += part;
        eta[start + c] += part * (first == last ? means[draw] : from + (c - 0.5) * width);
        for (int a = 0; a < others; a++) {
          sums[a][start + c] += part * other(draw, a);
        }
        below = upTo;
      }
    }
    double sum = 0;
    for (int c = 0; c < mass.length; c++) {
      sum += mass[c] > 0 ? mass[c] * mixture.family().cdf(y, atMeans(mass[c], eta[c], sums, c)) : 0;
    }
    return Math.min(sum, 1);
  }

  private double other(int draw, int argument) {
    return argument < furtherCount
        ? mixture.further()[draw][argument]
        : mixture.parameters()[draw][argument - furtherCount];
  }

  private Given atMeans(double mass, double eta, double[][] sums, int cell) {
    double[] further = new double[furtherCount];
    double[] parameters = new double[others - furtherCount];
    Arrays.setAll(further, a -> sums[a][cell] / mass);
    Arrays.setAll(parameters, a -> sums[furtherCount + a][cell] / mass);
    return new Given(mixture.trials(), eta / mass, further, parameters);
  }

  private int classOf(int draw) {
    int place = 0;
    for (int a = 0; a < extremes.length; a++) {
      double least = other(extremes[a][0], a);
      double range = other(extremes[a][1], a) - least;
      int own = range > 0 ? (int) (CLASSES[a] * (other(draw, a) - least) / range) : 0;
      place = place * CLASSES[a] + Math.min(CLASSES[a] - 1, own);
    }
    return place;
  }

  private static int cell(double position) {
    return (int) Math.max(0, Math.min(CELLS + 1, position + 1));
  }

  /** Where the cdf given eta has reached 0 or 1, on the way from the value's own eta to a limit. */
  private double end(double limit) {
    double centre = mixture.workingValue(y);
    double direction = Math.signum(limit - centre);
    double distance =
        mixture.family().support().whole() ? 4 / Math.sqrt(y + 1) : Math.abs(limit - centre) / 16;
    while (distance < Math.abs(limit - centre)) {
      if (isSettled(centre + direction * distance, direction)) {
        return centre + direction * distance;
      }
      distance *= 1.5;
    }
    return limit;
  }

  /**
   * Whether the cdf given eta has reached 0 or 1, at the draws with the most extreme other
   * arguments.
   */
  private boolean isSettled(double eta, double direction) {
    return (extremes.length == 0
            ? IntStream.of(0)
            : Arrays.stream(extremes).flatMapToInt(Arrays::stream))
        .mapToDouble(draw -> mixture.family().cdf(y, mixture.given(draw, eta)))
        .allMatch(cdf -> (direction > 0 ? cdf : 1 - cdf) < NEGLIGIBLE);
  }
}
