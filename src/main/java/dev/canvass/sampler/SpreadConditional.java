package dev.canvass.sampler;

import dev.canvass.model.Spread;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.RowWeights;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The {@link Spread}'s gamma, a and v given the residuals. Level k has n_k observed items, and q_k
 * is the sum of their e'Pe at v = 1. With v integrated out, the likelihood is
 *
 * <pre>
 * exp(-sum of w'gamma over the items / 2)  product over k of
 *     a^a Gamma(a + n_k / 2) / Gamma(a) / (a + q_k / 2)^(a + n_k / 2)
 * </pre>
 *
 * <p>Without levels the product is exp(-q / 2). Slice steps move gamma, along directions in which
 * the covariates are uncorrelated, and log a. Then v_k ~ inverse-gamma(a + n_k / 2, a + q_k / 2).
 */
final class SpreadConditional {
  private static final double SLOPE_WINDOW = 1;
  private static final double SHAPE_WINDOW = 3;
  private static final double RESCALING_WINDOW = 6;

  private final Spread spread;
  private final PatternUnits[] patterns;
  private final RowWeights weights;

  /** The chain's prior precisions of gamma. */
  private final double[] slopePrecisions;

  private final List<Ridge> ridges;

  /** Each part's rows in the later and the earlier wave of its pair, and each item's row. */
  private final int[] first;

  private final int[] second;
  private final int[] itemRows;

  /** {@code [direction][column]}. */
  private final double[][] directions;

  /**
   * A <em>part</em> of e'Pe belongs to one unit and a pair of its waves. This is {@code
   * [direction][part]}: the mean of w'direction over the pair.
   */
  private final double[][] projections;

  /** For each direction, the sum of w'direction over the items. */
  private final double[] totals;

  private final int[] levelOfPart;
  private final int[] items;

  /** The distinct n_k, and how many levels have each. */
  private final int[] sizes;

  private final int[] levelsOfSize;
  private final double[] parts;
  private final double[] moved;
  private final double[] scratch;
  private final double[] q;
  private final DoubleUnaryOperator[] alongDirection;
  private final DoubleUnaryOperator alongShape = this::logDensityOfShape;

  SpreadConditional(
      Spread spread,
      PatternUnits[] patterns,
      RowWeights weights,
      double[] slopePrecisions,
      List<Ridge> ridges) {
    this.ridges = List.copyOf(ridges);
    this.spread = spread;
    this.slopePrecisions = slopePrecisions;
    this.patterns = patterns;
    this.weights = weights;
    this.first = rowsOfParts(patterns, true);
    this.second = rowsOfParts(patterns, false);
    this.itemRows =
        Arrays.stream(patterns)
            .flatMap(units -> IntStream.range(0, units.items).mapToObj(units::rowsOf))
            .flatMapToInt(Arrays::stream)
            .toArray();
    this.directions = directions(spread);
    this.projections = new double[directions.length][first.length];
    this.totals = new double[directions.length];
    for (int d = 0; d < directions.length; d++) {
      totals[d] = project(directions[d], projections[d]);
    }
    this.levelOfPart = spread.hasLevels() ? Vectors.pick(spread.level(), first) : new int[0];
    this.items = new int[spread.levels().size()];
    for (int i = 0; spread.hasLevels() && i < itemRows.length; i++) {
      items[spread.level()[itemRows[i]]]++;
    }
    this.sizes = Arrays.stream(items).distinct().sorted().toArray();
    this.levelsOfSize = new int[sizes.length];
    Arrays.stream(items).forEach(size -> levelsOfSize[Arrays.binarySearch(sizes, size)]++);
    this.parts = new double[first.length];
    this.moved = new double[first.length];
    this.scratch = new double[first.length];
    this.q = new double[items.length];
    this.alongDirection = new DoubleUnaryOperator[directions.length];
    Arrays.setAll(alongDirection, direction -> amount -> logDensityOfSlopes(direction, amount));
  }

  void draw(UnitResiduals residuals, ResidualPrecisions precisions, RandomGenerator random) {
    setParts(residuals, precisions);
    for (int d = 0; d < directions.length; d++) {
      double amount = Slice.move(alongDirection[d], SLOPE_WINDOW, random);
      Vectors.addScaled(weights.editSlopes(), amount, directions[d], directions.length);
      System.arraycopy(moved, 0, parts, 0, parts.length);
    }
    for (int i = 0; i < ridges.size(); i++) {
      rescale(ridges.get(i), random);
    }
    if (spread.hasLevels()) {
      sumByLevel(parts);
      double shape = weights.shape() * Math.exp(Slice.move(alongShape, SHAPE_WINDOW, random));
      weights.setShape(shape);
      double[] variances = weights.editVariances();
      for (int k = 0; k < q.length; k++) {
        variances[k] = (shape + q[k] / 2) / Variates.gamma(shape + items[k] / 2.0, random);
      }
    }
  }

  /** In the order of {@link #rowsOfParts}. */
  private void setParts(UnitResiduals residuals, ResidualPrecisions precisions) {
    Arrays.fill(parts, 0);
    int start = 0;
    for (int g = 0; g < patterns.length; g++) {
      double[][] e = residuals.compute(g);
      double[][] p = precisions.of(g);
      int[] wave = patterns[g].pattern.wave;
      int units = patterns[g].units;
      for (int a = 0; a < e.length; a++) {
        for (int b = 0; b <= a; b++) {
          int at = start + units * (wave[a] * (wave[a] + 1) / 2 + wave[b]);
          double weight = (a == b ? 1 : 2) * p[a][b];
          for (int unit = 0; unit < units; unit++) {
            parts[at + unit] += weight * e[a][unit] * e[b][unit];
          }
        }
      }
      int waves = patterns[g].sampleRow.length;
      start += units * waves * (waves + 1) / 2;
    }
    for (int part = 0; part < levelOfPart.length; part++) {
      parts[part] *= weights.variances()[levelOfPart[part]];
    }
  }

  /** Writes a direction's projections, and returns its total. */
  private double project(double[] direction, double[] projection) {
    double[] ofRow = new double[spread.w()[0].length];
    for (int c = 0; c < direction.length; c++) {
      Vectors.addScaled(ofRow, direction[c], spread.w()[c], ofRow.length);
    }
    Arrays.setAll(projection, part -> (ofRow[first[part]] + ofRow[second[part]]) / 2);
    return Vectors.sum(Vectors.pick(ofRow, itemRows), 0, itemRows.length);
  }

  /** Multiplies a ridge's sd and its slopes by one factor, which lets an sd near zero mix. */
  private void rescale(Ridge ridge, RandomGenerator random) {
    double[] direction = new double[directions.length];
    Arrays.stream(ridge.members()).forEach(c -> direction[c] = weights.slopes()[c]);
    double[] projection = new double[parts.length];
    double total = project(direction, projection);
    double change =
        Slice.move(
            log -> ridge.logPriorAfter(log) + logLikelihood(projection, total, Math.expm1(log)),
            RESCALING_WINDOW,
            random);
    Vectors.addScaled(weights.editSlopes(), Math.expm1(change), direction, direction.length);
    ridge.setSd(ridge.sd() * Math.exp(change));
    System.arraycopy(moved, 0, parts, 0, parts.length);
  }

  private double logDensityOfSlopes(int direction, double amount) {
    double log = logLikelihood(projections[direction], totals[direction], amount);
    for (int c = 0; c < directions.length; c++) {
      double slope = weights.slopes()[c] + amount * directions[direction][c];
      log -= 0.5 * slopePrecisions[c] * slope * slope;
    }
    return log;
  }

  /**
   * The log likelihood after gamma has moved along a direction. It leaves the parts there in {@link
   * #moved}.
   */
  private double logLikelihood(double[] projection, double total, double amount) {
    Arrays.fill(moved, amount == 0 ? 1 : 0);
    if (amount != 0) {
      Vectors.addScaled(moved, -amount, projection, moved.length);
      Exponential.apply(moved, scratch, moved.length);
    }
    Vectors.multiply(moved, moved, parts, moved.length);
    if (!spread.hasLevels()) {
      return -0.5 * (amount * total + Vectors.sum(moved, 0, moved.length));
    }
    sumByLevel(moved);
    return -0.5 * amount * total + logKernel(weights.shape());
  }

  private double logDensityOfShape(double logChange) {
    double shape = weights.shape() * Math.exp(logChange);
    if (shape < 1 || shape > Spread.LARGEST_SHAPE) {
      return Double.NEGATIVE_INFINITY;
    }
    double log = q.length * (shape * Math.log(shape) - Logarithms.ofGamma(shape));
    for (int i = 0; i < sizes.length; i++) {
      log += levelsOfSize[i] * Logarithms.ofGamma(shape + sizes[i] / 2.0);
    }
    return log + logKernel(shape);
  }

  private double logKernel(double shape) {
    double log = 0;
    for (int k = 0; k < q.length; k++) {
      log -= (shape + items[k] / 2.0) * Math.log(shape + q[k] / 2);
    }
    return log;
  }

  private void sumByLevel(double[] values) {
    Arrays.fill(q, 0);
    Vectors.scatterScaled(q, levelOfPart, 1, values);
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

  /** The columns of L'^-1, where L L' is W'W with the prior's precision, over the rows. */
  private static double[][] directions(Spread spread) {
    double[][] w = spread.w();
    int m = w.length;
    double[] root = new double[m * m];
    Arrays.setAll(
        root,
        i ->
            (Vectors.dot(w[i / m], w[i % m], w[0].length)
                    + (i / m == i % m ? Math.pow(spread.priorSd(i / m), -2) : 0))
                / w[0].length);
    Dense.cholesky(root, root, m);
    double[][] directions = new double[m][m];
    for (int d = 0; d < m; d++) {
      directions[d][d] = 1;
      Dense.solveLowerTransposed(root, directions[d], m);
    }
    return directions;
  }
}
