package dev.canvass.sampler.products;

import dev.canvass.model.LinearPredictor;
import dev.canvass.model.Spread;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import java.util.Arrays;

/**
 * One chain's weights of single units: 1 / h from the gamma, v and a of the {@link Spread}, those
 * of the families' cells, and the known precisions of direct estimates.
 */
public final class RowWeights {
  public final Revision revision = new Revision();

  private final Spread spread;
  private final PatternUnits[] patterns;
  private final double[] slopes;
  private final double[] variances;
  private double shape = 1;

  /** {@code [pattern][wave][unit]}, in the patterns that change. */
  private final double[][][] roots;

  private final double[] ofRow;
  private final double[] scratch;
  private final LinearPredictor logVariance;
  private final double[][] design;
  private final int[][] groupings;
  private final double[][][] logVariances;
  private final Derived current = new Derived(this::compute, revision);

  public RowWeights(Sample sample, PatternUnits[] patterns) {
    this.spread = sample.spread();
    this.patterns = patterns;
    this.slopes = new double[spread.w().length];
    this.variances = new double[spread.levels().size()];
    this.logVariance = LinearPredictor.ofLogVariance(sample.layout());
    this.design = sample.design();
    this.groupings = sample.groupings();
    this.logVariances = new double[1][1][variances.length];
    this.ofRow = new double[spread.varies() ? sample.rows() : 0];
    this.scratch = new double[ofRow.length];
    this.roots =
        Arrays.stream(patterns)
            .map(units -> new double[units.sampleRow.length][units.changes ? units.units : 0])
            .toArray(double[][][]::new);
    Arrays.fill(variances, 1);
    Arrays.stream(roots).flatMap(Arrays::stream).forEach(root -> Arrays.fill(root, 1));
    for (int g = 0; sample.layout().areaLevel() && g < PatternUnits.normal(patterns); g++) {
      double[] errors =
          Vectors.pick(sample.errors()[patterns[g].pattern.response[0]], patterns[g].rowsOf(0));
      Arrays.setAll(roots[g][0], unit -> 1 / errors[unit]);
    }
  }

  public boolean varies() {
    return spread.varies();
  }

  public boolean weighs(int pattern) {
    return varies() || !patterns[pattern].hasSigma();
  }

  /** The roots of the weights of a family's cells, to write to. */
  public double[] editRoots(int pattern) {
    revision.advance();
    return roots[pattern][0];
  }

  /** The weights' roots as {@code [wave][unit]}, for a pattern that changes. */
  public double[][] roots(int pattern) {
    if (varies()) {
      current.refresh();
    }
    return roots[pattern];
  }

  /** gamma, to read. */
  public double[] slopes() {
    return slopes;
  }

  public double[] editSlopes() {
    revision.advance();
    return slopes;
  }

  /** v, to read. */
  public double[] variances() {
    return variances;
  }

  public double[] editVariances() {
    revision.advance();
    return variances;
  }

  public double shape() {
    return shape;
  }

  public void setShape(double value) {
    shape = value;
  }

  private void compute() {
    for (int level = 0; level < variances.length; level++) {
      logVariances[0][0][level] = Math.log(variances[level]);
    }
    Arrays.fill(ofRow, 0);
    logVariance.add(0, design, groupings, slopes, logVariances, ofRow);
    Vectors.scale(ofRow, -0.5, ofRow.length);
    Exponential.apply(ofRow, scratch, ofRow.length);
    for (int g = 0; g < patterns.length && patterns[g].hasResidual(); g++) {
      for (int wave = 0; wave < roots[g].length; wave++) {
        Vectors.gather(roots[g][wave], ofRow, patterns[g].sampleRow[wave]);
      }
    }
  }
}
