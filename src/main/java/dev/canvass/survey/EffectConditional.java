package dev.canvass.survey;

import dev.canvass.math.Variates;
import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Nandram's (3.8) for all clusters at once: u_k | B, Sigma, Delta ~ N(C^-1 c, C^-1), where C = Z'PZ
 * + Delta^-1 = L L', c = Z'P(y - Xb), and P is the units' precision. The last index of every array
 * runs over the clusters.
 */
final class EffectConditional {
  final ClusterRows rows;

  private final Pattern[] patterns;
  private final double[][] precisions;
  private final int dimension;
  private final int terms;
  private final int slopes;

  /** L below the diagonal, and the reciprocals of its diagonal. */
  private final double[][][] root;

  /** {@code [pattern][z column][item]}: Z'(y - Xb). */
  private final double[][][][] residualSums;

  private final double[][] effects;

  EffectConditional(SurveyModel model, ClusterRows rows, double[][] precisions) {
    this.rows = rows;
    this.patterns = model.patterns;
    this.precisions = precisions;
    this.dimension = model.layout.effects();
    this.terms = model.layout.fixedTerms().size();
    this.slopes = model.layout.randomTerms().size();
    this.root = new double[dimension][][];
    Arrays.setAll(root, i -> new double[i + 1][rows.count()]);
    this.residualSums = new double[patterns.length][][][];
    Arrays.setAll(
        residualSums,
        g -> new double[patterns[g].z.length][patterns[g].items][rows.sums()[g].rows().length]);
    this.effects = new double[dimension][rows.count()];
  }

  /** Computes L from the current precisions and Delta. */
  void factorise(CovarianceMatrix delta) {
    int n = rows.count();
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j <= i; j++) {
        Arrays.fill(root[i][j], delta.precision(i, j));
      }
    }
    for (int g = 0; g < patterns.length; g++) {
      addLikelihoodPrecision(patterns[g], rows.sums()[g], precisions[g]);
    }
    for (int j = 0; j < dimension; j++) {
      for (int i = j; i < dimension; i++) {
        for (int k = 0; k < j; k++) {
          Vectors.subtractProduct(root[i][j], root[i][k], root[j][k], n);
        }
        if (i == j) {
          Vectors.reciprocalRoot(root[j][j], n);
        } else {
          Vectors.multiply(root[i][j], root[i][j], root[j][j], n);
        }
      }
    }
  }

  /** Draws the effects as {@code [effect][cluster]}, into an array that the next call reuses. */
  double[][] draw(double[] coefficients, RandomGenerator random) {
    whitenedMean(coefficients);
    for (double[] effect : effects) { for (int k = 0; k < rows.informative(); k++) { effect[k] += random.nextGaussian(); } }
    // Bartlett: d such rows have the cross-product of any number of standard normal ones.
    int row = rows.informative();
    for (int clusters : rows.emptyClusters()) {
      for (int j = 0; j < dimension; j++, row++) {
        effects[j][row] = Math.sqrt(Variates.chiSquare(clusters - j, random));
        for (int i = j + 1; i < dimension; i++) {
          effects[i][row] = random.nextGaussian();
        }
      }
    }
    colour(effects);
    return effects;
  }

  /** C^-1 c, in the array that {@link #draw} uses. */
  double[][] mean(double[] coefficients) {
    whitenedMean(coefficients);
    colour(effects);
    return effects;
  }

  /** The array of the latest draw. */
  double[][] effects() {
    return effects;
  }

  /** Z'(y - Xb), as {@code [pattern][z column][item]}, at the latest coefficients given. */
  double[][][][] residualSums() {
    return residualSums;
  }

  void updateResidualSums(double[] coefficients) {
    for (int g = 0; g < patterns.length; g++) {
      Pattern pattern = patterns[g];
      ClusterSums sums = rows.sums()[g];
      int n = sums.rows().length;
      for (int a = 0; a < pattern.z.length; a++) {
        for (int item = 0; item < pattern.items; item++) {
          double[] sum = residualSums[g][a][item];
          System.arraycopy(sums.zy()[a][item], 0, sum, 0, n);
          for (int c = 0; c < terms; c++) {
            double b = coefficients[pattern.slot[item] * terms + c];
            Vectors.addScaled(sum, -b, sums.zx()[a][pattern.visit[item] * terms + c], n);
          }
        }
      }
    }
  }

  /** Adds Z'P v to vectors, given one pattern's Z'v as {@code [z column][item]}. */
  void addWeighted(int g, double[][][] sums, double[][] vectors) {
    Pattern pattern = patterns[g];
    int[] where = rows.sums()[g].rows();
    for (int item = 0; item < pattern.items; item++) {
      for (int t = 0; t < slopes; t++) {
        double[] target = vectors[pattern.slot[item] * slopes + t];
        double[][] source = sums[pattern.visit[item] * slopes + t];
        for (int other = 0; other < pattern.items; other++) {
          Vectors.scatterScaled(
              target, where, precisions[g][item * pattern.items + other], source[other]);
        }
      }
    }
  }

  /** Each cluster's vector v becomes L^-1 v. Its elements before {@code first} are zero. */
  void whiten(double[][] vectors, int first) {
    int n = rows.informative();
    for (int i = first; i < dimension; i++) {
      for (int k = first; k < i; k++) {
        Vectors.subtractProduct(vectors[i], root[i][k], vectors[k], n);
      }
      Vectors.multiply(vectors[i], vectors[i], root[i][i], n);
    }
  }

  /** Each cluster's vector v becomes L'^-1 v. */
  void colour(double[][] vectors) {
    int n = rows.count();
    for (int i = dimension - 1; i >= 0; i--) {
      for (int k = i + 1; k < dimension; k++) {
        Vectors.subtractProduct(vectors[i], root[k][i], vectors[k], n);
      }
      Vectors.multiply(vectors[i], vectors[i], root[i][i], n);
    }
  }

  private void whitenedMean(double[] coefficients) {
    updateResidualSums(coefficients);
    for (double[] effect : effects) {
      Arrays.fill(effect, 0);
    }
    for (int g = 0; g < patterns.length; g++) {
      addWeighted(g, residualSums[g], effects);
    }
    whiten(effects, 0);
  }

  private void addLikelihoodPrecision(Pattern pattern, ClusterSums sums, double[] precision) {
    for (int a = 0; a < pattern.items * slopes; a++) {
      int item = a / slopes;
      for (int b = 0; b <= a; b++) {
        int other = b / slopes;
        Vectors.scatterScaled(
            root[pattern.slot[item] * slopes + a % slopes][
                pattern.slot[other] * slopes + b % slopes],
            sums.rows(),
            precision[item * pattern.items + other],
            sums.zz()[pattern.visit[item] * slopes + a % slopes][
                pattern.visit[other] * slopes + b % slopes]);
      }
    }
  }
}
