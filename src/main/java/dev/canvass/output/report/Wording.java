package dev.canvass.output.report;

import dev.canvass.data.table.Numbers;
import dev.canvass.fit.Results;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.spec.Caption;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The names and units of population quantities, for readers who have not seen the model file.
 *
 * @param captions by the column that they name
 */
record Wording(List<ResponseScale> scales, Map<String, Caption> captions) {
  static Wording of(Results results) {
    return new Wording(
        results.posterior().sample().scales(), results.job().specification().report().captions());
  }

  /** A column's label, or else its own name. */
  String name(String column) {
    return isLabelled(column) ? caption(column).label().strip() : column;
  }

  /** That of a response's own values. */
  DisplayUnit unit(ResponseScale scale) {
    return DisplayUnit.ofValues(scale, caption(scale.name()));
  }

  DisplayUnit unit(Target target) {
    if (target.indicator() instanceof Indicator.Custom) {
      return DisplayUnit.NONE;
    }
    DisplayUnit unit =
        DisplayUnit.of(target.indicator(), scale(target), caption(target.response()));
    return target.isChange() ? unit.ofDifferences() : unit;
  }

  /**
   * Such as "Share with income below 10,900" or "Household income, share below 10,900 EUR". A label
   * comes first, since inside a phrase its capital could be neither kept nor safely lowered.
   */
  String quantity(Target target) {
    if (target.indicator() instanceof Indicator.Custom) {
      return target.statistic();
    }
    String name = target.response();
    if (isLabelled(name)) {
      return isAreasRate(target) ? name(name) : name(name) + ", " + statistic(target, "");
    }
    FamilyOptions familyOptions = scale(target).familyOptions();
    String phrase =
        statistic(
            target,
            familyOptions == null || familyOptions.success() == null
                ? name
                : name + " = " + familyOptions.success());
    return phrase.substring(0, 1).toUpperCase(Locale.ROOT) + phrase.substring(1);
  }

  /** Such as "Mean of income by district, sex and age". */
  String byDomain(Target target) {
    return quantity(target) + (isLabelled(target.response()) ? ", by " : " by ") + grouping(target);
  }

  /** With its domains, its occasion and any unit that its numbers do not show. */
  String title(Target target) {
    return unit(target)
        .after((target.by().isEmpty() ? quantity(target) : byDomain(target)) + when(target));
  }

  /** Such as "district, sex and age". */
  String grouping(Target target) {
    return grouping(List.of(target.by().split(":", -1)));
  }

  String grouping(List<String> columns) {
    return series(columns.stream().map(this::name).toList());
  }

  /** Such as "a, b and c". */
  static String series(List<String> items) {
    int last = items.size() - 1;
    return (last > 0 ? String.join(", ", items.subList(0, last)) + " and " : "") + items.get(last);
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

  /** In lower case. An empty name is left out. */
  private String statistic(Target target, String name) {
    Indicator indicator = target.indicator();
    String of = name.isEmpty() ? "" : " of " + name;
    String with = name.isEmpty() ? "" : " with " + name;
    if (indicator instanceof Indicator.Sum sum) {
      return scale(target).isYesOrNo()
          ? (sum.averages() ? "share" : "number") + with
          : sum.name() + of;
    }
    if (indicator instanceof Indicator.AtThreshold at) {
      String threshold = threshold(target, at);
      return switch (at.measure()) {
        case SHARE_BELOW -> "share" + with + " below " + threshold;
        case SHARE_ABOVE -> "share" + with + " above " + threshold;
        case POVERTY_GAP -> "poverty gap" + of + " at " + threshold;
        case POVERTY_SEVERITY -> "poverty severity" + of + " at " + threshold;
      };
    }
    if (indicator instanceof Indicator.Ratio) {
      return "ratio" + of + " to " + name(indicator.relativeTo());
    }
    if (indicator instanceof Indicator.Quantile quantile) {
      return quantile.setting() == 0.5
          ? "median" + of
          : Numbers.format(quantile.setting()) + " quantile" + of;
    }
    return (indicator instanceof Indicator.Gini ? "Gini coefficient" : "quintile share ratio") + of;
  }

  private String threshold(Target target, Indicator.AtThreshold at) {
    if (at instanceof Indicator.AtMedian) {
      return Numbers.percent(at.setting()) + " of the median";
    }
    if (at instanceof Indicator.AtColumn) {
      return "each unit's " + at.relativeTo();
    }
    return Rounding.inFull(at.setting()).in(unit(scale(target))).inWords(at.setting());
  }

  /** The mean of areas' rates, weighted by their sizes, is the rate itself. */
  private boolean isAreasRate(Target target) {
    return target.indicator().equals(Indicator.Sum.MEAN)
        && scale(target).error() != null
        && !unit(target).symbol().isEmpty();
  }

  private boolean isLabelled(String response) {
    return !caption(response).label().isBlank();
  }

  private Caption caption(String response) {
    return captions.getOrDefault(response, Caption.NONE);
  }

  private ResponseScale scale(Target target) {
    return scales.stream()
        .filter(scale -> scale.name().equals(target.response()))
        .findFirst()
        .orElseThrow();
  }
}
