package dev.canvass.survey;

import java.util.Arrays;

/**
 * The clusters as the sampler sees them: real ones, or fewer stand-ins from {@link ClusterPooling}.
 *
 * @param informative how many rows have data. The rest come in runs, one row for each effect, and
 *     each run stands for many clusters whose sums are zero.
 * @param emptyClusters how many clusters each run stands for
 * @param sums for each pattern
 */
record ClusterRows(int count, int informative, int[] emptyClusters, ClusterSums[] sums) {
  /** One row for each real cluster, in order. */
  static ClusterRows of(Pattern[] patterns, int clusters) {
    ClusterSums[] sums = Arrays.stream(patterns).map(ClusterSums::of).toArray(ClusterSums[]::new);
    return new ClusterRows(clusters, clusters, new int[0], sums);
  }

  /** A copy for one chain, which shares all that cannot change. */
  ClusterRows copy(Pattern[] patterns) {
    ClusterSums[] own = new ClusterSums[sums.length];
    Arrays.setAll(own, g -> patterns[g].changes ? sums[g].copy() : sums[g]);
    return new ClusterRows(count, informative, emptyClusters, own);
  }
}
