package dev.canvass.sampler.covariance;

import dev.canvass.formula.Formula;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.prior.ConjugatePrior;
import dev.canvass.prior.CovariancePrior;
import java.util.ArrayList;
import java.util.List;

/** The priors of an adaptive model's terms. */
public final class AdaptivePriors {
  /** A slope on the fixed terms' sum is expected to be far smaller than the response's sd. */
  private static final CovariancePrior OF_SLOPE = CovariancePrior.huangWand(2, 0.1);

  private AdaptivePriors() {}

  /**
   * Those of the written terms, and then of the added ones. Where each occasion has its own
   * effects, any that the user has not chosen is put on a {@link LevelAndChanges level and its
   * changes}.
   */
  public static List<CovariancePrior> of(List<CovariancePrior> written, SampleTable table) {
    List<Formula.Bar> bars = table.roles().formula().random();
    int periods = table.sample().layout().periods();
    List<CovariancePrior> priors = new ArrayList<>();
    for (int term = 0; term < bars.size(); term++) {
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
      priors.add(lasts ? new LevelAndChanges((ConjugatePrior) prior, periods) : prior);
    }
    return List.copyOf(priors);
  }
}
