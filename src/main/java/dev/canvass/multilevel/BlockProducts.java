package dev.canvass.multilevel;

import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The only passes over the rows. With F = [y X Z], they turn row weights into F' diag(w) F, and a
 * matrix S into the diagonal of F S F'. Matrices are flat, as {@link Block} lays them out.
 */
final class BlockProducts {
  /** Two columns of F, and for each row the element that their product belongs to. */
  private interface PairVisitor {
    void visit(double[] a, double[] b, int[] elements, boolean diagonal);
  }

  private final BlockTree tree;
  private final List<RandomDesign> terms;
  private final int rows;

  /** y and X. */
  private final double[][] dense;

  BlockProducts(BlockTree tree) {
    this.tree = tree;
    terms = tree.design.random();
    rows = tree.design.rows();
    dense = Block.front(new double[][] {tree.design.response()}, tree.design.fixed());
  }

  /** Returns F' diag(w) F, with weights of 1 if none are given. */
  double[] weighted(double @Nullable [] weights) {
    double[] flat = new double[tree.flatLength()];
    double[] scratch = new double[weights == null ? 0 : rows];
    UnaryOperator<double[]> weigh =
        column -> {
          if (weights == null) {
            return column;
          }
          Vectors.multiply(scratch, column, weights, rows);
          return scratch;
        };
    for (int i = 0; i < dense.length; i++) {
      double[] left = weigh.apply(dense[i]);
      for (int j = 0; j <= i; j++) {
        flat[denseElement(i, j)] = Vectors.dot(left, dense[j], rows);
      }
    }
    forEachRandomPair(
        (a, b, elements, diagonal) -> {
          double[] left = weigh.apply(a);
          for (int row = 0; row < rows; row++) {
            flat[elements[row]] += left[row] * b[row];
          }
        });
    return flat;
  }

  double[] quadraticForms(double[] flat) {
    double[] forms = new double[rows];
    for (int i = 0; i < dense.length; i++) {
      double[] weights = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        weights[j] = (i == j ? 1 : 2) * flat[denseElement(i, j)];
      }
      Vectors.addProduct(forms, dense[i], ColumnBasis.combine(weights, dense), rows);
    }
    forEachRandomPair(
        (a, b, elements, diagonal) -> {
          for (int row = 0; row < rows; row++) {
            forms[row] += (diagonal ? 1 : 2) * flat[elements[row]] * a[row] * b[row];
          }
        });
    return forms;
  }

  private int denseElement(int i, int j) {
    return i == 0 ? 0 : tree.root.start(i - 1) + j;
  }

  /** Pairs each column of Z with itself and with every column before it in the order of fronts. */
  private void forEachRandomPair(PairVisitor visitor) {
    List<Integer> order = new ArrayList<>(tree.nesting.crossed());
    order.addAll(tree.nesting.chain());
    int[] elements = new int[rows];
    for (int position = 0; position < order.size(); position++) {
      int term = order.get(position);
      double[][] columns = terms.get(term).columns();
      for (int a = 0; a < columns.length; a++) {
        int[] starts = rowStarts(term, a);
        System.arraycopy(starts, 0, elements, 0, rows);
        for (double[] column : dense) {
          visitor.visit(columns[a], column, elements, false);
          advance(elements);
        }
        for (int other : order.subList(0, position + 1)) {
          locate(other, term, starts, elements);
          double[][] others = terms.get(other).columns();
          for (int b = 0; b < (other == term ? a + 1 : others.length); b++) {
            visitor.visit(columns[a], others[b], elements, other == term && b == a);
            advance(elements);
          }
        }
      }
    }
  }

  private int[] rowStarts(int term, int column) {
    return byRow(
        term, group -> tree.holder(term, group).start(tree.firstEffect(term, group) + column));
  }

  /** Points each row at the first column of another term, in the front of a term's block. */
  private void locate(int other, int term, int[] starts, int[] elements) {
    int[] places =
        byRow(other, group -> tree.holder(other, group).outer + tree.firstEffect(other, group));
    if (tree.nesting.crossed().contains(other) && tree.nesting.chain().contains(term)) {
      int outermost = tree.nesting.chain().get(0);
      int[] groups = terms.get(outermost).groups();
      for (int row = 0; row < rows; row++) {
        int[] touched = tree.holder(outermost, groups[row]).places;
        places[row] = touched == null ? places[row] : Arrays.binarySearch(touched, places[row]);
      }
    }
    for (int row = 0; row < rows; row++) {
      elements[row] = starts[row] + places[row];
    }
  }

  private int[] byRow(int term, IntUnaryOperator ofGroup) {
    int[] values = new int[terms.get(term).groupCount()];
    Arrays.setAll(values, ofGroup);
    int[] groups = terms.get(term).groups();
    int[] spread = new int[rows];
    for (int row = 0; row < rows; row++) {
      spread[row] = values[groups[row]];
    }
    return spread;
  }

  private static void advance(int[] elements) {
    for (int row = 0; row < elements.length; row++) {
      elements[row]++;
    }
  }
}
