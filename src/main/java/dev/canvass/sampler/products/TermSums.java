package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Variates;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A term's levels as the sampler sees them: real ones, or fewer pooled ones from {@link
 * LevelPooling}.
 *
 * @param informative how many have data. The rest come in groups, with a pooled level for each
 *     effect, and each group stands for many levels whose sums are zero.
 * @param emptyLevels how many levels each group stands for
 * @param sums for each pattern
 */
public record TermSums(int count, int informative, int[] emptyLevels, LevelSums[] sums) {
  /** The real levels, in order. */
  static TermSums of(PatternUnits[] patterns, int term, int levels) {
    LevelSums[] sums =
        Arrays.stream(patterns).map(units -> LevelSums.of(units, term)).toArray(LevelSums[]::new);
    return new TermSums(levels, levels, new int[0], sums);
  }

  /** A copy for one chain, which shares all that cannot change. */
  TermSums copy(PatternUnits[] patterns, RowWeights weights) {
    LevelSums[] own = new LevelSums[sums.length];
    Arrays.setAll(own, g -> patterns[g].changes ? sums[g].copy(weights.weighs(g)) : sums[g]);
    return new TermSums(count, informative, emptyLevels, own);
  }

  /**
   * Adds standard normal noise to {@code [effect][level]}, which is zero where levels are empty.
   */
  public void addNoise(double[][] effects, RandomGenerator random) {
    for (double[] effect : effects) {
      for (int k = 0; k < informative; k++) {
        effect[k] += random.nextGaussian();
      }
    }
    // Bartlett: d pooled levels have the cross-product of any number of standard normal vectors.
    int pooledLevel = informative;
    for (int levels : emptyLevels) {
      for (int j = 0; j < effects.length; j++, pooledLevel++) {
        effects[j][pooledLevel] = Math.sqrt(Variates.chiSquare(levels - j, random));
        for (int i = j + 1; i < effects.length; i++) {
          effects[i][pooledLevel] = random.nextGaussian();
        }
      }
    }
  }
}
