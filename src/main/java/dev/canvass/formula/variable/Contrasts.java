package dev.canvass.formula.variable;

import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** How a factor's levels become design columns, where the model already spans their sum. */
public sealed interface Contrasts {
  /** The matrix for a factor with these levels. A given matrix may not fit them. */
  ContrastMatrix on(List<String> levels);

  /**
   * Contrasts in full.
   *
   * @param names what follows the factor's label in the name of each column
   * @param rows one for each level
   */
  record ContrastMatrix(List<String> names, double[][] rows) implements Contrasts {
    public ContrastMatrix {
      int width = names.size();
      if (width == 0
          || Set.copyOf(names).size() < width
          || rows.length <= width
          || Arrays.stream(rows).anyMatch(row -> row.length != width)
          || !Arrays.stream(rows).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
        throw new InputException(
            "A matrix of contrasts needs a different name for each column, more rows than columns,"
                + " and a finite number for each name in every row.");
      }
    }

    @Override
    public ContrastMatrix on(List<String> levels) {
      return this;
    }
  }

  /** R's contr.treatment and its kin, with their columns' names. */
  enum ContrastScheme implements Contrasts {
    TREATMENT("treatment"),
    SUM("sum"),
    HELMERT("helmert"),
    POLYNOMIAL("poly"),
    SAS("SAS");

    public final String label;

    ContrastScheme(String label) {
      this.label = label;
    }

    /** By its name in R, with or without the prefix "contr.". */
    public static Optional<ContrastScheme> named(String name) {
      return Arrays.stream(values())
          .filter(scheme -> name.equals(scheme.label) || name.equals("contr." + scheme.label))
          .findFirst();
    }

    @Override
    public ContrastMatrix on(List<String> levels) {
      int last = levels.size() - 1;
      List<String> numbered = IntStream.rangeClosed(1, last).mapToObj(String::valueOf).toList();
      return switch (this) {
        case TREATMENT -> matrix(levels.subList(1, last + 1), (row, c) -> row == c + 1 ? 1 : 0);
        case SAS -> matrix(levels.subList(0, last), (row, c) -> row == c ? 1 : 0);
        case SUM -> matrix(numbered, (row, c) -> row == last ? -1 : row == c ? 1 : 0);
        case HELMERT -> matrix(numbered, (row, c) -> row <= c ? -1 : row == c + 1 ? row : 0);
        case POLYNOMIAL -> polynomials(levels.size());
      };
    }

    private static ContrastMatrix matrix(List<String> names, IntBinaryOperator entry) {
      double[][] rows = new double[names.size() + 1][names.size()];
      IntStream.range(0, rows.length)
          .forEach(row -> Arrays.setAll(rows[row], c -> entry.applyAsInt(row, c)));
      return new ContrastMatrix(names, rows);
    }

    /**
     * Orthonormal over equally spaced levels. Each is cleared of all the lower ones, since the
     * three-term recurrence loses orthogonality as the degree nears the number of levels.
     */
    private static ContrastMatrix polynomials(int levels) {
      double[][] byDegree = new double[levels][levels];
      Arrays.fill(byDegree[0], 1 / Math.sqrt(levels));
      List<String> names = new ArrayList<>();
      for (int degree = 1; degree < levels; degree++) {
        double[] before = byDegree[degree - 1];
        double[] next = byDegree[degree];
        Arrays.setAll(next, level -> (level - (levels - 1) / 2.0) * before[level]);
        // Those of the other parity are orthogonal to it by symmetry.
        for (int lower = degree - 2; lower >= 0; lower -= 2) {
          Vectors.addScaled(
              next, -Vectors.dot(next, byDegree[lower], levels), byDegree[lower], levels);
        }
        double length = Math.sqrt(Vectors.dot(next, next, levels));
        Arrays.setAll(next, level -> next[level] / length);
        names.add(degree <= 3 ? "." + "LQC".charAt(degree - 1) : "^" + degree);
      }
      return new ContrastMatrix(
          names,
          IntStream.range(0, levels)
              .mapToObj(
                  level -> Arrays.stream(byDegree).skip(1).mapToDouble(p -> p[level]).toArray())
              .toArray(double[][]::new));
    }
  }
}
