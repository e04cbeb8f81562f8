package dev.canvass.multilevel;

import dev.canvass.MultilevelFit;
import dev.canvass.formula.Formula;
import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The textbook formulas of a mixed model, with V written out. */
final class DenseModel {
  final MixedDesign design;
  final List<SimpleMatrix> sigmas;
  final double[] logVariance;
  final SimpleMatrix x;
  final SimpleMatrix inverse;
  final SimpleMatrix fixedCovariance;
  final SimpleMatrix beta;
  final SimpleMatrix residual;
  private final SimpleMatrix v;

  /** The log variance's coefficients start with the intercept. */
  DenseModel(MixedDesign design, List<SimpleMatrix> sigmas, double[] logVariance) {
    this.design = design;
    this.sigmas = sigmas;
    this.logVariance = logVariance;
    x = new SimpleMatrix(design.fixed()).transpose();
    v = covariance(design, design).plus(SimpleMatrix.diag(residualVariances(design)));
    inverse = v.invert();
    fixedCovariance = x.transpose().mult(inverse).mult(x).invert();
    SimpleMatrix y = new SimpleMatrix(design.response());
    beta = fixedCovariance.mult(x.transpose()).mult(inverse.mult(y));
    residual = y.minus(x.mult(beta));
  }

  static DenseModel at(MixedDesign design, MultilevelFit fit) {
    return new DenseModel(
        design,
        fit.randomTerms().stream().map(term -> new SimpleMatrix(term.covariance())).toList(),
        fit.logResidualVariance().stream()
            .mapToDouble(MultilevelFit.Coefficient::estimate)
            .toArray());
  }

  static ModelFrame frame(String formula, String variance, Columns data) {
    return new ModelFrame(
        Formula.parse(formula),
        Formula.parse("y ~ " + variance).fixed(),
        data.table(),
        warning -> {});
  }

  double logLikelihood(boolean restricted) {
    double deviance =
        (design.rows() - (restricted ? beta.getNumRows() : 0)) * Math.log(2 * Math.PI)
            + Math.log(v.determinant())
            + residual.dot(inverse.mult(residual));
    return -0.5 * (restricted ? deviance - Math.log(fixedCovariance.determinant()) : deviance);
  }

  /** Of the random effects' parts of two sets of rows. */
  SimpleMatrix covariance(MixedDesign left, MixedDesign right) {
    return IntStream.range(0, sigmas.size())
        .mapToObj(term -> part(left.random().get(term), sigmas.get(term), right.random().get(term)))
        .reduce(SimpleMatrix::plus)
        .orElseThrow();
  }

  double[] residualVariances(MixedDesign rows) {
    return IntStream.range(0, rows.rows())
        .mapToDouble(
            row ->
                IntStream.range(0, logVariance.length)
                    .mapToDouble(k -> logVariance[k] * varianceTerm(rows, k, row))
                    .sum())
        .map(Math::exp)
        .toArray();
  }

  /**
   * V's derivatives by the lower triangle of each Sigma, then by the log variance's coefficients.
   */
  List<SimpleMatrix> derivatives() {
    List<SimpleMatrix> derivatives = new ArrayList<>();
    for (RandomDesign term : design.random()) {
      for (int i = 0; i < term.dimension(); i++) {
        for (int j = 0; j <= i; j++) {
          SimpleMatrix unit = new SimpleMatrix(term.dimension(), term.dimension());
          unit.set(i, j, 1);
          unit.set(j, i, 1);
          derivatives.add(part(term, unit, term));
        }
      }
    }
    for (int k = 0; k < logVariance.length; k++) {
      double[] diagonal = residualVariances(design);
      for (int row = 0; row < diagonal.length; row++) {
        diagonal[row] *= varianceTerm(design, k, row);
      }
      derivatives.add(SimpleMatrix.diag(diagonal));
    }
    return derivatives;
  }

  /** tr(W V_k W V_l), with P or V^-1 for W. */
  SimpleMatrix information(boolean restricted) {
    SimpleMatrix weight =
        restricted
            ? inverse.minus(inverse.mult(x).mult(fixedCovariance).mult(x.transpose()).mult(inverse))
            : inverse;
    List<SimpleMatrix> weighted = derivatives().stream().map(weight::mult).toList();
    SimpleMatrix information = new SimpleMatrix(weighted.size(), weighted.size());
    for (int k = 0; k < weighted.size(); k++) {
      for (int l = 0; l < weighted.size(); l++) {
        information.set(
            k, l, weighted.get(k).elementMult(weighted.get(l).transpose()).elementSum());
      }
    }
    return information;
  }

  /** The model after each factor of Sigma and each coefficient of the log variance is jogged. */
  DenseModel nearby(double size, Random random) {
    List<SimpleMatrix> moved = new ArrayList<>();
    for (SimpleMatrix sigma : sigmas) {
      int d = sigma.getNumRows();
      SimpleMatrix turn =
          SimpleMatrix.identity(d).plus(SimpleMatrix.random_DDRM(d, d, -size, size, random));
      SimpleMatrix lift = SimpleMatrix.random_DDRM(d, 1, -size, size, random);
      moved.add(turn.mult(sigma).mult(turn.transpose()).plus(lift.mult(lift.transpose())));
    }
    return new DenseModel(
        design,
        moved,
        Arrays.stream(logVariance).map(value -> value + random.nextDouble(-size, size)).toArray());
  }

  private static double varianceTerm(MixedDesign rows, int k, int row) {
    return k == 0 ? 1 : rows.variance()[k - 1][row];
  }

  private static SimpleMatrix part(RandomDesign left, SimpleMatrix sigma, RandomDesign right) {
    SimpleMatrix part =
        new SimpleMatrix(left.columns())
            .transpose()
            .mult(sigma)
            .mult(new SimpleMatrix(right.columns()));
    for (int a = 0; a < left.groups().length; a++) {
      for (int b = 0; b < right.groups().length; b++) {
        if (left.groups()[a] != right.groups()[b]) {
          part.set(a, b, 0);
        }
      }
    }
    return part;
  }
}
