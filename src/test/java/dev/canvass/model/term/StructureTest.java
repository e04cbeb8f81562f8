package dev.canvass.model.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.time.Spacing;
import dev.canvass.support.Country;
import dev.canvass.support.DenseStructure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each structure's covariance, against a dense computation from its definition. */
final class StructureTest {
  @Test
  void twoComponentsAndAnIslandAreScaledApart() {
    Links links =
        new Links(
            9,
            new int[] {0, 1, 2, 0, 3, 5, 6},
            new int[] {1, 2, 3, 2, 8, 6, 7},
            new int[] {1, 1, 1, 1, 1, 1, 1});
    Structure structure = Structure.of(Structure.Dependence.SPATIAL, links);
    SimpleMatrix covariance = covariance(structure, 9, 0);
    assertClose(covariance, DenseStructure.intrinsic(9, links.from(), links.to(), links.gap()));
    assertThat(structure.constraints()).isDeepEqualTo(new int[][] {{0, 1, 2, 3, 8}, {5, 6, 7}});
    assertThat(structure.rank()).isEqualTo(7);
    assertThat(covariance.get(4, 4)).isCloseTo(1, within(1e-12));
    assertThat(covariance.get(5, 5) * covariance.get(6, 6) * covariance.get(7, 7))
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void aMapWhoseFactorFillsInIsScaledAlike() {
    Links links = new Country(1, shape -> shape.areas = 150).links;
    assertClose(
        covariance(Structure.of(Structure.Dependence.SPATIAL, links), 150, 0),
        DenseStructure.intrinsic(150, links.from(), links.to(), links.gap()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.7, 0, 0.95})
  void anAutoregressionDecaysWithTheSteps(double rho) {
    Structure structure =
        Structure.of(
            Structure.Dependence.AR1,
            new Links(4, new int[] {0, 1, 2}, new int[] {1, 2, 3}, new int[] {1, 3, 1}));
    int[] time = {0, 1, 4, 5};
    SimpleMatrix expected =
        DenseStructure.matrix(4, (i, j) -> Math.pow(rho, Math.abs(time[i] - time[j])));
    assertClose(covariance(structure, 4, rho), expected);
    assertThat(structure.logDeterminant(rho))
        .isCloseTo(-Math.log(expected.determinant()), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2014,2015,2017|1,2",
        "2000,2010,2015|2,1",
        "1990,2000,2010|1,1",
        "201911,201912,202001,202003|1,1,2",
        "20194,20201,20203|1,2",
        "1991,1995,2000|4,5",
        "2019.3,2019.4,2020.1|1,1",
        "201903,201904,202002|1,2",
        "2019-1,2019-2,2020-1|1,1",
        "2019-Q4,2020-Q1,2021-Q1|1,4",
        "Nov 2019,Jan 2020,Feb 2020|2,1",
        "2020-01-31,2020-02-29,2020-03-31,2020-06-30|1,1,3",
        "2018-03-12,2019-04-02,2021-03-01|1,2",
        "wave 1,wave 2,wave 5|1,3",
        "2010/11,2011/12,2013/14|1,2",
        "north,south|",
        "2015,2014|"
      })
  void stepsComeFromTheLabels(String labels, String steps) {
    assertThat(
            Spacing.steps(List.of(labels.split(",", -1)))
                .map(
                    found ->
                        Arrays.stream(found)
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining(","))))
        .isEqualTo(Optional.ofNullable(steps));
  }

  private static SimpleMatrix covariance(Structure structure, int levels, double rho) {
    UnaryOperator<double[]> simulator = structure.simulator(rho);
    SimpleMatrix root =
        new SimpleMatrix(
            Arrays.stream(SimpleMatrix.identity(levels).toArray2())
                .map(simulator)
                .toArray(double[][]::new));
    return root.transpose().mult(root);
  }

  private static void assertClose(SimpleMatrix actual, SimpleMatrix expected) {
    assertThat(actual.minus(expected).elementMaxAbs()).isLessThan(1e-9);
  }
}
