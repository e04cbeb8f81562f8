package dev.canvass.support;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The normal posterior of a model of {@link SmallMap} at known variances, in terms of covariances:
 * the unknowns have the prior N(0, S), and y = H x + e. So it needs neither K nor constraints.
 */
public final class DenseModel {
  /** Of beta, and then each term's effects by level. */
  public final SimpleMatrix prior;

  public final SimpleMatrix design;
  public final SimpleMatrix y;

  /** Of y. */
  public final SimpleMatrix marginal;

  /** Each value's response and row. */
  public final List<int[]> items;

  /** The responses have known errors, or there is one with a Sigma. */
  public DenseModel(
      Sample sample, double[][] delta, double[] rho, double[][] sigma, double coefficientVariance) {
    Layout layout = sample.layout();
    int[] start = new int[delta.length + 1];
    start[0] = layout.coefficients();
    IntStream.range(0, delta.length)
        .forEach(t -> start[t + 1] = start[t] + sample.terms().get(t).count() * layout.effects(t));
    prior = SimpleMatrix.identity(start[delta.length]).scale(coefficientVariance);
    for (int t = 0; t < delta.length; t++) {
      int d = layout.effects(t);
      prior.insertIntoThis(
          start[t],
          start[t],
          SmallMap.covariance(sample.terms().get(t), rho[t])
              .kron(new SimpleMatrix(d, d, true, delta[t])));
    }
    items =
        IntStream.range(0, sample.y().length)
            .boxed()
            .flatMap(
                response ->
                    sample.observedRows(response).mapToObj(row -> new int[] {response, row}))
            .toList();
    design = new SimpleMatrix(items.size(), prior.getNumRows());
    y = new SimpleMatrix(items.size(), 1);
    double[] noise = new double[items.size()];
    for (int i = 0; i < items.size(); i++) {
      int response = items.get(i)[0];
      int row = items.get(i)[1];
      y.set(i, sample.y()[response][row]);
      noise[i] = layout.areaLevel() ? Math.pow(sample.errors()[response][row], 2) : sigma[0][0];
      for (int c = 0; c < sample.x().length; c++) {
        design.set(i, response * sample.x().length + c, sample.x()[c][row]);
      }
      for (int t = 0; t < delta.length; t++) {
        RandomTerm term = sample.terms().get(t);
        for (int c = 0; c < term.z().length; c++) {
          design.set(
              i,
              start[t] + term.level()[row] * layout.effects(t) + response * term.z().length + c,
              term.z()[c][row]);
        }
      }
    }
    marginal = design.mult(prior).mult(design.transpose()).plus(SimpleMatrix.diag(noise));
  }

  public SimpleMatrix mean() {
    return prior.mult(design.transpose()).mult(marginal.solve(y));
  }

  public SimpleMatrix covariance() {
    SimpleMatrix cross = design.mult(prior);
    return prior.minus(cross.transpose().mult(marginal.solve(cross)));
  }

  /** Of y, up to a constant. */
  public double logLikelihood() {
    return -0.5 * (Math.log(marginal.determinant()) + y.dot(marginal.solve(y)));
  }
}
