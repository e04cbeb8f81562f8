package dev.canvass.population.fill;

import dev.canvass.math.Exponential;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.model.Spread;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Sample;
import java.util.Arrays;

/** The root of the {@link Spread}'s h for a batch's units, at one draw. */
final class BatchSpread {
  private final Layout layout;
  private final boolean varies;
  private final RandomStream random;

  /** {@code [wave][unit]}. */
  private final double[][] roots;

  private final double[] ofRun = new double[Batch.MOST_UNITS];

  /** log v / 2 for the partition's levels. */
  private double[] ofLevel = {};

  BatchSpread(Sample sample, long seed) {
    this.layout = sample.layout();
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
    ofLevel = ofLevel.length < levels.length ? new double[levels.length] : ofLevel;
    Posterior posterior = draw.posterior;
    int sampled = renumbering == 0 ? posterior.sample().spread().levels().size() : 0;
    double shape = posterior.get(draw.draw, posterior.places().spreadShape());
    for (int k = 0; k < levels.length; k++) {
      draw.restart(random, renumbering, levels[k]);
      ofLevel[k] =
          0.5
              * Math.log(
                  levels[k] < sampled
                      ? posterior.get(draw.draw, posterior.places().spreadVariance(levels[k]))
                      : Spread.drawVariance(shape, random));
    }
  }

  void setUnits(Batch batch, double[] gamma) {
    for (int wave = 0; varies && wave < batch.runDesign.length; wave++) {
      Arrays.fill(ofRun, 0, batch.runs, 0);
      if (layout.spread().hasLevels()) {
        Vectors.gather(ofRun, ofLevel, batch.runLevel[layout.terms().size()]);
      }
      addCovariates(ofRun, gamma, batch.runDesign[wave]);
      Vectors.gather(roots[wave], ofRun, batch.runOfUnit);
      addCovariates(roots[wave], gamma, batch.unitDesign[wave]);
      Exponential.apply(roots[wave], ofRun, batch.units);
    }
  }

  private void addCovariates(double[] logs, double[] gamma, double[][] design) {
    for (int c = 0; c < gamma.length; c++) {
      double[] column = design[layout.spreadColumn(c)];
      Vectors.addScaled(logs, 0.5 * gamma[c], column, column.length);
    }
  }
}
