package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * One pattern's Z'Z, Z'X and Z'Y in each level of one term that has the pattern. The last index of
 * each array runs over those levels, so that one loop serves them all.
 *
 * @param levels each such level's place in {@link TermSums}, ascending
 * @param entry each unit's place in {@code levels}; empty if its level may have been pooled
 */
public record LevelSums(
    int[] levels, int[] entry, double[][][] zz, double[][][] zx, double[][][] zy) {
  static LevelSums of(PatternUnits units, int term) {
    int[] levels = Arrays.stream(units.level[term]).distinct().sorted().toArray();
    int[] entry =
        Arrays.stream(units.level[term]).map(k -> Arrays.binarySearch(levels, k)).toArray();
    LevelSums sums = empty(units, term, levels, entry);
    accumulate(units.z[term], units.z[term], entry, sums.zz);
    accumulate(units.z[term], units.x, entry, sums.zx);
    accumulate(units.z[term], units.y, entry, sums.zy);
    return sums;
  }

  static LevelSums empty(PatternUnits units, int term, int[] levels, int[] entry) {
    int columns = units.z[term].length;
    return new LevelSums(
        levels,
        entry,
        new double[columns][columns][levels.length],
        new double[columns][units.x.length][levels.length],
        new double[columns][units.items][levels.length]);
  }

  /** Adds a multiple of one of these sums to an array over all the term's levels. */
  public void addTo(double[] target, double weight, double[] sum) {
    if (levels.length == target.length) {
      Vectors.addScaled(target, weight, sum, sum.length);
    } else {
      Vectors.scatterScaled(target, levels, weight, sum);
    }
  }

  /** These levels' part of {@code [effect][level]}: all of it, or a copy in the workspace. */
  public double[][] select(double[][] effects, double[][] workspace) {
    if (levels.length == effects[0].length) {
      return effects;
    }
    for (int i = 0; i < effects.length; i++) {
      Vectors.gather(workspace[i], effects[i], levels);
    }
    return workspace;
  }

  /** A copy whose sums over the responses can change, and under weights all of them. */
  LevelSums copy(boolean weighted) {
    return new LevelSums(
        levels, entry, weighted ? copy(zz) : zz, weighted ? copy(zx) : zx, copy(zy));
  }

  static double[][][] copy(double[][][] sums) {
    return Arrays.stream(sums).map(Vectors::copy).toArray(double[][][]::new);
  }

  /** Sets {@code sums[a][c][e]} to the sum of left[a] right[c] over the units of entry e. */
  static void accumulate(double[][] left, double[][] right, int[] entry, double[][][] sums) {
    for (int a = 0; a < left.length; a++) {
      Vectors.sumProductsByClass(sums[a], entry, left[a], right);
    }
  }
}
