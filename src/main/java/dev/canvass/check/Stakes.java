package dev.canvass.check;

import dev.canvass.check.finding.Check;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Findings;
import dev.canvass.check.finding.Subject;
import dev.canvass.model.Layout;
import dev.canvass.population.Population;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which departures of one response put a published figure of a calibrated fit in doubt.
 *
 * <p>Every real population departs from the model's form. That does not harm the whole population's
 * figures, which follow the weighted sample. A domain's own effect takes up what an omitted term
 * adds to its mean, and the {@link AgreementChecks} test its statistics directly. So where those
 * pass, a departure of form is only a note, unless it is gross: small domains could hide that.
 */
final class Stakes {
  /** A departure of this size can move the estimate of ten units by its standard error. */
  private static final double GROSS = 0.1;

  private final String name;
  private final List<String> occasions;

  /** Whether the calibration or an agreement check answers for each published figure. */
  private final boolean vouchedFor;

  private final boolean hasDomains;
  private final boolean onlySums;
  private final boolean hasManyOutliers;

  /** Whether the sample, with any weights, stands for the population without the model's help. */
  private final boolean representative;

  private Stakes(Assessment.Fit fit, int response, List<Agreement> agreements, Findings strict) {
    Layout layout = fit.table().sample().layout();
    Population population = fit.population().orElseThrow();
    this.name = layout.responses().get(response);
    this.occasions = layout.occasions();
    List<Quantities.Series> published =
        population.quantities.published().stream()
            .filter(
                series ->
                    series.response() == response
                        || series.response() == Quantities.ALL_RESPONSES
                        || (series.indicator() instanceof Indicator.Ratio ratio
                            && ratio.relativeTo().equals(name)))
            .toList();
    List<Agreement> own = agreements.stream().filter(each -> each.response().equals(name)).toList();
    this.hasDomains = published.stream().anyMatch(series -> series.breakdown() > 0);
    this.onlySums = published.stream().allMatch(each -> each.indicator() instanceof Indicator.Sum);
    this.vouchedFor =
        own.stream().noneMatch(each -> strict.fails(each.subject()))
            && published.stream()
                .allMatch(
                    series ->
                        series.breakdown() == 0
                            ? series.response() != Quantities.ALL_RESPONSES
                            : isAmong(
                                own,
                                series.indicator(),
                                population.frame.breakdowns().get(series.breakdown()).columns()));
    this.hasManyOutliers =
        strict.checks().stream()
            .anyMatch(
                check ->
                    check.subject().equals(Outliers.ofCount(name))
                        && check.grade() != Check.Grade.PASSED);
    this.representative =
        fit.weights().length > 0
            || strict.checks().stream()
                .filter(check -> check.subject().kind() == CheckKind.COVARIATE)
                .allMatch(check -> check.grade() == Check.Grade.PASSED);
  }

  /**
   * The evidence, with each departure that harms no published figure marked as trivial.
   *
   * @param strict the verdict on the evidence as it is given
   */
  static List<Evidence> excuse(
      Assessment.Fit fit, List<Evidence> evidence, List<Agreement> agreements, Findings strict) {
    List<Stakes> all =
        IntStream.range(0, fit.table().sample().y().length)
            .mapToObj(response -> new Stakes(fit, response, agreements, strict))
            .toList();
    return evidence.stream()
        .map(each -> all.stream().anyMatch(own -> own.excuses(each)) ? each.asTrivial() : each)
        .toList();
  }

  private static boolean isAmong(List<Agreement> made, Indicator indicator, List<String> columns) {
    return made.stream()
        .anyMatch(
            each ->
                each.statistic().equals(indicator.label())
                    && each.by().equals(String.join(":", columns)));
  }

  private boolean excuses(Evidence evidence) {
    Subject subject = evidence.subject();
    if (!vouchedFor || !isOwn(subject)) {
      return false;
    }
    boolean modest = evidence.size() < GROSS || !hasDomains;
    boolean symptom = evidence.bearing() == Evidence.Bearing.SYMPTOM;
    return switch (subject.kind()) {
      case SLOPE, SPREAD_BY_COVARIATE, SPREAD_BY_LEVEL, TRANSFORMATION, RESIDUAL_SHAPE -> modest;
      // Where the model corrects for who was sampled, its mean must have the right form.
      case CURVE, FIXED_TERM -> modest && representative;
      // A wrong offset and overdispersion are causes, and still fail.
      case CALIBRATION -> symptom && modest && representative;
      case DISPERSION -> symptom && modest;
      // A far value may be mistyped, unless it is the end of a long tail.
      case OUTLIERS -> symptom && modest && hasManyOutliers;
      // A mean's interval needs only the right variance, which the check of dispersion tests.
      case ZEROS -> onlySums;
      // Agreement over all domains says little of a few far ones, and nothing of unsampled ones.
      case EFFECT_SHAPE -> !hasDomains;
      case PREDICTIVE -> !subject.by().isEmpty() || PredictiveChecks.isMoment(subject.statistic());
      case COVARIATE, DOMAIN_EFFECT, SPATIAL, DESIGN, ROUNDING, TIES, AGREEMENT -> false;
    };
  }

  private boolean isOwn(Subject subject) {
    return subject.response().equals(name)
        || occasions.stream().anyMatch(each -> subject.response().equals(name + ":" + each));
  }
}
