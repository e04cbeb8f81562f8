package dev.canvass.design;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** The variance of estimates over the samples that the design could have given. */
public sealed interface SamplingVariance
    permits SamplingStages, CalibratedStages, ReplicateWeights {
  /** Its cost depends on the influence's rows, and not on the size of the sample. */
  Deviations deviations(Influence influence);

  /**
   * Draws the sampling errors of all estimates at once, with their covariances. The function gives
   * the error of any estimate with deviations from this design.
   */
  ToDoubleFunction<Deviations> drawErrors(RandomGenerator random);

  /**
   * The degrees of freedom of the variance of a sum of estimates, one from each of some occasions.
   * They are fewer than the design's where a few units make most of that variance.
   */
  double degreesOfFreedom(List<Influence> sum);

  /** Whether these rows were all drawn as one, so that their mean shows nothing of its variance. */
  boolean areOneDraw(int[] rows, int occasion);

  /** Whether the design shows that all the units which these rows stand for are in the sample. */
  boolean areEnumerated(int[] rows, int occasion);

  /** The sampling unit of each row; the row itself where that is not known. */
  int[] samplingUnits();

  /** The rows that were drawn together, as far as the design or its replicates show. */
  default int[] clusters() {
    return samplingUnits();
  }

  /** The stratum of each row; 0 where that is not known. */
  int[] strata();

  /** Whether each trial of a row was drawn on its own in the first stage. */
  boolean drawsTrials();

  /** Whether it allows for the share of the population that was sampled. */
  boolean isCorrected();

  /** Such as "757 sampling units in 3 strata". */
  String describe();

  /** Satterthwaite's degrees of freedom, from the sums of the deviations' two powers. */
  static double satterthwaite(double squares, double fourthPowers, double most) {
    return Math.max(1, squares > 0 ? Math.min(most, 3 * squares * squares / fourthPowers) : most);
  }
}
