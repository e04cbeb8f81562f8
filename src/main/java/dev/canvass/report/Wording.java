package dev.canvass.report;

import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.table.Numbers;

/** The names of population quantities, for readers who have not seen the model file. */
final class Wording {
  private Wording() {}

  /** Such as "Share of income below 10900". */
  static String quantity(Target target) {
    Indicator indicator = target.indicator();
    String of = " of " + target.response();
    if (indicator instanceof Indicator.Sum sum) {
      return (sum.averages() ? "Mean" : "Total") + of;
    }
    if (indicator instanceof Indicator.ShareBelow share) {
      return "Share with " + target.response() + " below " + Numbers.format(share.setting());
    }
    if (indicator instanceof Indicator.PovertyGap gap) {
      return "Poverty gap" + of + " at " + Numbers.format(gap.setting());
    }
    if (indicator instanceof Indicator.Quantile quantile) {
      return quantile.setting() == 0.5
          ? "Median" + of
          : Numbers.format(quantile.setting()) + " quantile" + of;
    }
    return indicator instanceof Indicator.Gini ? "Gini coefficient" + of : target.statistic();
  }

  /** Such as "1983" or "Change, 1978 to 1983"; empty where the survey has no occasions. */
  static String period(Target target) {
    return (target.isChange() ? "Change, " : "") + target.period();
  }

  /** Such as ", 1983" or ": change from 1978 to 1983", to follow a quantity. */
  static String when(Target target) {
    if (target.isChange()) {
      return ": change from " + target.period();
    }
    return target.occasion().isEmpty() ? "" : ", " + target.occasion();
  }

  static String title(Target target) {
    return quantity(target)
        + (target.by().isEmpty() ? "" : " in " + target.by() + " " + target.domain())
        + when(target);
  }
}
