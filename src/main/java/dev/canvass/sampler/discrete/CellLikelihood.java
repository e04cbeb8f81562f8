package dev.canvass.sampler.discrete;

import dev.canvass.model.LinearPredictor;
import dev.canvass.model.family.DiscreteFamily;
import dev.canvass.sample.Sample;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.products.PatternUnits;

/** One discrete equation's exact likelihood in one chain, at its state and at a proposal. */
public final class CellLikelihood {
  /** Each cell's eta, and the kernel's first derivative and negated second derivative there. */
  static final class Point {
    final double[] eta;
    final double[] score;
    final double[] weight;
    double logKernel;

    Point(int cells) {
      eta = new double[cells];
      score = new double[cells];
      weight = new double[cells];
    }
  }

  /** Its place among the patterns. */
  public final int pattern;

  public final int equation;
  public final DiscreteFamily family;
  final PatternUnits units;
  final double[] origin;
  final double[] n;
  double[] y;
  double dispersion;
  Point current;
  Point proposed;
  private final LinearPredictor predictor;

  CellLikelihood(Sample sample, int pattern, PatternUnits units, double[] origin) {
    this.pattern = pattern;
    this.units = units;
    this.equation = units.pattern.equation[0];
    this.family = sample.scales().get(units.pattern.response[0]).discrete();
    this.origin = origin;
    this.y = units.cells.y();
    this.n = units.cells.n();
    this.current = new Point(units.units);
    this.proposed = new Point(units.units);
    this.predictor = new LinearPredictor(sample.layout());
  }

  /** Sets a point's eta. */
  void predict(BlockVector unknowns, Point point) {
    System.arraycopy(origin, 0, point.eta, 0, origin.length);
    predictor.add(equation, units.design[0], units.level, unknowns.b, unknowns.u, point.eta);
  }

  /** Sets the rest of a point from its eta. */
  void differentiate(Point point, boolean withKernel) {
    point.logKernel =
        family.differentiate(y, n, point.eta, dispersion, point.score, point.weight, withKernel);
  }

  /** Turns derivatives in each cell's eta into those in the unknowns, and adds them. */
  void addGradient(double[] ofCells, BlockVector gradient) {
    predictor.addTransposed(
        equation, units.design[0], units.level, ofCells, gradient.b, gradient.u);
  }

  void acceptProposal() {
    Point previous = current;
    current = proposed;
    proposed = previous;
  }
}
