package dev.canvass.design.weighting;

import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One equation's predictor over the rows of its occasions, a draw at a time. Its <em>stage</em> k
 * has the effects of the first k {@link Grouping groupings}: it is the predictor of a unit that
 * shares those levels with the row, and has new ones in the rest.
 */
final class EquationDraws {
  /**
   * One draw's values. A normal response's are divided by {@link #unit}, and have the row's own t
   * taken off, or the last stage where t is missing.
   *
   * @param eta {@code [stage][row]}
   * @param elsewhere what the levels that no row stands for add to a unit, on average
   * @param variances the variance of a new level's effect, as {@code [grouping][row]}
   */
  record At(double[][] eta, double[] elsewhere, double[][] variances) {}

  final int equation;
  final int response;
  final int[] rows;
  final boolean followsFamily;

  private final Posterior posterior;
  private final Sample sample;
  private final List<Grouping> groupings;
  private final double[][] design;
  private final int[][] levels;
  private final double[] latent;

  /** The place of the first outcome's variance. */
  private final int sigma;

  private final double typicalSd;

  EquationDraws(Posterior posterior, List<Grouping> groupings, int equation) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.groupings = groupings;
    this.equation = equation;
    Layout layout = sample.layout();
    this.response = layout.responseOf(equation);
    this.rows = sample.rowsOfPeriod(equation / layout.responses().size());
    this.followsFamily = !layout.hasResidual(response);
    this.design = Vectors.pick(sample.design(), rows);
    this.levels = sample.levelsOf(rows);
    this.latent = latent(sample.scales().get(response));
    int component = layout.componentOf(equation);
    this.sigma =
        followsFamily
            ? Layout.NONE
            : posterior
                .places()
                .sigma(layout.blockOf(layout.occasionOf(equation)), component, component);
    this.typicalSd = followsFamily ? 1 : Math.sqrt(posterior.mean(sigma));
  }

  /**
   * The unit of t at a draw. It is 1 unless lambda is sampled, which changes t's scale from draw to
   * draw.
   */
  double unit(int draw) {
    return sample.scales().get(response).learnsLambda()
        ? Math.sqrt(posterior.get(draw, sigma)) / typicalSd
        : 1;
  }

  /** The log of a normal response's variance, in its unit. */
  double logVariance(int draw) {
    return Math.log(posterior.get(draw, sigma)) - 2 * Math.log(unit(draw));
  }

  At at(int draw) {
    IntToDoubleFunction atPlace = posterior.at(draw);
    double[][] eta = new double[groupings.size() + 1][rows.length];
    double[][] variances = new double[groupings.size()][rows.length];
    LinearPredictor predictor = new LinearPredictor(sample.layout());
    double[] beta = posterior.beta(draw);
    double[][][] effects = posterior.effects(atPlace, equation);
    double[] common = new double[rows.length];
    for (int k = 0; k < groupings.size(); k++) {
      for (int term : groupings.get(k).terms()) {
        addUnrepresented(groupings.get(k), term, effects[term], common);
        addVariance(atPlace, term, variances[k]);
      }
    }
    for (int stage = 0; stage < eta.length; stage++) {
      predictor.add(equation, columnsOf(stage), levels, beta, effects, eta[stage]);
      if (stage > 0) {
        Vectors.addScaled(eta[stage], 1, eta[stage - 1], rows.length);
      }
    }
    Vectors.scale(common, 1 / unit(draw), rows.length);
    if (!followsFamily) {
      standardise(draw, eta, variances);
    }
    return new At(eta, common, variances);
  }

  private void standardise(int draw, double[][] eta, double[][] variances) {
    ResponseScale scale = posterior.scale(draw, response);
    double[] t = scale.learnsLambda() ? latent(scale) : latent.clone();
    for (int i = 0; i < t.length; i++) {
      if (sample.isLatent(response, rows[i])) {
        t[i] = posterior.get(draw, posterior.places().latent(response, rows[i]));
      } else if (Double.isNaN(t[i])) {
        t[i] = eta[eta.length - 1][i];
      }
    }
    double unit = unit(draw);
    for (double[] stage : eta) {
      Arrays.setAll(stage, i -> (stage[i] - t[i]) / unit);
    }
    Arrays.stream(variances)
        .forEach(variance -> Vectors.scale(variance, 1 / (unit * unit), rows.length));
  }

  private double[] latent(ResponseScale scale) {
    return Arrays.stream(Vectors.pick(sample.y()[response], rows))
        .map(y -> Double.isNaN(y) ? y : scale.toLatent(y))
        .toArray();
  }

  /** The design with only the columns that a stage adds to the one before. */
  private double[][] columnsOf(int stage) {
    Layout layout = sample.layout();
    double[][] columns = new double[design.length][0];
    if (stage == 0) {
      int after = layout.firstColumn(layout.terms().size());
      Arrays.setAll(columns, c -> c < layout.firstColumn(0) || c >= after ? design[c] : columns[c]);
      return columns;
    }
    for (int term : groupings.get(stage - 1).terms()) {
      System.arraycopy(
          design, layout.firstColumn(term), columns, layout.firstColumn(term), layout.width(term));
    }
    return columns;
  }

  /** Levels that no row stands for still have effects, which are spread over all the rows. */
  private void addUnrepresented(Grouping grouping, int term, double[][] effects, double[] eta) {
    Layout layout = sample.layout();
    for (int c = 0; c < layout.width(term); c++) {
      double[] effect = effects[layout.effect(term, equation, c)];
      double[] means =
          Arrays.stream(grouping.unrepresented())
              .mapToDouble(share -> Vectors.dot(share, effect, effect.length))
              .toArray();
      double[] z = design[layout.firstColumn(term) + c];
      for (int i = 0; i < rows.length; i++) {
        eta[i] += z[i] * means[sample.occasion()[rows[i]]];
      }
    }
  }

  private void addVariance(IntToDoubleFunction atPlace, int term, double[] variance) {
    Layout layout = sample.layout();
    int first = layout.firstColumn(term);
    for (int a = 0; a < layout.width(term); a++) {
      for (int b = 0; b < layout.width(term); b++) {
        double delta =
            atPlace.applyAsDouble(
                posterior
                    .places()
                    .delta(
                        term, layout.effect(term, equation, a), layout.effect(term, equation, b)));
        for (int i = 0; i < rows.length; i++) {
          variance[i] += design[first + a][i] * design[first + b][i] * delta;
        }
      }
    }
  }
}
