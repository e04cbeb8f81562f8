package dev.canvass.population;

import static dev.canvass.support.Stochastic.assertNear;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.Knots;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.TailLimit;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.support.KnownCell;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One cell that is drawn whole, at known parameters, against its units and against integrals. With
 * up to 45 comparisons, a case has a false-alarm rate of 3e-4.
 */
final class LargeCellTest {
  private static final int DRAWS = 2000;
  private static final int SMALLEST = 1000;
  private static final int LARGEST = 2_000_000_000;
  private static final ResponseSettings PLAIN = ResponseSettings.of(new Transformation.Identity());
  private static final ResponseSettings SCORE = PLAIN.withBounds(0, 100);
  private static final List<Double> VALUES = List.of(1.0, 2.0, 4.0);

  static Stream<Named<KnownCell>> shapes() {
    return KnownCell.shapes().entrySet().stream()
        .map(shape -> Named.of(shape.getKey(), shape.getValue()));
  }

  static Stream<Named<KnownCell>> counts() {
    return Stream.of(
        Named.of(
            "binomial",
            new KnownCell(PLAIN.withFamily(Family.binomial()), List.of(0.0, 1.0), -1, 1, 0, 0.5)),
        Named.of("Poisson", cell(PLAIN.withFamily(Family.poisson()), 0.5, 1, 2)),
        Named.of(
            "negative binomial", cell(PLAIN.withFamily(Family.negativeBinomial()), 0.5, 0.8, 2)));
  }

  static Stream<Named<KnownCell>> extremes() {
    return Stream.of(
        Named.of("tiny variance", cell(PLAIN, 1000, 1e-4, 1000)),
        Named.of("huge variance", cell(SCORE, 50, 1e4, 40)),
        Named.of("threshold far in a tail", cell(PLAIN, 15.5, 2, 4)),
        Named.of("mean beyond a bound", cell(SCORE, -45, 15, 5)),
        Named.of(
            "truncated",
            cell(ResponseSettings.power(2).withBounds(0, 5).withTruncation(true), 20, 8, 4)),
        Named.of("reciprocal", cell(ResponseSettings.power(-1).withBounds(0.01, 100), 1, 0.4, 0.8)),
        Named.of("Box-Cox", cell(ResponseSettings.boxCox(0.3).withShift(1), 0, 2, 1)),
        Named.of(
            "rounded log",
            cell(
                ResponseSettings.of(new Transformation.Log()).withBounds(0, 70.5).withStep(1),
                1,
                1,
                3)));
  }

  /**
   * The knots have a floor at 1, heaps at 3, 6 and 7, no values between the last two, and a long
   * tail.
   */
  static Stream<Named<KnownCell>> calibrated() {
    Knots knots =
        new Knots(
            new double[] {1, 2.2, 3, 3, 6, 6, 7, 7, 30, 400},
            new double[] {-1.2, -1, -0.5, 0.1, 0.6, 0.9, 0.9, 1, 1.6, 2.4},
            1,
            1.5);
    Calibrated exact = new Calibrated(0, knots, 1, Double.POSITIVE_INFINITY, false, TailLimit.NONE);
    Calibrated whole = new Calibrated(0, knots, 1, Double.POSITIVE_INFINITY, true, TailLimit.NONE);
    ResponseSettings log = ResponseSettings.of(new Transformation.Log());
    return Stream.of(
        Named.of("threshold on a heap", cell(log, 0.2, 1, 3).with(exact)),
        Named.of("threshold in a gap", cell(SCORE, 0.2, 0.8, 6.5).with(exact)),
        Named.of("whole numbers", cell(log, 0.2, 1, 7).with(whole)),
        Named.of(
            "falling base",
            cell(ResponseSettings.power(-1).withBounds(0.01, 500), 0.2, 1, 6).with(exact)));
  }

  private static KnownCell cell(ResponseSettings response, double mean, double sd, double line) {
    return new KnownCell(response, VALUES, mean, sd, 0, line);
  }

