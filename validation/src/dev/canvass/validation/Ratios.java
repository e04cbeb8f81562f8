package dev.canvass.validation;

import dev.canvass.numerics.diagnostics.Moments;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A figure over several data sets or runs, which prints as its median and range. */
record Ratios(double[] sorted) {
  static <T> Ratios of(List<T> trials, ToDoubleFunction<T> figure) {
    return new Ratios(trials.stream().mapToDouble(figure).sorted().toArray());
  }

  double median() {
    return Moments.quantile(sorted, 0.5);
  }

  /** To three digits, or nothing if it is NaN. */
  static String text(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(3));
    return ("%,." + Math.max(0, rounded.scale()) + "f").formatted(rounded);
  }

  @Override
  public String toString() {
    return Double.isNaN(median())
        ? ""
        : "%s (%s to %s)"
            .formatted(text(median()), text(sorted[0]), text(sorted[sorted.length - 1]));
  }
}
