package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.MixedSurvey;
import dev.canvass.support.MixedSurvey.Listing;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The estimates do not depend on the units in which a response or the cells' shares are written.
 */
final class OtherUnitsTest {
  static IntStream seeds() {
    return IntStream.range(0, 28);
  }

  static IntStream seedsOfContinuousResponses() {
    return seeds().filter(seed -> !new MixedSurvey(seed).shape.hasCounts());
  }

  @ParameterizedTest
  @ValueSource(strings = {"tenths.toml", "whole.toml"})
  void aValueOnAThresholdFromTheMedianIsNotBelowIt(String name) {
    Path model = Needs.shared("faults/median-threshold-tie/" + name);
    List<Csv> rows = Csv.parse(Run.canvass("direct", model).succeeded().out());
    assertThat(rows.get(1).number("estimate")).isCloseTo(1.0 / 9, within(1e-12));
  }

  /** R's glm gives 0.5422 with the regions unpooled, and 0.5458 with them wholly pooled. */
  @Test
  void cellsGivenAsSharesHaveTheIntervalOfALargePopulation() {
    Estimate mean =
        Survey.read(Needs.shared("faults/poststratify-shares/model.toml"))
            .asWritten()
            .fit()
            .estimate("mean[y]");
    assertThat(mean.estimate()).isBetween(0.5422, 0.5458);
    assertThat(mean.sd()).isCloseTo(0.0124, within(0.12 * 0.0124));
  }

  /** The values are 1 to 29, twice each, so the median is 15 and 0.4 and 1.4 times it are ties. */
  @ParameterizedTest
  @ValueSource(strings = {"1", "0.1", "0.01", "0.07", "0.003", "1.1", "1e-7", "2.54e6"})
  void tiesAreNeitherBelowNorAboveInAnyUnit(String unit) {
    Columns all =
        Columns.of(
            List.of("id", "area", "y"),
            IntStream.range(0, 58)
                .mapToObj(
                    row ->
                        List.of(
                            row,
                            row % 5,
                            new BigDecimal(unit).multiply(new BigDecimal(1 + row / 2))))
                .toList());
    SurveyFit fit =
        Survey.of("y ~ (1 | area)", all.data())
            .asWritten()
            .unit("id")
            .population(Frame.census(all.data()))
            .estimate(Statistic.shareBelow(Threshold.ofMedian(0.4)))
            .estimate(Statistic.shareAbove(Threshold.ofMedian(1.4)))
            .warmup(100)
            .draws(10)
            .fit();
    for (Estimate share : fit.estimates().subList(1, 3)) {
      double expected = (share.statistic().startsWith("share-below") ? 5 : 8) / 29.0;
      assertThat(new double[] {share.estimate(), share.direct()})
          .containsExactly(new double[] {expected, expected}, within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("seedsOfContinuousResponses")
  void aResponseMayBeInAnyUnit(int seed) {
    MixedSurvey mix = new MixedSurvey(seed);
    DoubleFunction<List<Estimate>> estimates =
        unit -> {
          Survey survey =
              mix.survey(unit)
                  .warmup(100)
                  .draws(400)
                  .estimate(Statistic.shareBelow(Threshold.ofMedian(0.75)).of("y").by("region"))
                  .estimate(Statistic.povertyGap(mix.typical() * unit).of("y").by("region"))
                  .estimate(Statistic.shareBelow(mix.typical() * unit).of("y").by("region"));
          if (mix.listing != Listing.SAMPLED_CLUSTERS) {
            survey.benchmark(Statistic.mean().of("y").by("region"), BenchmarkTarget.direct());
          }
          return survey.fit().estimates();
        };
    double unit = seed % 2 == 0 ? 1e-6 : 1e5;
    List<Estimate> before = estimates.apply(1);
    List<Estimate> after = estimates.apply(unit);
    assertThat(after).hasSameSizeAs(before);
    for (int i = 0; i < before.size(); i++) {
      Estimate plain = before.get(i);
      Estimate scaled = after.get(i);
      double factor = plain.response().equals("y") && plain.statistic().equals("mean") ? unit : 1;
      assertThat(scaled.direct() / factor).isCloseTo(plain.direct(), within(1e-9));
      Stochastic.assertNear(
          mix + ": " + plain.name(),
          scaled.estimate() / factor,
          plain.estimate(),
          Math.hypot(plain.mcse(), scaled.mcse() / factor));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("thorough")
  void sharesAndPercentagesGiveTheSameDraws(int seed) {
    MixedSurvey mix = new MixedSurvey(seed);
    Columns cells = mix.sample.counted("area", "year", "sex", "x");
    DoubleFunction<SurveyFit> fit =
        whole -> {
          Columns shares =
              cells.with(
                  "count",
                  row -> whole * mix.years * cells.number("count", row) / mix.sample.rows());
          return mix.survey()
              .population(Frame.cells(shares.data(), "count").withoutSample())
              .estimate(Statistic.mean().by("area"))
              .estimate(Statistic.shareBelow(mix.typical()).of("y").by("sex"))
              .fit();
        };
    SurveyFit ofPercentages = fit.apply(100);
    for (Estimate estimate : fit.apply(1).estimates()) {
      assertThat(ofPercentages.estimate(estimate.name()).draws())
          .as("%s: %s", mix, estimate.name())
          .containsExactly(estimate.draws(), within(0.01 * estimate.sd()));
    }
  }
}
