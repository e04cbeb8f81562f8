package dev.canvass.population.fill;

import dev.canvass.family.Given;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The linear predictors of a batch's units at one draw. */
final class BatchPredictors {
  /** {@code [item][predictor][unit]}. */
  private final double[][][] eta;

  /** Each outcome's equations. */
  private final int[][] equations;

  private final LinearPredictor predictor;
  private final double[] ofRun = new double[Batch.MOST_UNITS];

  /** The items' first predictors are written to {@code first}, which is {@code [item][unit]}. */
  BatchPredictors(Layout layout, double[][] first) {
    this.predictor = new LinearPredictor(layout);
    this.equations =
        IntStream.range(0, layout.outcomes()).mapToObj(layout::equationsOf).toArray(int[][]::new);
    int most = Arrays.stream(equations).mapToInt(own -> own.length).max().orElseThrow();
    this.eta = new double[first.length][most][];
    for (int item = 0; item < first.length; item++) {
      double[] own = first[item];
      Arrays.setAll(eta[item], k -> k == 0 ? own : new double[Batch.MOST_UNITS]);
    }
  }

  /**
   * Sets each predictor to its run's part, and then adds the unit's own. An unobserved item's has
   * the calibration's shift.
   *
   * @param effects {@code [term][effect][level of the partition]}
   */
  void set(Batch batch, DrawParameters draw, double[][][] effects) {
    double[] beta = draw.beta;
    ResponsePattern pattern = batch.pattern;
    for (int item = 0; item < pattern.items; item++) {
      int wave = pattern.wave[item];
      int[] own = equations[pattern.outcome[item]];
      double shift =
          item < pattern.observed
              ? 0
              : draw.calibration.outcomes().get(pattern.outcome[item]).shift();
      for (int k = 0; k < own.length; k++) {
        Arrays.fill(ofRun, 0, batch.runs, k == 0 ? shift : 0);
        predictor.add(own[k], batch.runDesign[wave], batch.runLevel, beta, effects, ofRun);
        Vectors.gather(eta[item][k], ofRun, batch.runOfUnit);
        predictor.add(own[k], batch.unitDesign[wave], batch.unitLevel, beta, effects, eta[item][k]);
      }
    }
  }

  /** One item's predictors, as {@code [predictor][unit]}. */
  double[][] of(ResponsePattern pattern, int item) {
    return Arrays.copyOf(eta[item], equations[pattern.outcome[item]].length);
  }

  /**
   * What an item's family is given, for the total of some units that are like one of the batch's.
   */
  Given given(ResponsePattern pattern, int item, int unit, double units, DrawParameters draw) {
    return Given.at(units, of(pattern, item), unit, draw.familyParameters[pattern.equation[item]]);
  }
}
