package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class SparseCholeskyTest {
  private static final int N = 61;

  /** From a diagonal matrix, which has no dense corner, to one that is nothing else. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.08, 0.3, 1})
  void solvesAsADenseFactorDoes(double density) {
    RandomGenerator random = Simulation.random(1);
    int[] places =
        IntStream.range(0, N * N)
            .filter(i -> i / N == i % N || (i / N < i % N && random.nextDouble() < density))
            .toArray();
    SparseCholesky sparse =
        new SparseCholesky(
            new SparsePattern(
                N,
                Arrays.stream(places)
                    .mapToLong(i -> SparsePattern.key(N, i / N, i % N))
                    .toArray()));
    assertThat(
            sparse.factorise(
                Arrays.stream(places)
                    .mapToDouble(i -> i / N == i % N && i > N * N / 2 ? -1 : 0.5)
                    .toArray()))
        .isFalse();

    double[] entries =
        Arrays.stream(places)
            .mapToDouble(i -> i / N == i % N ? 20 : random.nextGaussian())
            .toArray();
    double[] root = new double[N * N];
    IntStream.range(0, places.length)
        .forEach(k -> root[places[k] % N * N + places[k] / N] = entries[k]);
    assertThat(Dense.cholesky(root, root, N)).isTrue();
    assertThat(sparse.factorise(entries)).isTrue();
    double[] expected = DoubleStream.generate(random::nextGaussian).limit(N).toArray();
    double[] actual = expected.clone();
    Dense.solveLower(root, expected, N);
    sparse.solveLower(actual);
    assertThat(actual).containsExactly(expected, within(1e-13));
    Dense.solveLowerTransposed(root, expected, N);
    sparse.solveLowerTransposed(actual);
    assertThat(actual).containsExactly(expected, within(1e-13));
  }
}
