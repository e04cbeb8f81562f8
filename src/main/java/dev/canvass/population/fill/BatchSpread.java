package dev.canvass.population.fill;

import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.Spread;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/** The root of the {@link Spread}'s h for a batch's units, at one draw. */
final class BatchSpread {
  private final Layout layout;
  private final boolean varies;
  private final RandomStream random;

  /** {@code [wave][unit]}. */
  private final double[][] roots;

  private final double[] ofRun = new double[Batch.MOST_UNITS];

  /** log v for the partition's levels, as the effects of the log variance's only term. */
  private final double[][][] logVariances = new double[1][1][0];

  private final LinearPredictor logVariance;

  BatchSpread(Sample sample, long seed) {
    this.layout = sample.layout();
    this.logVariance = LinearPredictor.ofLogVariance(layout);
    this.varies = sample.spread().varies();
    this.random = new RandomStream(seed, RandomStream.Purpose.SPREAD, 0);
    this.roots = new double[layout.panel() ? layout.occasions().size() : 1][Batch.MOST_UNITS];
    Arrays.stream(roots).forEach(ones -> Arrays.fill(ones, 1));
  }

  boolean varies() {
    return varies;
  }

  double[] ofWave(int wave) {
    return roots[wave];
  }

  /**
   * An unsampled level draws its v from a stream of its own, so it is the same in every partition.
   */
  void setLevels(Partition partition, int renumbering, DrawParameters draw) {
    if (!layout.spread().hasLevels()) {
      return;
    }
    int[] levels = partition.levels()[layout.terms().size()];
    if (logVariances[0][0].length < levels.length) {
      logVariances[0][0] = new double[levels.length];
    }
    Posterior posterior = draw.posterior;
    int sampled = renumbering == 0 ? posterior.sample().spread().levels().size() : 0;
    double shape = posterior.get(draw.draw, posterior.places().spreadShape());
    for (int k = 0; k < levels.length; k++) {
      draw.restart(random, renumbering, levels[k]);
      logVariances[0][0][k] =
          Math.log(
              levels[k] < sampled
                  ? posterior.get(draw.draw, posterior.places().spreadVariance(levels[k]))
                  : Spread.drawVariance(shape, random));
    }
  }

  void setUnits(Batch batch, double[] gamma) {
    for (int wave = 0; varies && wave < batch.runDesign.length; wave++) {
      Arrays.fill(ofRun, 0, batch.runs, 0);
      logVariance.add(0, batch.runDesign[wave], batch.runLevel, gamma, logVariances, ofRun);
      Vectors.gather(roots[wave], ofRun, batch.runOfUnit);
      logVariance.add(0, batch.unitDesign[wave], batch.unitLevel, gamma, logVariances, roots[wave]);
      Vectors.scale(roots[wave], 0.5, batch.units);
      Exponential.apply(roots[wave], ofRun, batch.units);
    }
  }
}
