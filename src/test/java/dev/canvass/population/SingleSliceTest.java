package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A population in memory is filled in as one slice. */
final class SingleSliceTest {
  private final Simulation simulation =
      new Simulation(
          design -> {
            design.responses = 1;
            design.occasions = 1;
            design.units = 8;
          });

  /** One thread takes these draws in two rounds, and three threads take them in one. */
  @Test
  @Timeout(60)
  void allThreadsShareTheDrawsAndChangeNoDigit() {
    assertThat(draws(3)).isNotEmpty().containsExactly(draws(1));
  }

  @Test
  void itsTalliesAreNotWrittenToDisk() {
    double[] tally = {1};
    try (Shards<double[]> shards =
        new LocalPool(2)
            .inMemory()
            .tasks(1)
            .shuffle(2, (shard, none, output) -> output.accept(tally, 1), share -> {})) {
      List<Boolean> hasTheVeryArray =
          shards.map(
              (shard, items) -> items.iterator().hasNext() && items.iterator().next() == tally,
              share -> {});
      assertThat(hasTheVeryArray).containsExactly(false, true);
    }
  }

  /** The first threads wait in a custom statistic until so many have come to it. */
  private double[] draws(int threads) {
    Phaser meeting = new Phaser(threads);
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    Statistic waiting =
        Statistic.custom(
            "sd",
            units -> {
              if (meeting.getPhase() == 0 && seen.add(Thread.currentThread())) {
                meeting.arriveAndAwaitAdvance();
              }
              return Moments.sd(units.values("y1"));
            });
    return simulation
        .survey(simulation.sample(simulation.values(1)))
        .estimate(waiting)
        .estimate(Statistic.gini().by("cluster"))
        .chains(1)
        .warmup(20)
        .draws(600)
        .thin(1)
        .threads(threads)
        .fit()
        .estimates()
        .stream()
        .map(Estimate::draws)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
