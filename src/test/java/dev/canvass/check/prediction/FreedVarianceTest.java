package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.fit.Results;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import org.junit.jupiter.api.Test;

/** Deletion with a level's variance integrated out, against fits without the unit. */
final class FreedVarianceTest {
  private static final int CHAINS = 10;

  /**
   * The unit's first response is an outlier, and the fits without it predict that by other code.
   * Priors that ignore the data keep the two alike.
   */
  @Test
  void anOutlierHasTheProbabilityThatARefitGivesIt() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.occasions = 1;
              design.spread = "~ x + (1 | cluster)";
            });
    Columns plain = simulation.sample(simulation.values(1));
    double value = plain.number("y1", 0) + 4;
    Columns sample = plain.withCell("y1", 0, value);
    double[] deleted = new double[CHAINS];
    double[] refitted = new double[CHAINS];

    for (int seed = 0; seed < CHAINS; seed++) {
      Posterior full = fit(simulation, sample, seed).posterior();
      DeletedUnit unit =
          FreedVariance.delete(
              full, Reweighting.unitsOf(full.sample()).get(0), Simulation.random(seed));
      deleted[seed] = 1 - unit.pit()[0];

      Results without = fit(simulation, sample.where(row -> row > 0), CHAINS + seed);
      Predictive predictive =
          new NewUnits(
                  without.posterior(), null, without.job().sample(), sample.table(), warning -> {})
              .predict(0, 0);
      refitted[seed] = 1 - ((ContinuousPredictive) predictive).cdf(value);
    }

    double error = Math.sqrt((Moments.variance(deleted) + Moments.variance(refitted)) / CHAINS);
    Stochastic.assertNear("tail", Moments.mean(deleted), Moments.mean(refitted), error);
    assertThat(error).isLessThan(0.1 * Moments.mean(refitted));
  }

  private static Results fit(Simulation simulation, Columns sample, long seed) {
    return Fits.run(
        Fits.settings(simulation, sample)
            .with(DataFiles::population, null)
            .with(ModelSettings::clusterPrior, CovariancePrior.wishart(3, 1))
            .with(ModelSettings::unitPrior, CovariancePrior.wishart(3, 1))
            .with(SamplerSettings::chains, 1)
            .with(SamplerSettings::warmup, 50)
            .with(SamplerSettings::draws, 600)
            .with(SamplerSettings::thin, 1)
            .with(SamplerSettings::seed, seed));
  }
}
