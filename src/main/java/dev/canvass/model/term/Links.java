package dev.canvass.model.term;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.SparseMatrix;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pairs of a term's levels that are neighbours, each once.
 *
 * @param gap how many steps apart the two are: 1 in space, and more in time where occasions are
 *     skipped
 */
public record Links(int levels, int[] from, int[] to, int[] gap) {
  /** Each set of levels that links connect, in the order of their first levels. */
  public int[][] components() {
    int[] leader = IntStream.range(0, levels).toArray();
    for (int link = 0; link < from.length; link++) {
      int a = leader(leader, from[link]);
      int b = leader(leader, to[link]);
      leader[Math.max(a, b)] = Math.min(a, b);
    }
    return Arrays.stream(
            Ordering.groups(
                IntStream.range(0, levels).map(level -> leader(leader, level)).toArray(), levels))
        .filter(members -> members.length > 0)
        .toArray(int[][]::new);
  }

  Links withGap(int wanted) {
    int[] some = IntStream.range(0, gap.length).filter(link -> gap[link] == wanted).toArray();
    return new Links(
        levels, Vectors.pick(from, some), Vectors.pick(to, some), Vectors.pick(gap, some));
  }

  /** The matrix with each link's weight. */
  SparseMatrix adjacency(double[] weights) {
    return SparseMatrix.offDiagonal(levels, from, to, weights);
  }

  /** The sum of the weights of each level's links. */
  double[] degrees(double[] weights) {
    double[] degrees = new double[levels];
    Vectors.scatterScaled(degrees, from, 1, weights);
    Vectors.scatterScaled(degrees, to, 1, weights);
    return degrees;
  }

  private static int leader(int[] leader, int level) {
    int at = level;
    while (leader[at] != at) {
      leader[at] = leader[leader[at]];
      at = leader[at];
    }
    return at;
  }
}
