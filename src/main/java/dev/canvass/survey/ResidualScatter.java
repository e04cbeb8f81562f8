package dev.canvass.survey;

import dev.canvass.math.Dense;
import dev.canvass.math.Variates;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The sum of e e' over a block's units, from cross-products alone. Missing items' part of it is
 * drawn for a whole pattern at once: the units are rotated so that a few carry all of the observed
 * scatter, and the rest need only a Wishart draw.
 */
final class ResidualScatter {
  private final Pattern[] patterns;
  private final UnitSums[] unitSums;
  private final double[] coefficients;
  private final int terms;
  private final int slopes;
  private final int effects;
  private final int size;

  /** For each pattern, Sigma's rows with the observed ones first. */
  private final int[][] orders;

  private final double[] total;
  private final double[] observed;
  private final double[] root;
  private final double[] vector;

  ResidualScatter(SurveyModel model, UnitSums[] unitSums, double[] coefficients) {
    this.patterns = model.patterns;
    this.unitSums = unitSums;
    this.coefficients = coefficients;
    this.terms = model.layout.fixedTerms().size();
    this.slopes = model.layout.randomTerms().size();
    this.effects = model.layout.effects();
    this.size = model.layout.blockSize();
    this.orders =
        Arrays.stream(patterns)
            .map(
                g ->
                    IntStream.concat(Arrays.stream(g.component), IntStream.range(0, size))
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
    this.total = new double[size * size];
    this.observed = new double[size * size];
    this.root = new double[size * size];
    this.vector = new double[size];
  }

  int units(int block) {
    int units = 0;
    for (Pattern pattern : patterns) {
      units += pattern.block == block ? pattern.units : 0;
    }
    return units;
  }

  /** The scatter, in an array that the next call reuses. */
  double[] draw(int block, CovarianceMatrix sigma, EffectMoments moments, RandomGenerator random) {
    Arrays.fill(total, 0);
    for (int g = 0; g < patterns.length; g++) {
      int items = patterns[g].items;
      if (patterns[g].block != block) {
        continue;
      }
      for (int item = 0; item < items; item++) {
        for (int other = 0; other <= item; other++) {
          observed[item * items + other] =
              fixedPart(g, item, other) + effectPart(g, item, other, moments);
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

  /** (y - Xb)'(y - Xb) for two items. */
  private double fixedPart(int g, int item, int other) {
    Pattern pattern = patterns[g];
    UnitSums sums = unitSums[g];
    int first = pattern.slot[item] * terms;
    int second = pattern.slot[other] * terms;
    double sum = sums.yy()[item][other];
    for (int c = 0; c < terms; c++) {
      int column = pattern.visit[item] * terms + c;
      double fitted =
          Dense.dot(sums.xx()[column], pattern.visit[other] * terms, coefficients, second, terms);
      sum += coefficients[first + c] * (fitted - sums.xy()[column][other]);
      sum -= coefficients[second + c] * sums.xy()[pattern.visit[other] * terms + c][item];
    }
    return sum;
  }

  /** What taking Zu from both items adds to {@link #fixedPart}. */
  private double effectPart(int g, int item, int other, EffectMoments moments) {
    Pattern pattern = patterns[g];
    int first = pattern.slot[item] * slopes;
    int second = pattern.slot[other] * slopes;
    int a = pattern.visit[item] * slopes;
    int b = pattern.visit[other] * slopes;
    double sum = 0;
    for (int t = 0; t < slopes; t++) {
      sum -= moments.cross(g, a + t, other, first + t) + moments.cross(g, b + t, item, second + t);
      for (int s = 0; s < slopes; s++) {
        sum += moments.quadratic(g, a + t, b + s)[(first + t) * effects + second + s];
      }
    }
    return sum;
  }

  private void complete(int g, CovarianceMatrix sigma, RandomGenerator random) {
    int items = patterns[g].items;
    Dense.select(sigma.values(), size, orders[g], root);
    if (!Dense.cholesky(root, root, size)) {
      throw ChainState.singular("Sigma");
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
