package dev.canvass.survey;

import dev.canvass.math.Vectors;
import java.util.Arrays;

/** The sums over clusters through which the effects reach Sigma, Delta and the expansion moves. */
final class EffectMoments {
  private final Pattern[] patterns;
  private final ClusterRows rows;
  private final int dimension;
  private final double[] scatter;
  private final double[][][][] quadratic;

  /** For each pattern, one vector of length d for each z column and item. */
  private final double[][] cross;

  private final double[][] gathered;
  private final double[] weighted;

  EffectMoments(SurveyModel model, ClusterRows rows) {
    this.patterns = model.patterns;
    this.rows = rows;
    this.dimension = model.layout.effects();
    int square = dimension * dimension;
    this.scatter = new double[square];
    this.quadratic = new double[patterns.length][][][];
    this.cross = new double[patterns.length][];
    for (int g = 0; g < patterns.length; g++) {
      quadratic[g] = new double[patterns[g].z.length][][];
      Arrays.setAll(quadratic[g], a -> new double[a + 1][square]);
      cross[g] = new double[patterns[g].z.length * patterns[g].items * dimension];
    }
    this.gathered = new double[dimension][rows.count()];
    this.weighted = new double[rows.count()];
  }

  /** The sum of u u'. */
  double[] scatter() {
    return scatter;
  }

  /** The sum of (Z'Z)[a, b] u u' within a pattern. */
  double[] quadratic(int pattern, int a, int b) {
    return a >= b ? quadratic[pattern][a][b] : quadratic[pattern][b][a];
  }

  /** The sum of (Z'(y - Xb))[a, item] u[effect] within a pattern. */
  double cross(int pattern, int a, int item, int effect) {
    return cross[pattern][(a * patterns[pattern].items + item) * dimension + effect];
  }

  void compute(double[][] effects, double[][][][] residualSums) {
    for (int i = 0; i < dimension; i++) {
      setProducts(scatter, i, effects[i], effects, rows.count());
    }
    for (int g = 0; g < patterns.length; g++) {
      ClusterSums sums = rows.sums()[g];
      int n = sums.rows().length;
      for (int i = 0; i < dimension; i++) {
        Vectors.gather(gathered[i], effects[i], sums.rows());
      }
      int at = 0;
      for (int a = 0; a < quadratic[g].length; a++) {
        for (int b = 0; b <= a; b++) {
          for (int i = 0; i < dimension; i++) {
            Vectors.multiply(weighted, sums.zz()[a][b], gathered[i], n);
            setProducts(quadratic[g][a][b], i, weighted, gathered, n);
          }
        }
        for (double[] residualSum : residualSums[g][a]) {
          for (int i = 0; i < dimension; i++) {
            cross[g][at++] = Vectors.dot(residualSum, gathered[i], n);
          }
        }
      }
    }
  }

  /** What the sums become when each u becomes M u. */
  void transform(RowMap map) {
    map.applyToBothSides(scatter);
    for (int g = 0; g < patterns.length; g++) {
      for (double[][] row : quadratic[g]) {
        for (double[] matrix : row) {
          map.applyToBothSides(matrix);
        }
      }
      map.applyToRows(cross[g], cross[g].length / dimension);
    }
  }

  private void setProducts(double[] matrix, int i, double[] left, double[][] right, int n) {
    for (int j = 0; j <= i; j++) {
      double product = Vectors.dot(left, right[j], n);
      matrix[i * dimension + j] = product;
      matrix[j * dimension + i] = product;
    }
  }
}
