package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.output.report.PooledResiduals.Point;
import dev.canvass.support.Simulation;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounding, thinning and the normal plot's bands. */
final class DrawingRulesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.83982 | 0.00804 | 0.8398",
        "-1234567.89 | 5.2 | -1,234,567.9",
        "999999.7 | 310 | 1,000,000",
        "-0.0004 | 0.3 | 0.00",
        "123.456789 | 0 | 123.46",
        "0 | 0 | 0",
        "1.23456e-12 | 2e-14 | 1.235E-12",
        "1000000.00123 | 0.001 | 1,000,000.0012",
        "2.5e40 | 1e39 | 2.5E+40",
        "-Infinity | NaN | -Inf",
        "NaN | NaN | ''"
      })
  void numbersHaveTheDigitsThatTheirSpreadSupports(double value, double spread, String text) {
    assertThat(Rounding.of(value, spread).text(value)).isEqualTo(text);
  }

  @Test
  void drawsNeverShowCertainty() {
    assertThat(Rounding.probability(1, 4000)).isEqualTo(">\u00A00.999");
    assertThat(Rounding.probability(0.9996, 4000)).isEqualTo(">\u00A00.999");
    assertThat(Rounding.probability(0, 40)).isEqualTo("<\u00A00.025");
    assertThat(Rounding.probability(0.8431, 4000)).isEqualTo("0.843");
  }

  @Test
  void coordinatesKeepTheirDetailAtAnyOffsetOrScale() {
    for (double[] values :
        List.of(
            new double[] {1e6, 1e6 + 1.234e-4, 1e6 + 1e-3},
            new double[] {0, 1.234e-21, 1e-20},
            new double[] {0, 1.234e19, 1e20})) {
      assertThat(Page.numbers(JsonParser.parseString(Chart.json(values))))
          .containsExactly(values, within(1e-4 * (values[2] - values[0])));
    }
    assertThat(Chart.json(new double[] {Double.NaN, Double.POSITIVE_INFINITY, 2}))
        .isEqualTo("[null,null,2.0]");
  }

  @Test
  void tiedDrawsAreSpreadOverTheirRanks() {
    // Of the lower half of the ranks the first chain has 3 in 4, and of the upper half 1 in 4.
    double[] first = IntStream.range(0, 40).mapToDouble(i -> i < 30 ? 0 : 1).toArray();
    double[] second = IntStream.range(0, 40).mapToDouble(i -> i < 10 ? 0 : 1).toArray();
    assertThat(ConvergenceSection.rankCounts(new double[][] {first, second}).get(0))
        .containsExactly(
            IntStream.range(0, 20).mapToDouble(bin -> bin < 10 ? 3 : 1).toArray(), within(1e-9));
  }

  @Test
  void aThinnedTraceKeepsEverySpike() {
    double[] chain =
        DoubleStream.generate(Simulation.random(1)::nextGaussian).limit(10_007).toArray();
    chain[0] = 9;
    chain[5_001] = -9;
    chain[10_006] = 9;
    assertThat(Thinning.envelope(chain, 100)).hasSize(100).isSorted().contains(0, 5_001, 10_006);
  }

  @Test
  void poolsAreNeighboursInAStripAndNoFarPredictorMovesThem() {
    List<Point> points =
        IntStream.range(0, 13)
            .mapToObj(i -> new Point(i == 12 ? 1e6 : i, i % 2 == 0 ? -1 : 1))
            .toList();
    assertThat(PooledResiduals.of(points, 3))
        .containsExactly(
            new Point(8.0 / 3, -1), new Point(10.0 / 3, 1), new Point(8, -1), new Point(9, 0.5));
    assertThat(PooledResiduals.of(points, 1)).containsExactlyInAnyOrderElementsOf(points);
    assertThat(PooledResiduals.of(points, 14)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 600, 100_000})
  void theBandsAreThoseOfOrderStatistics(int n) {
    Html html = new Html();
    NormalPlot.of(new double[n], 100).addTo(html, "", "");
    JsonObject chart =
        new Page(new String(html.bytes(), StandardCharsets.UTF_8)).charts("normal").get(0);
    double[] lower = Page.numbers(chart.get("bandLower"));
    double[] upper = Page.numbers(chart.get("bandUpper"));
    NormalDistribution normal = new NormalDistribution();
    // The largest of n has the distribution function Phi^n.
    assertThat(lower[lower.length - 1])
        .isCloseTo(normal.inverseCumulativeProbability(Math.pow(0.025, 1.0 / n)), within(1e-3));
    assertThat(upper[upper.length - 1])
        .isCloseTo(normal.inverseCumulativeProbability(Math.pow(0.975, 1.0 / n)), within(1e-3));
    assertThat(lower[0]).isCloseTo(-upper[upper.length - 1], within(1e-3));
    // The median's variance tends to pi / 2n.
    assertThat(upper[upper.length / 2] - lower[lower.length / 2])
        .isCloseTo(2 * 1.96 * Math.sqrt(Math.PI / 2 / n), withinPercentage(5));
  }
}
