package dev.canvass.population.fill;

import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.population.Population;
import dev.canvass.population.frame.ClusterBootstrap;
import dev.canvass.population.frame.Members;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One slice in memory, laid out in partitions as they are asked for. The partitions follow from the
 * model and the population alone. Several threads may share them.
 */
final class PopulationSlice {
  /**
   * A partition of this many members outweighs its set-up, and still stays in the processor's
   * cache.
   */
  private static final int PARTITION_SIZE = 16_384;

  final Population population;
  final int index;

  /** {@code [breakdown][domain]}: the place of each of its domains among the whole population's. */
  final int[][] domains;

  /** Its listed members in each {@code [breakdown][cell]}. */
  final double[][] sizes;

  /** Later tasks reuse a partition, unless the heap has needed its room. */
  private final Map<Integer, SoftReference<Partition>> built = new HashMap<>();

  private final Map<Integer, Partition> templates = new TreeMap<>();

  PopulationSlice(Population population, int index, int[][] domains) {
    this.population = population;
    this.index = index;
    this.domains = domains;
    this.sizes = population.listedSizes();
  }

  static PopulationSlice whole(Population population) {
    return new PopulationSlice(
        population,
        0,
        population.frame.breakdowns().stream()
            .map(breakdown -> IntStream.range(0, breakdown.domains().size()).toArray())
            .toArray(int[][]::new));
  }

  int partitions() {
    return (population.listing.members().size() + PARTITION_SIZE - 1) / PARTITION_SIZE;
  }

  synchronized Partition partition(int number, DrawLayout places) {
    SoftReference<Partition> kept = built.get(number);
    Partition partition = kept == null ? null : kept.get();
    if (partition == null) {
      int end = Math.min(population.listing.members().size(), (number + 1) * PARTITION_SIZE);
      partition =
          PartitionBuilder.build(
              population, population.listing, places, number * PARTITION_SIZE, end);
      built.put(number, new SoftReference<>(partition));
    }
    return partition;
  }

  /**
   * For each listed cluster, its units as if unsampled, of which the unlisted clusters are copies.
   */
  synchronized Map<Integer, Partition> templates(ClusterBootstrap bootstrap, DrawLayout places) {
    if (templates.isEmpty()) {
      Members members = bootstrap.templates.members();
      IntUnaryOperator cluster = member -> population.frame.group()[members.anyFrameRow(member)];
      for (int from = 0, to = 1; to <= members.size(); to++) {
        if (to == members.size() || cluster.applyAsInt(to) != cluster.applyAsInt(from)) {
          templates.put(
              cluster.applyAsInt(from),
              PartitionBuilder.build(population, bootstrap.templates, places, from, to));
          from = to;
        }
      }
    }
    return templates;
  }
}
