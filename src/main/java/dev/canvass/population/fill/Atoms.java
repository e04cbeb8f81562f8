package dev.canvass.population.fill;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.math.BinomialQuantile;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.GaussRule;
import dev.canvass.numerics.math.Variates;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * One normal item's distribution in a large cell, as a few values with probabilities. Each of the
 * {@link LatentPieces} keeps its probability and the first five moments of y. The cell is a
 * multinomial over them: each atom in turn takes a binomial share of the units that are left.
 *
 * <p>A binomial is the quantile at a normal score. One item's scores are independent, so its
 * multinomial is exact. They are tied to other items' through the {@link ItemDependence}. An atom's
 * count stands for the sum of its Lagrange polynomial l(y) on its piece, since the l of a Gauss
 * rule have a multinomial's covariances. With C the Hermite terms of the binomials' standardised
 * contrasts of the l, the scores are C sums + (I - C C')^(1/2) noise.
 */
final class Atoms {
  private static final int NO_TAIL = -1;

  /** The variance of a binomial that is not linear in its score: 1/12 + 1/18, for a rare one. */
  private static final double ROUNDING_VARIANCE = 0.14;

  /** Gauss-Laguerre's rule. In a normal tail beyond c, (z^2 - c^2) / 2 is about exponential. */
  private static final double[] TAIL_POINTS = {0.4157746, 2.2942804, 6.2899451};

  private static final double[] TAIL_WEIGHTS = {0.7110930, 0.2785177, 0.0103893};

  final LatentPieces pieces;
  private final PieceNodes nodes;
  private final GaussRule rule = new GaussRule();
  private final HermiteTerms hermite = new HermiteTerms();
  private final double[] tailValues = new double[TAIL_POINTS.length];

  private int size;
  private int degrees;
  private double[] values = {};
  private double[] probabilities = {};

  /** The probability of an atom and all later ones. */
  private double[] remaining = {};

  /** The piece of an atom that stands for a tail, whose units get values of their own. */
  private int[] tails = {};

  /** {@code [atom][degree - 1]}: the Hermite terms of its l, and then its row of C. */
  private double[][] terms = {};

  private double[] residualRoot = {};
  private double[] noise = {};
  private double shrinkage;

  Atoms(ResponseScale scale) {
    pieces = new LatentPieces(scale);
    nodes = new PieceNodes(pieces);
  }

  /** Puts atoms on the pieces as they are now cut. Returns false if the arithmetic has failed. */
  boolean place(int hermiteDegrees) {
    degrees = hermiteDegrees;
    reserve(GaussRule.MOST_POINTS * pieces.count);
    size = 0;
    for (int piece = 0; piece < pieces.count; piece++) {
      double from = pieces.edges[piece];
      double to = pieces.edges[piece + 1];
      double probability = pieces.probability(from, to);
      hermite.setConstant(from, to, degrees);
      LatentPieces.PieceForm form = pieces.form(piece);
      if (form == LatentPieces.PieceForm.VARYING) {
        addRule(from, to, probability);
      } else {
        boolean tail = form == LatentPieces.PieceForm.TAIL;
        System.arraycopy(hermite.constant, 0, terms[size], 0, degrees);
        add(tail ? 0 : nodes.valueAt(pieces.within(piece)), probability, tail ? piece : NO_TAIL);
      }
    }
    putLikeliestLast();
    double total = 0;
    boolean finite = true;
    for (int k = size - 1; k >= 0; k--) {
      total += probabilities[k];
      remaining[k] = total;
      finite &= Double.isFinite(values[k]);
    }
    return finite && Math.abs(total - 1) < 1e-9;
  }

  /**
   * Finds C and the root of I - C C'. Returns false if there is no root.
   *
   * @param slack a variance that is added to each score and scaled away again, so that the
   *     quadrature's error cannot make the matrix indefinite
   */
  boolean tie(double slack) {
    int splits = size - 1;
    double[] rest = terms[splits];
    for (int k = splits - 1; k >= 0; k--) {
      double share = probabilities[k] / remaining[k];
      double overSd = 1 / Math.sqrt(share * remaining[k + 1]);
      double[] own = terms[k];
      for (int m = 0; m < degrees; m++) {
        rest[m] += own[m];
        own[m] = (own[m] - share * rest[m]) * overSd;
      }
    }
    for (int k = 0; k < splits; k++) {
      for (int l = 0; l <= k; l++) {
        residualRoot[k * splits + l] =
            (k == l ? 1 + slack : 0) - Dense.dot(terms[k], 0, terms[l], 0, degrees);
      }
    }
    shrinkage = 1 / Math.sqrt(1 + slack);
    return Dense.cholesky(residualRoot, residualRoot, splits);
  }

  /**
   * About how much of the variance of a measure's sum does not follow the scores, and so is not
   * tied to other items: the binomials' rounding, and the values within the tails.
   */
  double untiedShare(LargeCell.Measure measure, int units) {
    double tied = 0;
    double untied = 0;
    double laterSum = 0;
    for (int k = size - 1; k >= 0; k--) {
      double mean = 0;
      if (tails[k] == NO_TAIL) {
        mean = measure.of(values, k);
      } else {
        setTailValues(tails[k]);
        for (int j = 0; j < tailValues.length; j++) {
          mean += TAIL_WEIGHTS[j] * measure.of(tailValues, j);
        }
        for (int j = 0; j < tailValues.length; j++) {
          double deviation = measure.of(tailValues, j) - mean;
          untied += units * probabilities[k] * TAIL_WEIGHTS[j] * deviation * deviation;
        }
      }
      if (k < size - 1) {
        double contrast = mean - laterSum / remaining[k + 1];
        double variance = units * probabilities[k] * remaining[k + 1] / remaining[k];
        double rounding = Math.min(variance, ROUNDING_VARIANCE);
        untied += contrast * contrast * rounding;
        tied += contrast * contrast * (variance - rounding);
      }
      laterSum += probabilities[k] * mean;
    }
    // A measure that is the same for all units has no variance but the sums' rounding error.
    return tied + untied <= 1e-12 * laterSum * laterSum ? 0 : untied / (tied + untied);
  }

  /** Draws the cell, given this item's Hermite sums. */
  void draw(int units, double[] sums, RandomGenerator random, Histogram histogram) {
    int splits = size - 1;
    double left = units;
    for (int k = 0; k < size; k++) {
      double count = left;
      if (k < splits) {
        noise[k] = random.nextGaussian();
        double score =
            shrinkage
                * (Dense.dot(terms[k], 0, sums, 0, degrees)
                    + Dense.dot(residualRoot, k * splits, noise, 0, k + 1));
        count = BinomialQuantile.atScore(left, probabilities[k] / remaining[k], score);
      }
      left -= count;
      if (tails[k] == NO_TAIL) {
        histogram.add(values[k], count);
      } else {
        double from = pieces.edges[tails[k]];
        double to = pieces.edges[tails[k] + 1];
        for (int unit = 0; unit < count; unit++) {
          histogram.add(nodes.valueAt(Variates.truncatedNormal(from, to, random)), 1);
        }
      }
    }
  }

  /** l_k(y) = w_k (1 + the sum over the orthonormal polynomials of p(y_k) p(y)). */
  private void addRule(double from, double to, double probability) {
    nodes.cover(from, to, probability, degrees);
    rule.fit(nodes.values, nodes.masses, nodes.size);
    hermite.setPolynomials(nodes, rule, degrees);
    for (int k = 0; k < rule.points(); k++) {
      double weight = rule.weight(k);
      double linear = rule.linearAt(k);
      double quadratic = rule.quadraticAt(k);
      double[] own = terms[size];
      for (int m = 0; m < degrees; m++) {
        own[m] =
            weight
                * (hermite.constant[m]
                    + linear * hermite.linear[m]
                    + quadratic * hermite.quadratic[m]);
      }
      double value = Math.min(Math.max(rule.point(k), nodes.least), nodes.greatest);
      add(value, probability * weight, NO_TAIL);
    }
  }

  private void add(double value, double probability, int tail) {
    values[size] = value;
    probabilities[size] = probability;
    tails[size] = tail;
    size += probability == 0 ? 0 : 1;
  }

  /**
   * Moves the likeliest atom to the end, so that every binomial has many trials and is nearly
   * linear in its score.
   */
  private void putLikeliestLast() {
    int likeliest = 0;
    for (int k = 1; k < size; k++) {
      likeliest = probabilities[k] > probabilities[likeliest] ? k : likeliest;
    }
    int last = size - 1;
    double value = values[likeliest];
    double probability = probabilities[likeliest];
    int tail = tails[likeliest];
    double[] own = terms[likeliest];
    values[likeliest] = values[last];
    probabilities[likeliest] = probabilities[last];
    tails[likeliest] = tails[last];
    terms[likeliest] = terms[last];
    values[last] = value;
    probabilities[last] = probability;
    tails[last] = tail;
    terms[last] = own;
  }

  private void setTailValues(int piece) {
    double cut = pieces.edges[piece == 0 ? 1 : piece];
    for (int j = 0; j < tailValues.length; j++) {
      tailValues[j] = nodes.valueAt(Math.copySign(Math.sqrt(cut * cut + 2 * TAIL_POINTS[j]), cut));
    }
  }

  private void reserve(int atoms) {
    if (values.length < atoms) {
      values = new double[atoms];
      probabilities = new double[atoms];
      remaining = new double[atoms];
      tails = new int[atoms];
      noise = new double[atoms];
      residualRoot = new double[atoms * atoms];
      terms = new double[atoms][0];
    }
    if (terms[0].length < degrees) {
      Arrays.setAll(terms, atom -> new double[2 * degrees]);
    }
  }
}
