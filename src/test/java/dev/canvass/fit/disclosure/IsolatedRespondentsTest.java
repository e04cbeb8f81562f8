package dev.canvass.fit.disclosure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

final class IsolatedRespondentsTest {
  private static final int ROWS = 40;

  private static double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).mapToDouble(value).toArray();
  }

  private static List<Integer> withheld(
      double[][] x, IntUnaryOperator respondent, double[] sizes, int least) {
    IsolatedRespondents isolated =
        new IsolatedRespondents(
            x, IntStream.range(0, ROWS).map(respondent).toArray(), sizes, least);
    return isolated.spanOfOthers().stream()
        .flatMap(others -> isolated.columnsOutside(others).boxed())
        .toList();
  }

  /** An intercept, a covariate in large units, and all but a baseline of so many rows. */
  private static double[][] withBaselineOf(int rows) {
    return new double[][] {
      column(row -> 1), column(row -> 1e7 + 1e5 * Math.sin(row)), column(row -> row < rows ? 0 : 1)
    };
  }

  @Test
  void aBaselineOfTooFewTakesTheInterceptAndItsContrasts() {
    for (int least = 2; least < 9; least++) {
      assertThat(withheld(withBaselineOf(least - 1), row -> row, Vectors.ones(ROWS), least))
          .containsExactly(0, 2);
      assertThat(withheld(withBaselineOf(least), row -> row, Vectors.ones(ROWS), least)).isEmpty();
    }
  }

  @Test
  void aUnitsRowsCountOnceAndARowCountsItsTrials() {
    assertThat(withheld(withBaselineOf(8), row -> row / 4, Vectors.ones(ROWS), 3))
        .containsExactly(0, 2);
    assertThat(withheld(withBaselineOf(9), row -> row / 4, Vectors.ones(ROWS), 3)).isEmpty();
    assertThat(withheld(withBaselineOf(1), row -> row, column(row -> 2), 3)).containsExactly(0, 2);
    assertThat(withheld(withBaselineOf(1), row -> row, column(row -> 3), 3)).isEmpty();
  }

  /** Two crossed factors with rare cells, under sum contrasts, against deleting every pair. */
  @Test
  void agreesWithTheNullSpacesOfAllPairs() {
    Random random = new Random(1);
    Set<Integer> counts = new TreeSet<>();
    for (int design = 0; design < 25; design++) {
      double[] a = column(row -> row < 4 ? row % 2 * 2 - 1 : random.nextInt(3) == 0 ? 1 : -1);
      double[] b = column(row -> row < 4 ? row / 2 * 2 - 1 : random.nextInt(5) == 0 ? 1 : -1);
      double[][] x = {
        column(row -> 1), column(row -> random.nextGaussian()), a, b, column(r -> a[r] * b[r])
      };
      List<Integer> found = withheld(x, row -> row, Vectors.ones(ROWS), 3);
      assertThat(found).containsExactlyElementsOf(lostWithSomePair(x));
      counts.add(found.size());
    }
    assertThat(counts).containsExactly(0, 4);
  }

  private static List<Integer> lostWithSomePair(double[][] x) {
    Set<Integer> lost = new TreeSet<>();
    for (int first = 0; first < ROWS; first++) {
      for (int second = 0; second < first; second++) {
        double[][] rest = Vectors.copy(x);
        for (double[] column : rest) {
          column[first] = 0;
          column[second] = 0;
        }
        SingularValueDecomposition svd =
            new SingularValueDecomposition(new Array2DRowRealMatrix(rest).transpose());
        IntStream.range(0, x.length)
            .filter(k -> svd.getSingularValues()[k] < 1e-9)
            .mapToObj(svd.getV()::getColumn)
            .flatMapToInt(v -> IntStream.range(0, v.length).filter(c -> Math.abs(v[c]) > 1e-6))
            .forEach(lost::add);
      }
    }
    return new ArrayList<>(lost);
  }
}
