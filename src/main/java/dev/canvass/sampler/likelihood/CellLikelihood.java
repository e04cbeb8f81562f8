package dev.canvass.sampler.likelihood;

import dev.canvass.family.AdditiveFamily;
import dev.canvass.family.Family;
import dev.canvass.family.FamilyRows;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The exact likelihood of one response in one period and one chain, at its state and at a proposal.
 */
public final class CellLikelihood {
  /**
   * Each cell's predictors and the log kernel's derivatives there, as {@code [predictor][cell]}.
   */
  static final class Point {
    final double[][] eta;
    final double[][] score;

    /** The second derivatives, with their signs changed. */
    final double[][] weight;

    /** What the family reads. It shares eta, and the chain's values and parameters. */
    final FamilyRows rows;

    double logKernel;

    Point(CellLikelihood owner) {
      int predictors = owner.equations.length;
      int cells = owner.y.length;
      eta = new double[predictors][cells];
      rows = owner.rows(owner.y, eta);
      score = new double[predictors][cells];
      weight = new double[predictors][cells];
    }
  }

  public final Family family;

  /** Each predictor's equation. */
  public final int[] equations;

  /** Each predictor's place among the patterns. They all have the same cells. */
  public final int[] patterns;

  public final PatternUnits units;

  /** What each predictor has beyond the working coefficients and the effects. */
  final double[][] origin;

  /**
   * The size of a large step in each predictor: the values' sd under the identity link, and else 1.
   */
  final double[] scales;

  /** Where each further predictor starts in a search for the mode. The first element is unused. */
  final double[] furtherStarts;

  final double[] parameters;
  final double[] y;
  Point current;
  Point proposed;

  private final LinearPredictor predictor;

  CellLikelihood(Sample sample, int outcome, PatternUnits[] all, WorkingResponses responses) {
    this.family = sample.scales().get(sample.layout().responseOf(outcome)).family();
    this.equations = sample.layout().equationsOf(outcome);
    this.patterns =
        Arrays.stream(equations)
            .map(
                equation ->
                    IntStream.range(0, all.length)
                        .filter(g -> all[g].pattern.equation[0] == equation)
                        .findFirst()
                        .orElseThrow())
            .toArray();
    this.units = all[patterns[0]];
    this.origin =
        Arrays.stream(patterns).mapToObj(g -> responses.origin(g)[0]).toArray(double[][]::new);
    this.parameters = new double[family.parameters().size()];
    this.y = units.cells.y().clone();
    this.scales = Vectors.ones(equations.length);
    scales[0] = sample.scales().get(units.pattern.response[0]).referenceScale(y);
    this.furtherStarts = new double[equations.length];
    this.current = newPoint();
    this.proposed = newPoint();
    this.predictor = new LinearPredictor(sample.layout());
  }

  /** The cells with some values and predictors, at the chain's parameters of the family. */
  public FamilyRows rows(double[] values, double[][] eta) {
    return new FamilyRows(values, units.cells.n(), eta, parameters);
  }

  /** The predictors at some working coefficients and effects, as a new array. */
  public double[][] predict(BlockVector unknowns) {
    double[][] eta = new double[equations.length][units.units];
    predict(unknowns, eta);
    return eta;
  }

  Point newPoint() {
    return new Point(this);
  }

  void predict(BlockVector unknowns, double[][] eta) {
    for (int k = 0; k < equations.length; k++) {
      System.arraycopy(origin[k], 0, eta[k], 0, units.units);
      predictor.add(equations[k], units.design[0], units.level, unknowns.b, unknowns.u, eta[k]);
    }
  }

  /** Sets the rest of a point from its predictors. */
  void differentiate(Point point, boolean withKernel) {

    point.logKernel =
        family.differentiate(point.rows, 0, point.score[0], point.weight[0], withKernel);
    for (int k = 1; k < equations.length; k++) {
      family.differentiate(point.rows, k, point.score[k], point.weight[k], false);
    }
  }

  /** The sum of a point's log kernels. An additive family has it fastest beside its derivatives. */
  double logKernel(Point point) {
    if (family instanceof AdditiveFamily) {
      return family.differentiate(point.rows, 0, proposed.score[0], proposed.weight[0], true);
    }
    double sum = 0;
    for (int cell = 0; cell < y.length; cell++) {
      sum += family.logKernel(y[cell], point.rows.given(cell));
    }
    return sum;
  }

  /** Turns derivatives in one predictor of each cell into those in the unknowns, and adds them. */
  void addGradient(int k, double[] ofCells, BlockVector gradient) {
    predictor.addTransposed(
        equations[k], units.design[0], units.level, ofCells, gradient.b, gradient.u);
  }

  void acceptProposal() {
    Point previous = current;
    current = proposed;
    proposed = previous;
  }
}
