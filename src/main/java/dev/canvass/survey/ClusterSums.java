package dev.canvass.survey;

import java.util.Arrays;

/**
 * One pattern's Z'Z, Z'X and Z'Y in each cluster that has the pattern. The last index of each array
 * runs over those clusters, so that one loop serves them all.
 *
 * @param rows each such cluster's place in {@link ClusterRows}, ascending
 * @param entry each unit's place in {@code rows}; empty if its cluster may have been pooled
 */
record ClusterSums(int[] rows, int[] entry, double[][][] zz, double[][][] zx, double[][][] zy) {
  static ClusterSums of(Pattern pattern) {
    int[] rows = Arrays.stream(pattern.cluster).distinct().sorted().toArray();
    int[] entry = Arrays.stream(pattern.cluster).map(k -> Arrays.binarySearch(rows, k)).toArray();
    ClusterSums sums = empty(pattern, rows, entry);
    sums.accumulate(pattern, pattern.z, sums.zz);
    sums.accumulate(pattern, pattern.x, sums.zx);
    sums.accumulate(pattern, pattern.y, sums.zy);
    return sums;
  }

  static ClusterSums empty(Pattern pattern, int[] rows, int[] entry) {
    int terms = pattern.z.length;
    return new ClusterSums(
        rows,
        entry,
        new double[terms][terms][rows.length],
        new double[terms][pattern.x.length][rows.length],
        new double[terms][pattern.items][rows.length]);
  }

  /** A copy whose sums over the responses can change. */
  ClusterSums copy() {
    return new ClusterSums(
        rows, entry, zz, zx, Arrays.stream(zy).map(UnitSums::deepCopy).toArray(double[][][]::new));
  }

  void setResponses(Pattern pattern, double[][] y) {
    accumulate(pattern, y, zy);
  }

  private void accumulate(Pattern pattern, double[][] columns, double[][][] sums) {
    for (int a = 0; a < sums.length; a++) {
      double[] z = pattern.z[a];
      for (int c = 0; c < columns.length; c++) {
        double[] sum = sums[a][c];
        double[] column = columns[c];
        Arrays.fill(sum, 0);
        for (int unit = 0; unit < pattern.units; unit++) {
          sum[entry[unit]] += z[unit] * column[unit];
        }
      }
    }
  }
}
