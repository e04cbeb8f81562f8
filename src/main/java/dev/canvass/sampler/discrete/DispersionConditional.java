package dev.canvass.sampler.discrete;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Slice;
import dev.canvass.math.Vectors;
import dev.canvass.model.family.NegativeBinomial;
import dev.canvass.sample.Sample;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A negative binomial equation's dispersion given eta, by a slice step. The step is on the
 * dispersion's own scale, reflected at 0, since its log has a long tail where the counts are nearly
 * Poisson.
 */
public final class DispersionConditional {
  private final DiscreteEquations equations;
  private final CellLikelihood cells;

  /**
   * The rows' distinct counts and how often each occurs, which is all that their constants need.
   */
  private final double[] counts;

  private final double[] frequencies;
  private final DoubleUnaryOperator logDensity = this::logDensity;
  private final double window;

  public DispersionConditional(DiscreteEquations equations, Sample sample, int equation) {
    this.equations = equations;
    this.cells = equations.of(equation);
    double[] y =
        Vectors.pick(
            sample.y()[sample.layout().responseOf(equation)], sample.rowsOfEquation(equation));
    this.counts = Arrays.stream(y).map(count -> count + 0.0).distinct().sorted().toArray();
    this.frequencies = new double[counts.length];
    Arrays.stream(y).forEach(count -> frequencies[Arrays.binarySearch(counts, count + 0.0)]++);
    this.window = 1 + 1 / Math.sqrt(Moments.mean(y) + 0.1);
  }

  public void draw(RandomGenerator random) {
    equations.refresh();
    double dispersion = Math.abs(cells.dispersion + Slice.move(logDensity, window, random));
    if (dispersion != cells.dispersion) {
      equations.setDispersion(cells.equation, dispersion);
    }
  }

  private double logDensity(double change) {
    double dispersion = Math.abs(cells.dispersion + change);
    double log = NegativeBinomial.logPrior(dispersion);
    for (int i = 0; i < counts.length; i++) {
      log += frequencies[i] * cells.family.logConstant(counts[i], 1, dispersion);
    }
    return log
        + (change == 0
            ? cells.current.logKernel
            : cells.family.differentiate(
                cells.y,
                cells.n,
                cells.current.eta,
                dispersion,
                cells.proposed.score,
                cells.proposed.weight,
                true));
  }
}
