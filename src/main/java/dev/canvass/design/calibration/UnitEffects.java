package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/**
 * The effects of a term whose levels are a panel's units. A sampled unit's effect takes up part of
 * whatever sets it apart from the model, and no unsampled unit shares it. So a calibration treats
 * these effects as residuals, and averages over them.
 *
 * @param term absent if the model has no such term
 */
record UnitEffects(OptionalInt term) {
  static UnitEffects of(Sample sample) {
    Layout layout = sample.layout();
    return new UnitEffects(
        sample.unitTerm().stream()
            .filter(term -> layout.terms().get(term).columns().equals(List.of(Layout.INTERCEPT)))
            .filter(term -> sample.terms().get(term).structure().isIndependent())
            .findFirst());
  }

  /** The sampled levels' effects in one equation, with the units' as 0. */
  double[][][] others(Posterior posterior, int draw, int equation) {
    double[][][] effects = posterior.effects(posterior.at(draw), equation);
    term.ifPresent(own -> Arrays.fill(effects[own][equation], 0));
    return effects;
  }

  double variance(SampleAtDraw at, int outcome) {
    return covariance(at, outcome, outcome);
  }

  /** That of one unit's effects on two outcomes. */
  double covariance(SampleAtDraw at, int first, int second) {
    if (term.isEmpty()) {
      return 0;
    }
    Posterior posterior = at.posterior();
    Layout layout = posterior.sample().layout();
    int a = layout.equationOf(first);
    int b = layout.equationOf(second);
    return posterior.get(
        at.draw(), posterior.places().delta(term.getAsInt(), Math.max(a, b), Math.min(a, b)));
  }

  /**
   * The weighted mean effect of an outcome's respondents, less that of all sampled units. It does
   * for a family what {@link Nonresponse} does for a normal response.
   */
  double excess(SampleAtDraw at, int outcome) {
    if (term.isEmpty()) {
      return 0;
    }
    int[] firstRows =
        Arrays.stream(at.posterior().sample().units()).mapToInt(rows -> rows[0]).toArray();
    return mean(at, outcome, at.rows()[outcome]) - mean(at, outcome, firstRows);
  }

  private double mean(SampleAtDraw at, int outcome, int[] rows) {
    Posterior posterior = at.posterior();
    int equation = posterior.sample().layout().equationOf(outcome);
    int[] level = posterior.sample().terms().get(term.orElseThrow()).level();
    double sum = 0;
    double total = 0;
    for (int row : rows) {
      int place = posterior.places().effect(term.orElseThrow(), level[row], equation);
      sum += at.weights()[row] * posterior.get(at.draw(), place);
      total += at.weights()[row];
    }
    return sum / total;
  }
}
