package dev.canvass.design;

import dev.canvass.population.statistic.Indicator;
import dev.canvass.support.Stochastic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** It finds gross faults only. The study direct-errors measures the ratios to a few percent. */
final class RepeatedSamplesTest {
  @Test
  @Tag("thorough")
  void estimatedVariancesAreThoseOverSamples() {
    RepeatedSamples samples = RepeatedSamples.of(new SkewedPopulation(), 20, 300);
    for (Indicator indicator : SkewedPopulation.INDICATORS) {
      for (String name : SkewedPopulation.names(indicator)) {
        RepeatedSamples.Ratio ratio = samples.varianceRatio(name);
        // The error is proportional to the ratio, so a large ratio would excuse itself.
        Stochastic.assertNear(name, Math.log(ratio.value()), 0, ratio.error() / ratio.value());
      }
    }
  }
}
