package dev.canvass.output.report;

import static dev.canvass.population.statistic.ThresholdMeasure.POVERTY_GAP;
import static dev.canvass.population.statistic.ThresholdMeasure.POVERTY_SEVERITY;
import static dev.canvass.population.statistic.ThresholdMeasure.SHARE_ABOVE;
import static dev.canvass.population.statistic.ThresholdMeasure.SHARE_BELOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.family.Family;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.response.Transformation;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.spec.Caption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The names of quantities, and the units of their numbers. */
final class WordingTest {
  private static final Transformation IDENTITY = new Transformation.Identity();
  private static final ResponseScale AMOUNT = scale(IDENTITY, Double.POSITIVE_INFINITY, null);
  private static final ResponseScale YES_OR_NO =
      scale(IDENTITY, 1, new FamilyOptions(Family.binomial(), null, "no", "yes"));
  private static final Caption EUROS = new Caption("Household income", "EUR");

  private static ResponseScale scale(
      Transformation transformation, double upper, @Nullable FamilyOptions familyOptions) {
    return new ResponseScale(
        "income",
        transformation,
        0,
        0,
        upper,
        false,
        false,
        RoundingSteps.NONE,
        familyOptions,
        null);
  }

  private static Wording wording(ResponseScale scale, Caption caption) {
    return new Wording(List.of(scale), Map.of("income", caption));
  }

  private static Target level(Indicator indicator, String by) {
    return new Target("income", indicator, by, "x", "", "", 1, 1);
  }

  private static Target change(Indicator indicator) {
    return new Target("income", indicator, "", "", "2021", "2020", 1, 1);
  }

  private static String title(Indicator indicator, String by) {
    return wording(AMOUNT, Caption.NONE).title(level(indicator, by));
  }

  /** How a value of 0.25 reads. */
  private static String quarter(ResponseScale scale, String unit, Target target) {
    return new Rounding(2).in(wording(scale, new Caption("", unit)).unit(target)).inWords(0.25);
  }

  @Test
  void thresholdsSayWhatTheyAreRelativeTo() {
    assertThat(title(new Indicator.AtMedian(SHARE_BELOW, 0.55), "area"))
        .isEqualTo("Share with income below 55% of the median by area");
    assertThat(title(new Indicator.AtColumn(SHARE_ABOVE, "line"), "area"))
        .isEqualTo("Share with income above each unit's line by area");
    assertThat(title(new Indicator.AtValue(POVERTY_SEVERITY, 600), "area"))
        .isEqualTo("Poverty severity of income at 600 by area");
  }

  @Test
  void crossedColumnsAreListed() {
    assertThat(title(new Indicator.Ratio("rent"), "area:sex"))
        .isEqualTo("Ratio of income to rent by area and sex");
    assertThat(title(new Indicator.QuintileShareRatio(), "area:sex:age"))
        .isEqualTo("Quintile share ratio of income by area, sex and age");
  }

  @Test
  void aLabelComesFirstAndTheUnitGoesWithWhatHasIt() {
    Wording wording = wording(AMOUNT, EUROS);
    assertThat(wording.title(change(Indicator.Sum.MEAN)))
        .isEqualTo("Household income, mean: change from 2020 to 2021 (EUR)");
    assertThat(wording.title(level(new Indicator.AtValue(SHARE_BELOW, 12000.5), "area")))
        .isEqualTo("Household income, share below 12,000.5 EUR, by area");
  }

  @Test
  void aShareOfAnswersNamesTheAnswerThatCounts() {
    assertThat(wording(YES_OR_NO, Caption.NONE).title(level(Indicator.Sum.MEAN, "")))
        .isEqualTo("Share with income = no");
  }

  @Test
  void eachStatisticHasItsOwnUnit() {
    assertThat(
            Stream.of(
                    Indicator.Sum.MEAN,
                    Indicator.Sum.TOTAL,
                    Indicator.Quantile.MEDIAN,
                    new Indicator.AtValue(SHARE_ABOVE, 1),
                    new Indicator.AtMedian(POVERTY_GAP, 0.6),
                    new Indicator.AtValue(POVERTY_SEVERITY, 1),
                    new Indicator.Gini(),
                    new Indicator.QuintileShareRatio(),
                    new Indicator.Ratio("rent"))
                .map(indicator -> quarter(AMOUNT, "EUR", level(indicator, ""))))
        .containsExactly(
            "0.25 EUR", "0.25 EUR", "0.25 EUR", "25%", "25%", "0.25", "0.25", "0.25", "0.25");
    assertThat(quarter(AMOUNT, "EUR", change(new Indicator.AtValue(SHARE_BELOW, 1))))
        .isEqualTo("25 percentage points");
  }

  @Test
  void onlyValuesThatTheModelKeepsUnderOneAreMultipliedByAHundred() {
    ResponseScale logit = scale(new Transformation.Logit(), 1, null);
    Target mean = level(Indicator.Sum.MEAN, "");
    Target total = level(Indicator.Sum.TOTAL, "");
    assertThat(quarter(YES_OR_NO, "adults", mean)).isEqualTo("25%");
    assertThat(quarter(YES_OR_NO, "adults", total)).isEqualTo("0.25 adults");
    assertThat(quarter(logit, "", mean)).isEqualTo("25%");
    assertThat(quarter(logit, "%", total)).isEqualTo("0.25");
    assertThat(quarter(logit, "index", mean)).isEqualTo("0.25 index");
    assertThat(quarter(scale(IDENTITY, 1, null), "", mean)).isEqualTo("0.25");
    assertThat(quarter(scale(IDENTITY, 1, null), "%", mean)).isEqualTo("25%");
    assertThat(quarter(AMOUNT, "%", mean)).isEqualTo("0.25%");
    assertThat(quarter(AMOUNT, "%", change(Indicator.Sum.MEAN)))
        .isEqualTo("0.25 percentage points");
  }

  @Test
  void proportionsThatWouldPassForPercentagesAreNoticed() {
    Caption percent = new Caption("", "%");
    double[] proportions = {0.07, Double.NaN, 1};
    assertThat(DisplayUnit.ofValues(AMOUNT, percent).mayUnderstate(proportions)).isTrue();
    assertThat(DisplayUnit.ofValues(AMOUNT, percent).mayUnderstate(new double[] {0.7, 7}))
        .isFalse();
    assertThat(DisplayUnit.ofValues(AMOUNT, EUROS).mayUnderstate(proportions)).isFalse();
    assertThat(DisplayUnit.ofValues(YES_OR_NO, percent).mayUnderstate(proportions)).isFalse();
  }
}
