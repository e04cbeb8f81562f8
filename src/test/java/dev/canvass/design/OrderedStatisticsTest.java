package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The statistics that need the values' order, against their definitions by brute force. */
final class OrderedStatisticsTest {
  private static final int CLUSTERS = 30;
  private static final int ROWS = 5 * CLUSTERS;
  private static final RandomGenerator RANDOM = Simulation.random(1);

  /** Rounded, so that some are tied. */
  private static final double[] Y =
      DoubleStream.generate(() -> Math.ceil(40 * Math.exp(0.7 * RANDOM.nextGaussian())))
          .limit(ROWS)
          .toArray();

  private static final Columns SAMPLE =
      Columns.of(
          List.of("y", "cluster", "w", "persons", "domain"),
          IntStream.range(0, ROWS)
              .mapToObj(row -> List.of(Y[row], row % CLUSTERS, 1 + row % 7, row % 4, row % 11 / 5))
              .toList());

  private static Map<String, Csv> rows;

  @BeforeAll
  static void estimate(@TempDir Path folder) {
    rows =
        DirectRun.rows(
            DirectRun.on(
                folder,
                SAMPLE,
                """
                formula = "y ~ 1"
                weight = "w"
                design.psu = "cluster"
                population.members = "persons"
                [[estimate]]
                statistic = ["quantile", "gini", "quintile-share-ratio", "share-below",
                             "share-above", "poverty-gap", "poverty-severity"]
                probability = [0, 0.1, 0.5, 0.75, 1]
                threshold = { median = 0.6 }
                by = "domain"
                """));
  }

  /** The persons that each row stands for, in a domain or with "" in all. */
  private static double[] weights(String domain) {
    return IntStream.range(0, ROWS)
        .mapToDouble(
            row ->
                domain.isEmpty() || SAMPLE.text("domain", row).equals(domain)
                    ? SAMPLE.number("w", row) * SAMPLE.number("persons", row)
                    : 0)
        .toArray();
  }

  private static String name(String statistic, String domain) {
    return "y " + statistic + (domain.isEmpty() ? "" : " domain " + domain);
  }

  /** Each person's value, in order. */
  private static double[] expanded(String domain) {
    double[] weights = weights(domain);
    return IntStream.range(0, ROWS)
        .boxed()
        .flatMapToDouble(row -> DoubleStream.generate(() -> Y[row]).limit((long) weights[row]))
        .sorted()
        .toArray();
  }

  /** R's type 2. */
  private static double quantile(double[] sorted, double p) {
    int below = (int) Math.ceil(sorted.length * p - 1e-9) - 1;
    int above = (int) Math.floor(sorted.length * p + 1e-9);
    return (sorted[Math.max(below, 0)] + sorted[Math.min(above, sorted.length - 1)]) / 2;
  }

  private static double gini(double[] y, double[] weights) {
    double distances = 0;
    double products = 0;
    for (int a = 0; a < y.length; a++) {
      for (int b = 0; b < y.length; b++) {
        distances += weights[a] * weights[b] * Math.abs(y[a] - y[b]);
        products += weights[a] * weights[b] * (y[a] + y[b]);
      }
    }
    return distances / products;
  }

  private static double quintileShareRatio(double[] y, double[] weights) {
    return -lowestFifth(Arrays.stream(y).map(value -> -value).toArray(), weights)
        / lowestFifth(y, weights);
  }

  private static double lowestFifth(double[] y, double[] weights) {
    double room = Arrays.stream(weights).sum() / 5;
    double total = 0;
    for (int row :
        IntStream.range(0, ROWS).boxed().sorted((a, b) -> Double.compare(y[a], y[b])).toList()) {
      double taken = Math.min(room, weights[row]);
      total += taken * y[row];
      room -= taken;
    }
    return total;
  }

  /** From the numerical derivative in each cluster's weights. */
  private static double standardError(
      ToDoubleBiFunction<double[], double[]> statistic, double[] weights) {
    double step = 1e-5;
    double[] derivatives = new double[CLUSTERS];
    Arrays.setAll(
        derivatives,
        cluster ->
            (statistic.applyAsDouble(Y, scaled(weights, cluster, 1 + step))
                    - statistic.applyAsDouble(Y, scaled(weights, cluster, 1 - step)))
                / (2 * step));
    return Math.sqrt(CLUSTERS * Moments.variance(derivatives));
  }

