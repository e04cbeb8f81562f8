package dev.canvass.design;

import java.util.BitSet;

/**
 * The units that one {@link SamplingStage} has on two occasions, through which their estimates
 * covary. If a parent's samples of n1 and n2 of its N units share m, then the covariance of two
 * totals has the unbiased estimate
 *
 * <pre>F (1 - g) / (1 - 1 / n1 - 1 / n2 + m / (n1 n2)) sum over shared units of e1 e2</pre>
 *
 * <p>Here g = n1 n2 / (N m), F is the product of g in the stages before, and e is a unit's total
 * less its parent's mean on that occasion. For one occasion with itself, this is the variance.
 */
final class Overlap {
  /** Each parent's m. */
  final double[] shared;

  /** What multiplies each parent's sum of products. */
  final double[] factor;

  /** How many parents with a factor have one unit on the first occasion. */
  final int loneParents;

  /** The sum of the factors of the parents that have one unit on both occasions. */
  final double factorOfBothLone;

  /** Each parent's F g, which is the F of its units in the next stage. */
  private final double[] passedOn;

  Overlap(SamplingStage first, SamplingStage second) {
    StageUnits units = first.units;
    this.shared = new double[units.parents()];
    this.factor = new double[shared.length];
    this.passedOn = new double[shared.length];
    BitSet both = (BitSet) first.present.clone();
    both.and(second.present);
    both.stream().forEach(unit -> shared[units.parent()[unit]] += units.size()[unit]);
    int lone = 0;
    double bothLone = 0;
    for (int parent = 0; parent < shared.length; parent++) {
      if (shared[parent] == 0) {
        continue;
      }
      double earlier =
          first.before == null || second.before == null
              ? 1
              : first.before.overlap(second.before).passedOn[first.before.units.parent()[parent]];
      double chance = sharedByChance(first, second, parent);
      passedOn[parent] = earlier * chance;
      factor[parent] = earlier * ownFactor(first, second, parent, chance);
      if (factor[parent] != 0 && first.hasOneUnit(parent)) {
        lone++;
        bothLone += second.hasOneUnit(parent) ? factor[parent] : 0;
      }
    }
    this.loneParents = lone;
    this.factorOfBothLone = bothLone;
  }

  /**
   * This is g: the units that independent samples would share, over those that these do. A
   * population that changes is taken to keep as many of its units as the samples allow.
   */
  private double sharedByChance(SamplingStage first, SamplingStage second, int parent) {
    double fractions = first.fraction(parent) * second.fraction(parent);
    if (fractions == 0) {
      return 0;
    }
    double unsampled =
        first.listed[parent] - first.drawn[parent] + second.listed[parent] - second.drawn[parent];
    double kept =
        Math.min(Math.min(first.listed[parent], second.listed[parent]), shared[parent] + unsampled);
    return fractions * kept / shared[parent];
  }

  /** It is held to the two variances' geometric mean, so that no unit adds a negative variance. */
  private double ownFactor(SamplingStage first, SamplingStage second, int parent, double chance) {
    double n1 = first.drawn[parent];
    double n2 = second.drawn[parent];
    double unsampled = Math.sqrt((1 - first.fraction(parent)) * (1 - second.fraction(parent)));
    double centring = Math.sqrt(forCentring(n1) * forCentring(n2));
    double unbiased =
        n1 == 1 || n2 == 1 ? centring : 1 / (1 - 1 / n1 - 1 / n2 + shared[parent] / (n1 * n2));
    return unsampled == 0 ? 0 : Math.min((1 - chance) * unbiased, unsampled * centring);
  }

  private static double forCentring(double drawn) {
    return drawn == 1 ? 1 : drawn / (drawn - 1);
  }
}
