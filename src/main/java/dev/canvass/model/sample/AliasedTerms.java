package dev.canvass.model.sample;

import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds terms whose variances the sample shows only in sum, such as (0 + f | a) + (1 | a:f).
 *
 * <p>A term adds to Var(y) the sum over i and j of Delta_ij G_ij, where G_ij = the sum over its
 * levels of z_i z_j'. Terms are aliased if some combination of one's G is a combination of the
 * others'. Each G is n by n, so it is represented by v'Gv for more random vectors v than there are
 * matrices, which keeps their rank with probability 1.
 */
final class AliasedTerms {
  /** This many more vectors than matrices keep the representation well conditioned. */
  private static final int SPARE_PROBES = 8;

  /** {@code [term][element of Delta][probe]}. */
  private final double[][][] forms;

  private AliasedTerms(List<RandomTerm> terms) {
    int probes = SPARE_PROBES + terms.stream().mapToInt(AliasedTerms::elements).sum();
    this.forms = terms.stream().map(term -> forms(term, probes)).toArray(double[][][]::new);
  }

  /** Returns the places of a minimal set of aliased terms, or an empty list. */
  static List<Integer> among(List<RandomTerm> terms) {
    if (terms.size() < 2) {
      return List.of();
    }
    AliasedTerms check = new AliasedTerms(terms);
    List<Integer> suspects = IntStream.range(0, terms.size()).boxed().toList();
    if (!check.areAliased(suspects)) {
      return List.of();
    }
    for (int term = terms.size() - 1; term >= 0; term--) {
      List<Integer> others = new ArrayList<>(suspects);
      others.remove(Integer.valueOf(term));
      if (check.areAliased(others)) {
        suspects = others;
      }
    }
    return suspects;
  }

  private boolean areAliased(List<Integer> terms) {
    return rank(terms) < terms.stream().mapToInt(term -> rank(List.of(term))).sum();
  }

  private int rank(List<Integer> terms) {
    Orthogonaliser basis = new Orthogonaliser();
    terms.forEach(term -> Arrays.stream(forms[term]).forEach(basis::add));
    return basis.rank();
  }

  private static int elements(RandomTerm term) {
    return term.z().length * (term.z().length + 1) / 2;
  }

  /** v'G_ij v = the sum over levels of (z_i'v)(z_j'v). */
  private static double[][] forms(RandomTerm term, int probes) {
    double[][] z = orthogonal(term.z());
    int[] level = term.level();
    double[][] forms = new double[elements(term)][probes];
    // The fixed seed gives every term the same vectors.
    SplittableRandom random = new SplittableRandom(1);
    for (int probe = 0; probe < probes; probe++) {
      double[][] sums = new double[z.length][term.count()];
      for (int row = 0; row < level.length; row++) {
        double v = random.nextDouble() - 0.5;
        for (int i = 0; i < z.length; i++) {
          sums[i][level[row]] += z[i][row] * v;
        }
      }
      int element = 0;
      for (int i = 0; i < z.length; i++) {
        for (int j = 0; j <= i; j++) {
          forms[element++][probe] = Vectors.dot(sums[i], sums[j], term.count());
        }
      }
    }
    return forms;
  }

  /**
   * Orthogonalises the columns, so that a covariate far from zero does not pass for the intercept.
   */
  private static double[][] orthogonal(double[][] columns) {
    Orthogonaliser basis = new Orthogonaliser();
    double[][] result = new double[columns.length][];
    for (int c = 0; c < columns.length; c++) {
      result[c] = basis.residual(columns[c]);
      basis.add(columns[c]);
    }
    return result;
  }
}
