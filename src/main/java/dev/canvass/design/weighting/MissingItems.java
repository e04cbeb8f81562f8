package dev.canvass.design.weighting;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Completes the responses that some rows lack, so that every row can carry its weight. A missing
 * one becomes its expectation m given the unit's other items, and an observed one m + (y - m) / p,
 * where p is the weighted response rate. Sums are then right if either the model holds or items are
 * missing by chance.
 */
final class MissingItems {
  private final Posterior posterior;
  private final Sample sample;
  private final Layout layout;
  private final int[] unitOfRow;

  /** {@code [response][row]}: normal residuals over their sds. */
  private final double[][] standardised;

  /** The mean correlation matrix of each block of Sigma. */
  private final double[][] correlations;

  private MissingItems(Posterior posterior, List<FittedRows> equations) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.layout = sample.layout();
    this.unitOfRow = sample.unitOfRow();
    this.standardised = new double[layout.responses().size()][sample.rows()];
    for (FittedRows fitted : equations) {
      for (int i = 0; !fitted.draws.followsFamily && i < fitted.size; i++) {
        standardised[fitted.draws.response][fitted.draws.rows[i]] =
            -fitted.mean[fitted.lastStage][i] / Math.sqrt(fitted.unitVariance[i]);
      }
    }
    this.correlations =
        IntStream.range(0, layout.blocks()).mapToObj(this::correlations).toArray(double[][]::new);
  }

  static void complete(Posterior posterior, List<FittedRows> equations, double[] weights) {
    MissingItems items = new MissingItems(posterior, equations);
    equations.forEach(fitted -> items.complete(fitted, Vectors.pick(weights, fitted.draws.rows)));
  }

  private void complete(FittedRows fitted, double[] weights) {
    double rate =
        IntStream.range(0, fitted.size)
                .filter(i -> fitted.observed[i])
                .mapToDouble(i -> weights[i])
                .sum()
            / Arrays.stream(weights).sum();
    for (int i = 0; rate < 1 && i < fitted.size; i++) {
      double expected = fitted.expected(fitted.lastStage, i, 0, 0);
      if (!fitted.draws.followsFamily) {
        expected +=
            Math.sqrt(fitted.unitVariance[i])
                * givenOthers(fitted.draws.response, fitted.draws.rows[i]);
      }
      fitted.y[i] = expected + (fitted.observed[i] ? (fitted.y[i] - expected) / rate : 0);
    }
  }

  /** The regression of one standardised residual on the unit's others. */
  private double givenOthers(int response, int row) {
    int own = component(response, row);
    List<Integer> components = new ArrayList<>();
    DoubleStream.Builder residuals = DoubleStream.builder();
    for (int other : sample.units()[unitOfRow[row]]) {
      for (int r = 0; r < standardised.length; r++) {
        if (layout.hasResidual(r) && sample.isObserved(r, other) && component(r, other) != own) {
          components.add(component(r, other));
          residuals.add(standardised[r][other]);
        }
      }
    }
    components.add(own);
    int n = components.size();
    double[] root = new double[n * n];
    Dense.select(
        correlations[layout.blockOf(sample.occasion()[row])],
        layout.blockSize(),
        components.stream().mapToInt(c -> c).toArray(),
        root);
    Dense.cholesky(root, root, n);
    double[] whitened = residuals.add(0).build().toArray();
    Dense.solveLower(root, whitened, n);
    return Dense.dot(root, (n - 1) * n, whitened, 0, n - 1);
  }

  private int component(int response, int row) {
    return layout.componentOf(layout.outcome(sample.occasion()[row], response));
  }

  private double[] correlations(int block) {
    int n = layout.blockSize();
    double[] mean = new double[n * n];
    for (int draw = 0; draw < posterior.draws(); draw++) {
      double[] sigma = posterior.sigma(draw, block);
      for (int at = 0; at < mean.length; at++) {
        mean[at] +=
            sigma[at]
                / Math.sqrt(sigma[at / n * (n + 1)] * sigma[at % n * (n + 1)])
                / posterior.draws();
      }
    }
    return mean;
  }
}
