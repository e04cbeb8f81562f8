package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.sample.Sample;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.lang.management.ManagementFactory;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class SweepCostTest {
  @ParameterizedTest
  @EnumSource
  void aSweepAllocatesNothing(JointDistributionTest.Shape shape) {
    RandomGenerator random = Simulation.random(1);
    SurveyModel model =
        new World(
                shape.structure,
                ProperPrior.HUANG_WAND,
                Truth.typical(shape.structure, random),
                random)
            .model(true);
    Scheme<ChainState> scheme = model.expandedScheme();
    ChainState state = model.start(random);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int sweeps = 2000;
    long allocated = 0;
    // The first round loads classes.
    for (int round = 0; round < 2; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int sweep = 0; sweep < sweeps; sweep++) {
        scheme.apply(state, random);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated)
        .as("bytes in %d sweeps; one object is at least 16", sweeps)
        .isLessThan(sweeps);
  }

  @Test
  void aSweepSeesNoMoreRowsForTenTimesTheClusters() {
    assertThat(rows(3000)).isEqualTo(rows(300)).isLessThan(100);
  }

  private static int rows(int clusters) {
    RandomGenerator random = Simulation.random(1);
    Sample structure = JointDistributionTest.structure(design -> {}, clusters, false);
    return new World(structure, ProperPrior.HUANG_WAND, Truth.typical(structure, random), random)
        .model(true)
        .sweepProducts
        .term(0)
        .count();
  }
}
