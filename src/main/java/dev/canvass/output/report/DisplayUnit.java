package dev.canvass.output.report;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.Caption;
import java.util.Arrays;
import java.util.List;

/**
 * What a number is shown in. It has a symbol or a name, or neither.
 *
 * @param symbol follows every number: that of a percentage, or of percentage points
 * @param name the user's, which headings and sentences give
 * @param hundredths whether the values are proportions, and so shown times 100
 */
record DisplayUnit(String symbol, String name, boolean hundredths) {
  private static final String PERCENT_SIGN = "%";
  private static final String POINTS_SIGN = "\u00A0pp";

  static final DisplayUnit NONE = new DisplayUnit("", "", false);
  static final DisplayUnit PERCENT = new DisplayUnit(PERCENT_SIGN, "", true);

  /** That of a statistic's levels. */
  static DisplayUnit of(Indicator indicator, ResponseScale scale, Caption caption) {
    if (indicator instanceof Indicator.AtThreshold at) {
      // The gap is a share of the threshold. Its square is a share of nothing.
      return at.measure() == ThresholdMeasure.POVERTY_SEVERITY ? NONE : PERCENT;
    }
    DisplayUnit values = ofValues(scale, caption);
    if (indicator.equals(Indicator.Sum.MEAN)) {
      return scale.isYesOrNo() ? PERCENT : values;
    }
    if (indicator.equals(Indicator.Sum.TOTAL)) {
      return values.symbol.isEmpty() ? values : NONE;
    }
    return indicator instanceof Indicator.Quantile ? values : NONE;
  }

  /**
   * That of a response's own values. They are taken for proportions only where the model keeps them
   * between 0 and 1, since a share that is wrong by a factor of 100 may still look right.
   */
  static DisplayUnit ofValues(ResponseScale scale, Caption caption) {
    String given = caption.unit().strip();
    boolean logit = scale.transformation() instanceof Transformation.Logit;
    if (given.equals(PERCENT_SIGN)) {
      boolean proportion = logit || (scale.least() == 0 && scale.greatest() == 1);
      return new DisplayUnit(PERCENT_SIGN, "", proportion);
    }
    return logit && given.isEmpty() ? PERCENT : new DisplayUnit("", given, false);
  }

  /** Whether it would show as percentages, unchanged, values that look like proportions. */
  boolean mayUnderstate(double[] values) {
    return !symbol.isEmpty() && !hundredths && Arrays.stream(values).noneMatch(y -> y < 0 || y > 1);
  }

  /** That of a change or an sd. */
  DisplayUnit ofDifferences() {
    return symbol.isEmpty() ? this : new DisplayUnit(POINTS_SIGN, "", hundredths);
  }

  boolean isPoints() {
    return symbol.equals(POINTS_SIGN);
  }

  /** As a sentence spells it after a number, where the symbol will not do; else empty. */
  String words() {
    return isPoints() ? "percentage points" : name;
  }

  /** Such as "Estimate (EUR)". */
  String after(String heading) {
    return words().isEmpty() ? heading : heading + " (" + words() + ")";
  }

  /** For an axis: the factor of its values, and their symbol. */
  List<Object> ticks() {
    return List.of(hundredths ? 100 : 1, symbol);
  }
}