  private static double[] scaled(double[] weights, int cluster, double factor) {
    return IntStream.range(0, ROWS)
        .mapToDouble(row -> weights[row] * (row % CLUSTERS == cluster ? factor : 1))
        .toArray();
  }

  @Test
  void quantilesAreThoseOfTheExpandedSample() {
    for (String domain : List.of("", "0", "1", "2")) {
      for (String p : List.of("0", "0.1", "0.5", "0.75", "1")) {
        double expected = quantile(expanded(domain), Double.parseDouble(p));
        DirectRun.assertCell(rows, name("quantile " + p, domain), "direct", expected);
      }
    }
  }

  @Test
  void aQuantilesErrorIsWoodruffsOnTheLogitScale() {
    double z = 1.959963984540054;
    for (String domain : List.of("", "0")) {
      double[] sorted = expanded(domain);
      for (double p : new double[] {0.1, 0.5, 0.75}) {
        double quantile = quantile(sorted, p);
        double error =
            standardError(
                (y, w) ->
                    IntStream.range(0, ROWS).mapToDouble(i -> y[i] <= quantile ? w[i] : 0).sum()
                        / Arrays.stream(w).sum(),
                weights(domain));
        double logit = Math.log(p / (1 - p));
        double reach = z * error / (p * (1 - p));
        double width =
            quantile(sorted, 1 / (1 + Math.exp(-logit - reach)))
                - quantile(sorted, 1 / (1 + Math.exp(-logit + reach)));
        DirectRun.assertCell(rows, name("quantile " + p, domain), "direct_se", width / (2 * z));
      }
    }
  }

  @Test
  void theSharesOnEitherSideOfAMovingThresholdHaveOneError() {
    assertThat(Y).doesNotContain(0.6 * quantile(expanded(""), 0.5));
    double below = rows.get("y share-below 0.6 median").number("direct_se");
    assertThat(below).isPositive();
    DirectRun.assertCell(rows, "y share-above 0.6 median", "direct_se", below);
  }

  @Test
  void theSamplesExtremesHaveNoStandardError() {
    DirectRun.assertCell(rows, "y quantile 0", "direct_se", Double.NaN);
    DirectRun.assertCell(rows, "y quantile 1", "direct_se", Double.NaN);
  }

  @Test
  void inequalityAndItsErrorFollowFromTheDefinitions() {
    Map<String, ToDoubleBiFunction<double[], double[]>> statistics =
        Map.of(
            "gini", OrderedStatisticsTest::gini,
            "quintile-share-ratio", OrderedStatisticsTest::quintileShareRatio);
    for (String domain : List.of("", "0", "1")) {
      statistics.forEach(
          (label, statistic) -> {
            String name = name(label, domain);
            DirectRun.assertCell(rows, name, "direct", statistic.applyAsDouble(Y, weights(domain)));
            assertThat(rows.get(name).number("direct_se"))
                .as(name)
                .isCloseTo(standardError(statistic, weights(domain)), withinPercentage(1e-4));
          });
    }
  }

  @Test
  void aDomainsThresholdComesFromTheWholePopulationsMedian() {
    double z = 0.6 * quantile(expanded(""), 0.5);
    for (String domain : List.of("", "0", "1", "2")) {
      double[] gaps = Arrays.stream(expanded(domain)).map(y -> 1 - y / z).toArray();
      Map.of(
              "share-below", Arrays.stream(gaps).map(gap -> gap > 0 ? 1 : 0),
              "share-above", Arrays.stream(gaps).map(gap -> gap < 0 ? 1 : 0),
              "poverty-gap", Arrays.stream(gaps).map(gap -> Math.max(gap, 0)),
              "poverty-severity", Arrays.stream(gaps).map(gap -> gap > 0 ? gap * gap : 0))
          .forEach(
              (label, values) ->
                  DirectRun.assertCell(
                      rows,
                      name(label + " 0.6 median", domain),
                      "direct",
                      values.average().orElseThrow()));
    }
  }
}
