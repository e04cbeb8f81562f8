package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class KernelsTest {
  private final RandomGenerator random = Simulation.random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void denseKernelsAgreeWithEjml(int n) {
    double[] values = ProperPrior.WISHART.draw(n, random);
    SimpleMatrix matrix = new SimpleMatrix(n, n, true, values);
    double[] root = new double[n * n];
    double[] result = new double[n * n];
    assertThat(Dense.cholesky(values, root, n)).isTrue();
    Dense.outerSquare(root, result, n);
    assertThat(result).containsExactly(values, within(1e-12));
    Dense.inverseFromCholesky(root, result, n);
    assertThat(result).containsExactly(matrix.invert().getDDRM().getData(), within(1e-9));
    assertThat(Dense.logDeterminant(root, n))
        .isCloseTo(Math.log(matrix.determinant()), within(1e-10));
    double[] x = random.doubles(n).toArray();
    double[] expected = matrix.solve(new SimpleMatrix(x)).getDDRM().getData();
    Dense.solveLower(root, x, n);
    Dense.solveLowerTransposed(root, x, n);
    assertThat(x).containsExactly(expected, within(1e-9));
  }

  /** The counts leave every remainder of a tile, and the rows fill more than two blocks. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5, 10, 11})
  void kernelsOfManyColumnsAgreeWithEjml(int count) {
    int rows = 1031;
    double[][] left = new double[count][];
    double[][] right = new double[count][];
    Arrays.setAll(left, c -> random.doubles(rows, -1, 1).toArray());
    Arrays.setAll(right, c -> random.doubles(rows, -1, 1).toArray());
    double[][] products = new double[count][count];
    Arrays.stream(products).forEach(row -> Arrays.fill(row, Double.NaN));
    Gram.lower(left, right, rows, products);
    double[][] expected =
        new SimpleMatrix(left).mult(new SimpleMatrix(right).transpose()).toArray2();
    for (int a = 0; a < count; a++) {
      assertThat(Arrays.copyOf(products[a], a + 1))
          .containsExactly(Arrays.copyOf(expected[a], a + 1), within(1e-10));
    }

    double[] factors = random.doubles(count).toArray();
    double[] combination = new double[rows];
    Vectors.addCombination(combination, factors, 0, left, 0, count);
    assertThat(combination)
        .containsExactly(
            new SimpleMatrix(left).transpose().mult(new SimpleMatrix(factors)).getDDRM().getData(),
            within(1e-12));

    int[] classes = IntStream.range(0, rows).map(row -> row / 7 % 3).toArray();
    SimpleMatrix weights = new SimpleMatrix(rows, 3);
    IntStream.range(0, rows).forEach(row -> weights.set(row, classes[row], right[0][row]));
    double[][] sums = new double[count][3];
    Vectors.sumProductsByClass(sums, classes, right[0], left);
    assertThat(new SimpleMatrix(sums).isIdentical(new SimpleMatrix(left).mult(weights), 1e-10))
        .isTrue();
  }

  @Test
  void aCombinationTakesNothingFromAnEmptyColumn() {
    double[][] columns = {{9, 9}, {1, 2}, {}, {3, 4}, {5, 6}, {7, 8}, {1, 0}};
    double[] y = {1, 1};
    Vectors.addCombination(y, new double[] {9, 9, 1, 9, 2, 3, 4, 5}, 2, columns, 1, 6);
    assertThat(y).containsExactly(1 + 1 + 6 + 15 + 28 + 5, 1 + 2 + 8 + 18 + 32);
  }

  @Test
  void choleskyRefusesAnIndefiniteMatrix() {
    assertThat(Dense.cholesky(new double[] {1, 2, 2, 1}, new double[4], 2)).isFalse();
  }

  @Test
  void fastCubeRootAndExponentialStayWithinTheirBounds() {
    int n = 500_000;
    double[] exponents = random.doubles(n, -708, 709).toArray();
    double[] powers = exponents.clone();
    Exponential.apply(powers, new double[n], n);
    double[] roots = powers.clone();
    CubeRoot.apply(roots, new double[n], n);
    assertThat(
            IntStream.range(0, n)
                .mapToDouble(i -> Math.abs(powers[i] / StrictMath.exp(exponents[i]) - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-12);
    assertThat(
            IntStream.range(0, n)
                .mapToDouble(i -> Math.abs(roots[i] / StrictMath.cbrt(powers[i]) - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-14);
  }

  @Test
  void fastFunctionsKeepTheirLimits() {
    double[] values = {0, -1000, 1000, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    Exponential.apply(values, new double[5], 5);
    assertThat(values).containsExactly(1, 0, Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY);
    double[] zero = {0};
    CubeRoot.apply(zero, new double[1], 1);
    assertThat(zero).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 7, 30, 1000, 50_000})
  void theSortAgreesWithTheJdkAndKeepsTiesInOrder(int n) {
    RadixSort sorter = new RadixSort();
    for (DoubleUnaryOperator shape :
        List.<DoubleUnaryOperator>of(
            z -> z,
            z -> Math.max(z, 0),
            z -> Math.exp(5 * z),
            z -> Math.exp(300 * z),
            z -> Math.floor(z) + 1e-9 * z * z,
            z -> 1 + 1e-14 * z,
            z -> 1e-320 * Math.abs(z),
            z -> 1e308 * Math.tanh(z),
            z -> Math.signum(z) * Math.exp(-1000 * Math.abs(z)) + 0.0,
            z -> Math.rint(z) + 0.0,
            z -> z > 1 ? Double.NaN : z,
            z -> z > 0 ? -Double.NaN : -3,
            z -> Math.abs(z) > 1 ? z / 0 : z,
            z -> Double.NaN,
            z -> 3)) {
      double[] values = DoubleStream.generate(random::nextGaussian).limit(n).map(shape).toArray();
      double[] sorted = new double[n];
      sorter.sort(values, n, sorted);
      int[] places = new int[n];
      double[] inPlace = values.clone();
      sorter.sort(inPlace, n, inPlace, places);
      int[] expected =
          IntStream.range(0, n)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> values[i]))
              .mapToInt(Integer::intValue)
              .toArray();
      assertThat(Arrays.mismatch(places, expected)).isEqualTo(-1);
      assertThat(List.of(sorted, inPlace))
          .allMatch(each -> Arrays.equals(each, Vectors.pick(values, expected)));
    }
  }

  /**
   * The outliers leave all other values, which descend in ties of four, in one place of the grid.
   */
  @Test
  @Timeout(10)
  void outliersAndTiesDoNotMakeTheSortQuadratic() {
    int n = 1_000_000;
    double[] values = new double[n];
    Arrays.setAll(
        values, i -> i < 600 ? Math.pow(-10, 300 - i) : 1 + Math.ulp(1.0) * ((n - i) >> 2));
    double[] sorted = new double[n];
    new RadixSort().sort(values, n, sorted);
    Arrays.sort(values);
    assertThat(Arrays.mismatch(sorted, values)).isEqualTo(-1);
  }

  /**
   * For equal correlations r, the orthant is a one-dimensional integral over their common factor.
   */
  @ParameterizedTest
  @CsvSource({"2, 0.6, 0, 1e-3", "2, 0.9, 2.5, 2e-3", "2, 0.3, 9, 2e-3", "4, 0.5, 1, 2e-2"})
  void orthantProbabilitiesMatchQuadrature(int n, double r, double edge, double tolerance) {
    double[] root = IntStream.range(0, n * n).mapToDouble(i -> i % (n + 1) == 0 ? 1 : r).toArray();
    Dense.cholesky(root, root, n);
    double[] edges = new double[n];
    Arrays.fill(edges, edge);
    double exact =
        IntStream.range(-2000, 2000)
            .mapToDouble(
                i ->
                    0.01
                        * Math.exp(
                            Normal.logDensity(0.01 * i)
                                + n
                                    * Normal.logCdf(
                                        (Math.sqrt(r) * 0.01 * i - edge) / Math.sqrt(1 - r))))
            .sum();
    assertThat(Orthant.logProbability(root, edges, n))
        .isCloseTo(Math.log(exact), within(tolerance));
  }
}
