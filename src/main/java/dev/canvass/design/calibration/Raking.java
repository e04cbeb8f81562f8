package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Ranking;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weights an outcome's respondents so that their other answers are like those of all sampled units.
 * It serves where the model does not tie the outcome to those answers, because one of them is
 * discrete. With z a unit's normal scores in the other outcomes, its factor is 1 + c exp(lambda'z),
 * the inverse of a logistic chance to respond. The parts above 1 stand for the nonrespondents, so c
 * and lambda give them the nonrespondents' total weight and mean z.
 *
 * @param factors one for each of the outcome's rows; empty if none is needed
 * @param departure the largest difference in the two groups' means of a z, in its sds under chance
 */
record Raking(double[] factors, double departure) {
  static final Raking NONE = new Raking(new double[0], 0);
  private static final int STEPS = 30;

  /** The weights are those of the fitted rows. */
  static Raking of(Sample sample, double[] weights, int outcome) {
    Layout layout = sample.layout();
    int[] unitOfRow = sample.unitOfRow();
    int[] rows = sample.rowsOf(outcome);
    boolean[] responds = new boolean[sample.units().length];
    Arrays.stream(rows).forEach(row -> responds[unitOfRow[row]] = true);
    int[] lacking =
        IntStream.range(0, responds.length)
            .filter(
                unit ->
                    layout.panel()
                        || sample.occasion()[sample.units()[unit][0]] == layout.occasionOf(outcome))
            .filter(unit -> !responds[unit])
            .toArray();
    if (lacking.length == 0 || rows.length == 0 || sample.unitTerm().isPresent()) {
      return NONE;
    }
    double[] own = Vectors.pick(weights, rows);
    double[] ofLacking =
        Arrays.stream(lacking).mapToDouble(unit -> weights[sample.units()[unit][0]]).toArray();
    double total = Vectors.sum(own, 0, own.length);
    double totalLacking = Vectors.sum(ofLacking, 0, lacking.length);
    if (total == 0 || totalLacking == 0) {
      return NONE;
    }
    Vectors.scale(own, 1 / total, own.length);
    Vectors.scale(ofLacking, 1 / totalLacking, lacking.length);
    double sd =
        Math.sqrt(
            Vectors.dot(own, own, own.length) + Vectors.dot(ofLacking, ofLacking, lacking.length));
    List<double[]> columns = new ArrayList<>();
    double departure = 0;
    for (int other = 0; other < layout.outcomes(); other++) {
      int[] answered = sample.rowsOf(other);
      long told =
          layout.panel() || layout.occasionOf(other) == layout.occasionOf(outcome)
              ? Arrays.stream(answered).filter(row -> !responds[unitOfRow[row]]).count()
              : 0;
      if (told > 0
          && layout.hasResidual(layout.responseOf(outcome))
          && layout.hasResidual(layout.responseOf(other))) {
        return NONE;
      }
      if (2 * told >= lacking.length) {
        double[] scores = scores(sample, other, unitOfRow);
        double target = Vectors.dot(ofLacking, Vectors.pick(scores, lacking), lacking.length);
        double[] z =
            Arrays.stream(rows).mapToDouble(row -> scores[unitOfRow[row]] - target).toArray();
        departure = Math.max(departure, Math.abs(Vectors.dot(own, z, z.length)) / sd);
        columns.add(z);
      }
    }
    if (columns.isEmpty()) {
      return NONE;
    }
    double[] tilts = tilts(own, columns.toArray(double[][]::new));
    double c = totalLacking / total / Vectors.dot(own, tilts, own.length);
    return new Raking(Arrays.stream(tilts).map(tilt -> 1 + c * tilt).toArray(), departure);
  }

  /** Each unit's z in an outcome, which is 0 if it lacks it. */
  private static double[] scores(Sample sample, int outcome, int[] unitOfRow) {
    int[] rows = sample.rowsOf(outcome);
    int response = sample.layout().responseOf(outcome);
    double[] values =
        Arrays.stream(rows)
            .mapToDouble(row -> sample.y()[response][row] / sample.trials(response, row))
            .toArray();
    double[] scores = Ranking.normalScores(values);
    double mean = Moments.mean(scores);
    double sd = Moments.sd(scores);
    double[] z = new double[sample.units().length];
    for (int i = 0; i < rows.length && sd > 0; i++) {
      z[unitOfRow[rows[i]]] = (scores[i] - mean) / sd;
    }
    return z;
  }

  /**
   * The exp(lambda'z) that give z a weighted mean of 0, by damped Newton steps. A standard normal
   * prior keeps lambda finite where no weights can make the respondents like the others.
   */
  private static double[] tilts(double[] weights, double[][] z) {
    int n = weights.length;
    int p = z.length;
    double[] lambda = new double[p];
    double[] factors = Vectors.ones(n);
    double[] shares = new double[n];
    double[] weighted = new double[n];
    for (int count = 0; count < STEPS; count++) {
      Vectors.multiply(shares, weights, factors, n);
      Vectors.scale(shares, 1 / Vectors.sum(shares, 0, n), n);
      double[] means =
          Arrays.stream(z).mapToDouble(column -> Vectors.dot(shares, column, n)).toArray();
      double[] root = new double[p * p];
      double[] step = new double[p];
      for (int a = 0; a < p; a++) {
        step[a] = -means[a] - lambda[a] / n;
        Vectors.multiply(weighted, shares, z[a], n);
        for (int b = 0; b <= a; b++) {
          root[a * p + b] =
              Vectors.dot(weighted, z[b], n) - means[a] * means[b] + (a == b ? 1.0 / n : 0);
        }
      }
      Dense.cholesky(root, root, p);
      Dense.solveLower(root, step, p);
      Dense.solveLowerTransposed(root, step, p);
      Vectors.addScaled(
          lambda, 1 / Math.max(1, 2 * Math.sqrt(Vectors.dot(step, step, p))), step, p);
      Arrays.setAll(
          factors,
          i -> Math.exp(IntStream.range(0, p).mapToDouble(a -> lambda[a] * z[a][i]).sum()));
    }
    return factors;
  }
}
