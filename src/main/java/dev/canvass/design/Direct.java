package dev.canvass.design;

import dev.canvass.population.Estimates;
import java.util.function.Function;

/**
 * A design-based estimate and its standard error, each NaN where there is none.
 *
 * @param respondents how many it rests on, and for a change the fewer of its levels'. It is
 *     infinite for an area-level sample, whose rows are not respondents.
 * @param response with the row, the value of an area-level sample that it is
 * @param row among the fitted rows, or -1 unless it is one area's
 */
public record Direct(
    double estimate, double standardError, double respondents, int response, int row) {
  public static final Direct NONE = new Direct(Double.NaN, Double.NaN, 0);

  Direct(double estimate, double standardError, double respondents) {
    this(estimate, standardError, respondents, 0, -1);
  }

  /** Whether there is an estimate, and it has too few respondents to be shown. */
  public boolean restsOnFewerThan(int leastRespondents) {
    return respondents > 0 && respondents < leastRespondents;
  }

  /** That of any quantity of these estimates. */
  public static Function<Estimates.TargetSource, Direct> of(
      Estimates estimates, SampleDesign design) {
    return estimates.population.sample.sample().layout().areaLevel()
        ? new GivenEstimates(estimates)::of
        : new DirectEstimator(design, estimates.population)::of;
  }
}
