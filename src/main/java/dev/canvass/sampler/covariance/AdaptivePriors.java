package dev.canvass.sampler.covariance;

import dev.canvass.formula.Formula;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.prior.ConjugatePrior;
import dev.canvass.prior.CovariancePrior;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The priors of an adaptive model's terms. */
public final class AdaptivePriors {
  /** A slope on the fixed terms' sum is expected to be far smaller than the response's sd. */
  private static final CovariancePrior OF_SLOPE = CovariancePrior.huangWand(2, 0.1);

  /**
   * One answer on each occasion hardly tells a unit's changes from chance, so they are held small.
   */
  private static final double OF_UNIT_CHANGE = 0.2;

  /** Sigma ties a normal response's occasions, so its unit effects only tie it to the others. */
  private static final double OF_UNIT_WITH_RESIDUAL = 0.1;

  private AdaptivePriors() {}

  /**
   * Those of the written terms, and then of the added ones. Where each occasion has its own
   * effects, any that the user has not chosen is put on a {@link LevelAndChanges level and its
   * changes}.
   */
  public static List<CovariancePrior> of(List<CovariancePrior> written, SampleTable table) {
    List<Formula.Bar> bars = table.roles().formula().random();
    Layout layout = table.sample().layout();
    int periods = layout.periods();
    List<CovariancePrior> priors = new ArrayList<>();
    for (int term = 0; term < bars.size(); term++) {
      if (term >= written.size() && table.roles().namesUnits(bars.get(term).grouping())) {
        priors.add(ofUnits(layout));
        continue;
      }
      CovariancePrior prior =
          term < written.size()
              ? written.get(term)
              : bars.get(term).source() == Formula.Bar.Source.ADDED_SLOPE
                  ? OF_SLOPE
                  : CovariancePrior.huangWand();
      boolean lasts =
          table.additions().made()
              && periods > 1
              && (term >= written.size() || prior.equals(CovariancePrior.huangWand()));
      priors.add(
          lasts
              ? new LevelAndChanges((ConjugatePrior) prior, periods, layout.effects(term))
              : prior);
    }
    return List.copyOf(priors);
  }

  private static CovariancePrior ofUnits(Layout layout) {
    return new LevelAndChanges(
        (ConjugatePrior) CovariancePrior.huangWand(),
        layout.periods(),
        IntStream.range(0, layout.equations())
            .mapToObj(
                equation ->
                    (layout.periodOfEquation(equation) == 0 ? 1 : OF_UNIT_CHANGE)
                        * (layout.hasResidual(layout.responseOfEquation(equation))
                            ? OF_UNIT_WITH_RESIDUAL
                            : 1))
            .toList());
  }
}