  /** The smallest cell is where a few atoms differ most from the units. */
  @ParameterizedTest
  @MethodSource({"shapes", "counts", "calibrated"})
  void theSmallestIsDistributedAsItsUnits(KnownCell cell) {
    // A yes or no has the same histogram either way, since its total decides it.
    assertThat(cell.isDrawnWhole(SMALLEST)).isEqualTo(cell.values().size() > 2);
    Map<String, double[]> whole = cell.fill(SMALLEST, DRAWS);
    cell.fillByUnits(SMALLEST, DRAWS)
        .forEach(
            (name, units) -> {
              for (double probability : new double[] {0.025, 0.5, 0.975}) {
                // The margin keeps rounding error from splitting equal counts.
                double edge = Moments.quantile(Moments.sorted(units), probability) + 1e-12;
                assertSameMean(
                    name + " at " + probability,
                    Arrays.stream(of(whole, name)).map(y -> y <= edge ? 1 : 0).toArray(),
                    Arrays.stream(units).map(y -> y <= edge ? 1 : 0).toArray());
              }
            });
  }

  /** Here an error of three millionths of a unit's sd would show in the mean. */
  @ParameterizedTest
  @MethodSource({"shapes", "extremes", "calibrated"})
  void theLargestHasTheExactMoments(KnownCell cell) {
    Map<String, double[]> whole = cell.fill(LARGEST, DRAWS);
    for (Indicator.Additive statistic : cell.statistics()) {
      assertMoments(statistic.label(), whole, cell.exact(statistic), LARGEST);
    }
  }

  /** The units are drawn given their total, and must still be independent draws of the model. */
  @ParameterizedTest
  @ValueSource(ints = {2, 7, 2500})
  void theUnitsOfANormalTotalHaveTheExactMoments(int units) {
    KnownCell cell = cell(PLAIN, 5, 2, 4).withCorrelation(0.6);
    Map<String, double[]> draws = cell.fillByUnits(units, DRAWS);
    for (Indicator.Additive statistic : cell.statistics()) {
      assertMoments(statistic.label(), draws, cell.exact(statistic), units);
    }
    // The mean and the share below z covary by -sd phi(z) / n.
    double[] means = of(draws, "mean[y,1]");
    double[] products = of(draws, "share-below 4[y,1]").clone();
    NormalDistribution normal = new NormalDistribution();
    Arrays.setAll(
        products,
        draw -> units * (means[draw] - 5) * (products[draw] - normal.cumulativeProbability(-0.5)));
    assertNear("covariance", Moments.mean(products), -2 * normal.density(-0.5), error(products));
  }

  @ParameterizedTest
  @MethodSource("counts")
  void theUnitsOfACountsTotalHaveTheExactMoments(KnownCell cell) {
    Family family = Objects.requireNonNull(cell.response().familyOptions()).family();
    double below = family.cdf(Math.ceil(cell.threshold()) - 1, Given.of(1, cell.mean(), cell.sd()));
    for (int units : new int[] {2, 7, 1100}) {
      assertMoments(
          cell.statistics().get(1).label(),
          cell.fillByUnits(units, DRAWS),
          new KnownCell.UnitMoments(below, below * (1 - below)),
          units);
    }
  }

  private static void assertMoments(
      String statistic, Map<String, double[]> draws, KnownCell.UnitMoments exact, int units) {
    double sd = Math.sqrt(exact.variance() / units);
    double[] scores =
        Arrays.stream(of(draws, statistic + "[y,1]")).map(y -> (y - exact.mean()) / sd).toArray();
    assertNear(statistic, Moments.mean(scores), 0, 1 / Math.sqrt(DRAWS));
    double[] squares = squares(scores, 1);
    assertNear("variance of " + statistic, Moments.mean(squares), 1, error(squares));
  }

