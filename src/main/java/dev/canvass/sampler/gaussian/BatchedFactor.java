package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.LevelSums;
import dev.canvass.sampler.products.Regressors;
import dev.canvass.sampler.products.ResidualPrecisions;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The factor for one independent term, whose C has a block for each level: Nandram's (3.8). All are
 * factorised at once, with the levels as the last index of every array, so that the loops
 * vectorise.
 */
public final class BatchedFactor implements EffectFactor {
  private final CrossProducts products;
  private final int dimension;
  private final int count;
  private final int informative;

  /** L below the diagonal, and the reciprocals of its diagonal. */
  private final double[][][] root;

  public BatchedFactor(CrossProducts products) {
    this.products = products;
    this.dimension = products.layout.effects(0);
    this.count = products.term(0).count();
    this.informative = products.term(0).informative();
    this.root = new double[dimension][][];
    Arrays.setAll(root, i -> new double[i + 1][count]);
  }

  @Override
  public void factorise(ResidualPrecisions precisions, CovarianceParameter[] delta) {
    CovarianceMatrix prior = delta[0].current();
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j <= i; j++) {
        Arrays.fill(root[i][j], prior.precision(i, j));
      }
    }
    for (int g = 0; g < products.patterns.length; g++) {
      addLikelihood(products.patterns[g].random[0], products.levels(0, g), precisions.of(g));
    }
    for (int j = 0; j < dimension; j++) {
      for (int i = j; i < dimension; i++) {
        for (int k = 0; k < j; k++) {
          Vectors.subtractProduct(root[i][j], root[i][k], root[j][k], count);
        }
        if (i == j) {
          Vectors.reciprocalRoot(root[j][j], count);
        } else {
          Vectors.multiply(root[i][j], root[i][j], root[j][j], count);
        }
      }
    }
  }

  @Override
  public void whiten(double[][][] vector) {
    double[][] v = vector[0];
    int first = 0;
    while (v[first].length == 0) {
      first++;
    }
    for (int i = first; i < dimension; i++) {
      for (int k = first; k < i; k++) {
        Vectors.subtractProduct(v[i], root[i][k], v[k], informative);
      }
      Vectors.multiply(v[i], v[i], root[i][i], informative);
    }
  }

  @Override
  public void colour(double[][][] vector) {
    double[][] v = vector[0];
    for (int i = dimension - 1; i >= 0; i--) {
      for (int k = i + 1; k < dimension; k++) {
        Vectors.subtractProduct(v[i], root[k][i], v[k], count);
      }
      Vectors.multiply(v[i], v[i], root[i][i], count);
    }
  }

  @Override
  public void uncolour(double[][][] vector, RandomGenerator random) {
    double[][] v = vector[0];
    for (int i = 0; i < dimension; i++) {
      for (int level = 0; level < count; level++) {
        v[i][level] /= root[i][i][level];
      }
      for (int k = i + 1; k < dimension; k++) {
        Vectors.addProduct(v[i], root[k][i], v[k], count);
      }
    }
  }

  @Override
  public double logDeterminant() {
    double log = 0;
    for (int i = 0; i < dimension; i++) {
      log -= 2 * Logarithms.ofProduct(root[i][i]);
    }
    return log;
  }

  @Override
  public double[][][] newVector(int firstEquation) {
    int first = products.layout.effect(0, firstEquation, 0);
    double[][] v = new double[dimension][];
    Arrays.setAll(v, i -> new double[i < first ? 0 : count]);
    return new double[][][] {v};
  }

  private void addLikelihood(Regressors z, LevelSums sums, double[][] p) {
    for (int r = 0; r < z.count(); r++) {
      double[][] row = root[z.parameter()[r]];
      for (int s = 0; s < z.count(); s++) {
        if (z.parameter()[s] < row.length) {
          sums.addTo(
              row[z.parameter()[s]],
              p[z.item()[r]][z.item()[s]],
              sums.zz()[z.column()[r]][z.column()[s]]);
        }
      }
    }
  }
}
