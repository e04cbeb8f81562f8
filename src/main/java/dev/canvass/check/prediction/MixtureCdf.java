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
    // A draw within one cell counts at its own mean, and any other at the cells' centres.
    double[] offCentre = new double[mass.length];
    double[] shares = new double[CELLS + 2];
    double[][] sums = new double[others][mass.length];
    for (int draw = 0; draw < means.length; draw++) {
      double sd = Math.sqrt(variances[draw]);
      int first = cell((means[draw] - FamilyMixture.REACH * sd - from) / width);
      int last = cell((means[draw] + FamilyMixture.REACH * sd - from) / width);
      int start = (CELLS + 2) * classOf(draw);
      int count = last - first + 1;
      divide((from + first * width - means[draw]) / sd, width / sd, count, shares);
      add(mass, start + first, weights[draw], shares, count);
      for (int a = 0; a < others; a++) {
        add(sums[a], start + first, weights[draw] * other(draw, a), shares, count);
      }
      if (count == 1) {
        offCentre[start + first] += weights[draw] * (means[draw] - from - (first - 0.5) * width);
      }
    }
    double sum = 0;
    for (int c = 0; c < mass.length; c++) {
      if (mass[c] > 0) {
        double eta = from + (c % (CELLS + 2) - 0.5) * width + offCentre[c] / mass[c];
        sum += mass[c] * mixture.family().cdf(y, atMeans(mass[c], eta, sums, c));
      }
    }
    return Math.min(sum, 1);
  }

  /**
   * Writes a standard normal's shares of some cells, of which the first ends at z. The outer two
   * take the tails.
   */
  private static void divide(double z, double width, int count, double[] shares) {
    double below = 0;
    for (int c = 0; c < count - 1; c++) {
      double upTo = Normal.roughCdf(z + c * width);
      shares[c] = upTo - below;
      below = upTo;
    }
    shares[count - 1] = 1 - below;
  }

  private static void add(double[] sums, int start, double factor, double[] shares, int count) {
    for (int c = 0; c < count; c++) {
      sums[start + c] += factor * shares[c];
    }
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
    return new Given(mixture.trials(), eta, further, parameters);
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
