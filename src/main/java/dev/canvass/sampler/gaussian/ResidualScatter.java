package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.Regressors;
import dev.canvass.sampler.products.UnitSums;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The sum of e e' over a block's units, from cross-products alone. Missing items' part of it is
 * drawn for a whole pattern at once: the units are rotated so that a few carry all of the observed
 * scatter, and the rest need only a Wishart draw.
 */
public final class ResidualScatter {
  private final CrossProducts products;
  private final PatternUnits[] patterns;
  private final Tracked<double[]> coefficients;
  private final EffectMoments[] moments;
  private final int size;

  /** For each pattern, Sigma's rows with the observed ones first. */
  private final int[][] orders;

  private final double[] total;
  private final double[] observed;
  private final double[] root;
  private final double[] vector;

  public ResidualScatter(
      CrossProducts products, Tracked<double[]> coefficients, EffectMoments[] moments) {
    this.products = products;
    this.patterns = Arrays.copyOf(products.patterns, PatternUnits.normal(products.patterns));
    this.coefficients = coefficients;
    this.moments = moments;
    this.size = products.layout.blockSize();
    this.orders =
        Arrays.stream(patterns)
            .map(
                g ->
                    IntStream.concat(Arrays.stream(g.pattern.component), IntStream.range(0, size))
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
    this.total = new double[size * size];
    this.observed = new double[size * size];
    this.root = new double[size * size];
    this.vector = new double[size];
  }

  public int units(int block) {
    int count = 0;
    for (PatternUnits units : patterns) {
      count += units.pattern.block == block ? units.units : 0;
    }
    return count;
  }

  /** The scatter, in an array that the next call reuses. */
  public double[] draw(int block, CovarianceMatrix sigma, RandomGenerator random) {
    Arrays.fill(total, 0);
    for (int g = 0; g < patterns.length; g++) {
      int items = patterns[g].items;
      if (patterns[g].pattern.block != block) {
        continue;
      }

      setFixedPart(g);
      for (int term = 0; term < moments.length; term++) {
        addEffectPart(g, term);
      }
      for (int item = 0; item < items; item++) {
        for (int other = 0; other < item; other++) {
          observed[other * items + item] = observed[item * items + other];
        }
      }
      if (items == size) {
        for (int i = 0; i < total.length; i++) {
          total[i] += observed[i];
        }
      } else {
        complete(g, sigma, random);
      }
    }
    return total;
  }

  /** Sets the lower triangle to r'r = y'y - y'Xb - (Xb)'y + (Xb)'Xb, where r = y - Xb. */
  private void setFixedPart(int g) {
    Regressors x = patterns[g].fixed;
    UnitSums sums = products.units(g);
    double[] b = coefficients.get();
    int items = patterns[g].items;
    for (int item = 0; item < items; item++) {
      System.arraycopy(sums.yy()[item], 0, observed, item * items, items);
    }
    for (int r = 0; r < x.count(); r++) {
      int item = x.item()[r];
      double coefficient = b[x.parameter()[r]];
      double[] xx = sums.xx()[x.column()[r]];
      for (int other = 0; other < items; other++) {
        double product = coefficient * sums.xy()[x.column()[r]][other];
        observed[item * items + other] -= product;
        observed[other * items + item] -= product;
      }
      for (int s = 0; s < x.count() && x.item()[s] <= item; s++) {
        observed[item * items + x.item()[s]] +=
            coefficient * xx[x.column()[s]] * b[x.parameter()[s]];
      }
    }
  }

  /**
   * Adds a term's share of e'e - r'r, which with f = Z u and its partial residuals r_t is f'f - f'r
   * - r_t'f.
   */
  private void addEffectPart(int g, int term) {
    Regressors z = patterns[g].random[term];
    EffectMoments sums = moments[term];
    double[] cross = sums.cross(g);
    double[] partialCross = sums.partialCross(g);
    int items = patterns[g].items;
    double[][][] quadratic = sums.quadratic(g);
    int d = sums.dimension;
    for (int r = 0; r < z.count(); r++) {
      int item = z.item()[r];
      for (int other = 0; other < items; other++) {
        int at = sums.startOf(g, z.column()[r], other) + z.parameter()[r];
        observed[item * items + other] -= cross[at];
        observed[other * items + item] -= partialCross[at];
      }
      for (int s = 0; s < z.count() && z.item()[s] <= item; s++) {
        observed[item * items + z.item()[s]] +=
            quadratic[z.column()[r]][z.column()[s]][z.parameter()[r] * d + z.parameter()[s]];
      }
    }
  }

  private void complete(int g, CovarianceMatrix sigma, RandomGenerator random) {
    int items = patterns[g].items;
    Dense.select(sigma.values(), size, orders[g], root);
    if (!Dense.cholesky(root, root, size)) {
      throw CovarianceParameter.singular("Sigma");
    }
    int carriers = Math.min(items, patterns[g].units);
    for (int j = 0; j < carriers; j++) {
      peelCarrier(j, items);
      for (int i = 0; i < items; i++) {
        vector[i] = (vector[i] - Dense.dot(root, i * size, vector, 0, i)) / root[i * size + i];
      }
      addUnit(g, items, random);
    }
    int rest = patterns[g].units - carriers;
    for (int j = 0; j < Math.min(rest, size - items); j++) {
      Arrays.fill(vector, 0);
      vector[items + j] = Math.sqrt(Variates.chiSquare(rest - j, random));
      addUnit(g, items + j + 1, random);
    }
  }

  /** Takes column j of the observed scatter's Cholesky factor out of it, into the vector. */
  private void peelCarrier(int j, int items) {
    double pivot = observed[j * items + j];
    for (int i = 0; i < items; i++) {
      vector[i] = i >= j && pivot > 0 ? observed[i * items + j] / Math.sqrt(pivot) : 0;
    }
    for (int i = 0; i < items * items; i++) {
      observed[i] -= vector[i / items] * vector[i % items];
    }
  }

  /** Adds a unit whose whitened residuals are the vector's up to a point, and then random. */
  private void addUnit(int g, int firstRandom, RandomGenerator random) {
    for (int i = firstRandom; i < size; i++) {
      vector[i] = random.nextGaussian();
    }
    Dense.multiplyLower(root, vector, size);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        total[orders[g][i] * size + orders[g][k]] += vector[i] * vector[k];
      }
    }
  }
}
