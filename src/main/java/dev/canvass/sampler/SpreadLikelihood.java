package dev.canvass.sampler;

import dev.canvass.model.Spread;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Gram;
import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.RowWeights;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The likelihood of the {@link Spread}'s gamma and a, given the residuals. Level k has n_k observed
 * items, and q_k is the sum of their e'Pe at v = 1. With v integrated out, it is
 *
 * <pre>
 * exp(-sum of w'gamma over the items / 2)  product over k of
 *     a^a Gamma(a + n_k / 2) / Gamma(a) / (a + q_k / 2)^(a + n_k / 2)
 * </pre>
 *
 * <p>Without levels the product is exp(-q / 2). A <em>part</em> of e'Pe belongs to one unit and a
 * pair of its waves. Whatever takes no gamma uses the one of the last evaluation.
 */
final class SpreadLikelihood {
  private final PatternUnits[] patterns;
  private final RowWeights weights;
  private final boolean hasLevels;

  /** {@code [column][part]}: minus the mean of w over the part's pair. */
  private final double[][] w;

  /** Each column's sum over the items. */
  private final double[] totals;

  private final int[] levelOfPart;
  private final int[] items;

  /** The distinct n_k, and how many levels have each. */
  private final int[] sizes;

  private final int[] levelsOfSize;
  private final double[] partsAtZero;
  private final double[] parts;
  private final double[] scratch;
  private final double[] q;

  /** Each part's -w'gamma and -w'direction on the line, and the items' sums of w' times each. */
  private final double[] lineStart;

  private final double[] lineSlope;
  private double lineStartTotal;
  private double lineSlopeTotal;

  /** Workspace for the derivatives: columns over the parts and over the levels, and a matrix. */
  private final double[][] weighted;

  private final double[][] levelSums;
  private final double[] ofLevel;
  private final double[][] levelProducts;

  SpreadLikelihood(Spread spread, PatternUnits[] patterns, RowWeights weights) {
    this.patterns = patterns;
    this.weights = weights;
    this.hasLevels = spread.hasLevels();
    int[] later = rowsOfParts(patterns, true);
    int[] earlier = rowsOfParts(patterns, false);
    int[] itemRows =
        Arrays.stream(patterns)
            .flatMap(units -> IntStream.range(0, units.items).mapToObj(units::rowsOf))
            .flatMapToInt(Arrays::stream)
            .toArray();
    int columns = spread.w().length;
    this.w = new double[columns][later.length];
    this.totals = new double[columns];
    for (int c = 0; c < columns; c++) {
      double[] column = spread.w()[c];
      Arrays.setAll(w[c], part -> -(column[later[part]] + column[earlier[part]]) / 2);
      totals[c] = Vectors.sum(Vectors.pick(column, itemRows), 0, itemRows.length);
    }
    this.levelOfPart = hasLevels ? Vectors.pick(spread.level(), later) : new int[0];
    this.items = new int[spread.levels().size()];
    for (int i = 0; hasLevels && i < itemRows.length; i++) {
      items[spread.level()[itemRows[i]]]++;
    }
    this.sizes = Arrays.stream(items).distinct().sorted().toArray();
    this.levelsOfSize = new int[sizes.length];
    Arrays.stream(items).forEach(size -> levelsOfSize[Arrays.binarySearch(sizes, size)]++);
    this.partsAtZero = new double[later.length];
    this.parts = new double[later.length];
    this.scratch = new double[later.length];
    this.lineStart = new double[later.length];
    this.lineSlope = new double[later.length];
    this.q = new double[items.length];
    this.weighted = new double[columns][later.length];
    this.levelSums = new double[columns][items.length];
    this.ofLevel = new double[items.length];
    this.levelProducts = new double[columns][columns];
  }

  /** Takes the chain's residuals. The parts are in the order of {@link #rowsOfParts}. */
  void setResiduals(UnitResiduals residuals, ResidualPrecisions precisions) {
    Arrays.fill(partsAtZero, 0);
    int start = 0;
    for (int g = 0; g < patterns.length; g++) {
      double[][] e = residuals.unscaled(g);
      double[][] p = precisions.of(g);
      int[] wave = patterns[g].pattern.wave;
      int units = patterns[g].units;
      for (int a = 0; a < e.length; a++) {
        for (int b = 0; b <= a; b++) {
          int at = start + units * (wave[a] * (wave[a] + 1) / 2 + wave[b]);
          double weight = (a == b ? 1 : 2) * p[a][b];
          for (int unit = 0; unit < units; unit++) {
            partsAtZero[at + unit] += weight * e[a][unit] * e[b][unit];
          }
        }
      }
      int waves = patterns[g].sampleRow.length;
      start += units * waves * (waves + 1) / 2;
    }
  }

  /** Its log at some gamma and the chain's a, without the terms in a alone. */
  double logAt(double[] gamma) {
    Arrays.fill(parts, 0);
    Vectors.addCombination(parts, gamma, 0, w, 0, w.length);
    return logAtExponents(Vectors.dot(gamma, totals, totals.length));
  }

  /** Prepares for evaluations along a line of gammas, which then cost nothing for each column. */
  void setLine(double[] gamma, double[] direction) {
    Arrays.fill(lineStart, 0);
    Arrays.fill(lineSlope, 0);
    Vectors.addCombination(lineStart, gamma, 0, w, 0, w.length);
    Vectors.addCombination(lineSlope, direction, 0, w, 0, w.length);
    lineStartTotal = Vectors.dot(gamma, totals, totals.length);
    lineSlopeTotal = Vectors.dot(direction, totals, totals.length);
  }

  /** {@link #logAt} gamma + amount direction. */
  double logAlongLine(double amount) {
    System.arraycopy(lineStart, 0, parts, 0, parts.length);
    Vectors.addScaled(parts, amount, lineSlope, parts.length);
    return logAtExponents(lineStartTotal + amount * lineSlopeTotal);
  }

  /** The parts hold their -w'gamma, and the total is the sum of w'gamma over the items. */
  private double logAtExponents(double total) {
    Exponential.apply(parts, scratch, parts.length);
    Vectors.multiply(parts, parts, partsAtZero, parts.length);
    double log = -0.5 * total;
    if (!hasLevels) {
      return log - 0.5 * Vectors.sum(parts, 0, parts.length);
    }
    Arrays.fill(q, 0);
    Vectors.scatterScaled(q, levelOfPart, 1, parts);
    return log + logKernel(weights.shape());
  }

  /** Its log at another a, without the terms in gamma alone. */
  double logAtShape(double shape) {
    double log = q.length * (shape * Math.log(shape) - Logarithms.ofGamma(shape));
    for (int i = 0; i < sizes.length; i++) {
      log += levelsOfSize[i] * Logarithms.ofGamma(shape + sizes[i] / 2.0);
    }
    return log + logKernel(shape);
  }

  /**
   * Writes the log's gradient in gamma, and the lower triangle of minus its Hessian. Let c be half
   * a part times its level's E(1 / v_k), and s_k the level's sum of c w. They are
   *
   * <pre>
   * sum of c w - sum of w over the items / 2,   sum of c w w' - sum of s_k s_k' / (a + n_k / 2)
   * </pre>
   */
  void differentiate(double[] gradient, double[][] curvature) {
    double shape = weights.shape();
    for (int k = 0; k < q.length; k++) {
      ofLevel[k] = (shape + items[k] / 2.0) / (2 * shape + q[k]);
    }
    Arrays.fill(scratch, 0.5);
    Vectors.gather(scratch, ofLevel, levelOfPart);
    Vectors.multiply(scratch, scratch, parts, parts.length);
    for (int c = 0; c < w.length; c++) {
      Vectors.multiply(weighted[c], scratch, w[c], parts.length);
      gradient[c] = -Vectors.sum(weighted[c], 0, parts.length) - totals[c] / 2;
    }
    Gram.lower(weighted, w, parts.length, curvature);
    Vectors.sumProductsByClass(levelSums, levelOfPart, scratch, w);
    for (int k = 0; k < q.length; k++) {
      ofLevel[k] = 1 / Math.sqrt(shape + items[k] / 2.0);
    }
    for (double[] sums : levelSums) {
      Vectors.multiply(sums, sums, ofLevel, q.length);
    }
    Gram.lower(levelSums, levelSums, q.length, levelProducts);
    for (int c = 0; c < w.length; c++) {
      Vectors.addScaled(curvature[c], -1, levelProducts[c], c + 1);
    }
  }

  /** v_k ~ inverse-gamma(a + n_k / 2, a + q_k / 2). */
  void drawVariances(RandomGenerator random) {
    double shape = weights.shape();
    double[] variances = weights.editVariances();
    for (int k = 0; k < q.length; k++) {
      variances[k] = (shape + q[k] / 2) / Variates.gamma(shape + items[k] / 2.0, random);
    }
  }

  private double logKernel(double shape) {
    double log = 0;
    for (int k = 0; k < q.length; k++) {
      log -= (shape + items[k] / 2.0) * Math.log(shape + q[k] / 2);
    }
    return log;
  }

  /** Each part's row in the later wave of its pair, or in the earlier. */
  private static int[] rowsOfParts(PatternUnits[] patterns, boolean later) {
    IntStream.Builder rows = IntStream.builder();
    for (PatternUnits units : patterns) {
      for (int a = 0; a < units.sampleRow.length; a++) {
        for (int b = 0; b <= a; b++) {
          Arrays.stream(units.sampleRow[later ? a : b]).forEach(rows);
        }
      }
    }
    return rows.build().toArray();
  }
}
