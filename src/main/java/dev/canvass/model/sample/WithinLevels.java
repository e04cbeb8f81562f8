package dev.canvass.model.sample;

import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;

/** Projects columns off each level's own columns of one term, on some of the sample's rows. */
final class WithinLevels {

  private final int[] rows;
  private final List<int[]> members;
  private final List<Orthogonaliser> bases;

  WithinLevels(RandomTerm term, int[] rows) {
    this.rows = rows;
    this.members =
        Arrays.stream(Ordering.groups(Vectors.pick(term.level(), rows), term.count()))
            .filter(level -> level.length > 0)
            .toList();
    double[][] z = Vectors.pick(term.z(), rows);
    this.bases = members.stream().map(level -> Orthogonaliser.of(Vectors.pick(z, level))).toList();
  }

  /** The levels that the rows have. */
  int levels() {
    return members.size();
  }

  /** The rank of the term's Z. */
  int rank() {
    return bases.stream().mapToInt(Orthogonaliser::rank).sum();
  }

  /** A basis for what varies within levels of some columns of the whole sample. */
  Orthogonaliser varying(double[][] columns) {
    Orthogonaliser basis = new Orthogonaliser();
    Arrays.stream(columns).forEach(column -> basis.add(remainder(Vectors.pick(column, rows))));
    return basis;
  }

  /** The projected column, or zeros if all that is left of it is rounding error. */
  double[] remainder(double[] column) {
    double[] rest = new double[column.length];
    double before = 0;
    double after = 0;
    for (int k = 0; k < members.size(); k++) {
      int[] level = members.get(k);
      double[] part = bases.get(k).residual(Vectors.pick(column, level));
      for (int i = 0; i < level.length; i++) {
        rest[level[i]] = part[i];
        before += column[level[i]] * column[level[i]];
        after += part[i] * part[i];
      }
    }
    return after > 1e-24 * before ? rest : new double[column.length];
  }
}