  /** A change's variance for each unit does not depend on their number. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.9, 0.8, 0.99})
  void changesKeepTheirVariance(double correlation) {
    assertChangesKeepTheirVariance(cell(SCORE, 85, 15, 75).withCorrelation(correlation));
  }

  @ParameterizedTest
  @MethodSource("calibrated")
  void calibratedChangesKeepTheirVariance(KnownCell cell) {
    assertChangesKeepTheirVariance(cell.withCorrelation(0.7));
  }

  private static void assertChangesKeepTheirVariance(KnownCell cell) {
    int many = 3_000_000;
    int few = 50;
    assertThat(cell.isDrawnWhole(many)).isTrue();
    Map<String, double[]> whole = cell.fill(many, DRAWS);
    Map<String, double[]> units = cell.fillByUnits(few, 5 * DRAWS);
    for (Indicator.Additive statistic : cell.statistics()) {
      String change = statistic.label() + "[y,1 to 2]";
      assertSameMean(change, squares(of(whole, change), many), squares(of(units, change), few));
    }
  }

  /** Each threshold is so many sds below the mean that only a few units lie beyond it. */
  @ParameterizedTest
  @CsvSource({"1000,2.6", "1000,3.2", "2000000000,5.8"})
  void aRareCountIsBinomial(int units, double sds) {
    double[] shares = of(cell(PLAIN, 4 + sds, 1, 4).fill(units, DRAWS), "share-below 4[y,1]");
    long[] counts = Arrays.stream(shares).mapToLong(share -> Math.round(share * units)).toArray();
    for (int draw = 0; draw < DRAWS; draw++) {
      assertThat(shares[draw] * units).isCloseTo((double) counts[draw], within(1e-9));
    }
    BinomialDistribution exact =
        new BinomialDistribution(units, new NormalDistribution().cumulativeProbability(-sds));
    double probability = 0;
    for (int k = 0; probability < 0.97; k++) {
      int most = k;
      probability += exact.probability(k);
      assertNear(
          "at most " + k,
          (double) Arrays.stream(counts).filter(count -> count <= most).count() / DRAWS,
          probability,
          Math.sqrt(probability * (1 - probability) / DRAWS));
    }
  }

  @Test
  void theStatisticsOfADrawDescribeOnePopulation() {
    Map<String, double[]> inside = cell(SCORE, 85, 15, 45).fill(SMALLEST, DRAWS);
    Map<String, double[]> atBound = cell(SCORE, 85, 15, 100).fill(SMALLEST, DRAWS);
    for (int draw = 0; draw < DRAWS; draw++) {
      double below = of(inside, "share-below 45[y,1]")[draw];
      double gap = of(inside, "poverty-gap 45[y,1]")[draw];
      double severity = of(inside, "poverty-severity 45[y,1]")[draw];
      assertThat(below + of(inside, "share-above 45[y,1]")[draw]).isCloseTo(1, within(1e-12));
      assertThat(gap).isBetween(severity, Math.sqrt(below * severity) + 1e-12);
      assertThat(gap == 0).isEqualTo(below == 0);
      assertThat(of(atBound, "share-above 100[y,1]")[draw]).isZero();
      assertThat(of(atBound, "poverty-gap 100[y,1]")[draw])
          .isCloseTo(1 - of(atBound, "mean[y,1]")[draw] / 100, within(1e-12));
    }
  }

  @Test
  void unitsAreDrawnSinglyWhereAWholeCellWouldErrOrNotPay() {
    KnownCell plain = cell(SCORE, 50, 15, 50);
    assertThat(plain.isDrawnWhole(SMALLEST)).isTrue();
    assertThat(plain.isDrawnWhole(SMALLEST - 1)).isFalse();
    assertThat(plain.withCorrelation(0.999).isDrawnWhole(1_000_000)).isFalse();

    KnownCell rare = cell(SCORE, 50, 15, 10).withCorrelation(0.8);
    assertThat(rare.isDrawnWhole(5000)).isFalse();
    assertThat(rare.isDrawnWhole(1_000_000)).isTrue();

    KnownCell truncated = cell(SCORE.withTruncation(true), 85, 15, 80);
    assertThat(truncated.isDrawnWhole(100_000)).isTrue();
    assertThat(truncated.withCorrelation(0.3).isDrawnWhole(100_000)).isFalse();

    assertThat(cell(PLAIN.withFamily(Family.poisson()), 9, 1, 8000).isDrawnWhole(5000)).isFalse();
  }

  private static double[] of(Map<String, double[]> draws, String name) {
    return Objects.requireNonNull(draws.get(name), name);
  }

  private static double[] squares(double[] draws, double factor) {
    double mean = Moments.mean(draws);
    return Arrays.stream(draws).map(y -> factor * (y - mean) * (y - mean)).toArray();
  }

  private static double error(double[] draws) {
    return Moments.sd(draws) / Math.sqrt(draws.length);
  }

  private static void assertSameMean(String what, double[] first, double[] second) {
    assertNear(
        what, Moments.mean(first), Moments.mean(second), Math.hypot(error(first), error(second)));
  }
}
