package dev.canvass.population.fill;

import java.io.Serializable;

/**
 * Consecutive draws that workers fill in together.
 *
 * @param perShard how many of them one task completes
 */
record Round(int first, int count, int perShard) implements Serializable {
  int end() {
    return first + count;
  }

  int shards() {
    return (count + perShard - 1) / perShard;
  }

  int shardOf(int draw) {
    return (draw - first) / perShard;
  }

  Round shard(int shard) {
    return new Round(
        first + shard * perShard, Math.min(perShard, count - shard * perShard), perShard);
  }

  /** Returns one of {@code parts} nearly equal parts of the round. A part may have no draw. */
  Round part(int index, int parts) {
    int from = (int) ((long) count * index / parts);
    int to = (int) ((long) count * (index + 1) / parts);
    return new Round(first + from, to - from, perShard);
  }
}
