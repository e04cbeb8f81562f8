package dev.canvass.sampler.likelihood;

import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.Move;
import dev.canvass.sampler.covariance.Rectangle;
import dev.canvass.sampler.products.CoefficientBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The {@link Expansion} of one effect r of a family's equation, under its exact likelihood. Either
 * it rescales u_r, or it adds a combination of the term's other effects to it. The coefficient of
 * the same column moves too, since a larger variance raises a rare outcome's mean.
 *
 * <p>The amounts a are proposed from N(Q^-1 g, Q^-1), with the likelihood's gradient g and
 * curvature Q. To Q is added a term that keeps them within the prior's reach where the data are
 * weak. The acceptance ratio has the likelihood, the priors, both proposal densities, and for a
 * rescaling by m the Jacobian |m|^d.
 */
public final class NewtonExpansion {
  private final FamilyEquations equations;
  private final CellLikelihood cells;
  private final CovarianceParameter delta;
  private final Move.Workspace workspace;
  private final CoefficientBasis basis;
  private final int term;
  private final int row;
  private final boolean rescales;
  private final Rectangle wholeRow;

  /**
   * The effects that the amounts multiply. A last amount shifts the coefficient, if there is one.
   */
  private final int[] sources;

  private final int coefficient;
  private final double[] coefficientPrecisions;
  private final int predictor;
  private final int size;
  private final int[] level;
  private final double[] z;

  /** {@code [amount][level]}: what each amount adds to a level's slope on z. */
  private final double[][] directions;

  private final double[] levelScores;
  private final double[] levelWeights;
  private final double[] ofLevel;
  private final double[] root;
  private final double[] amounts;
  private final double[] whitened;
  private final double[] entries;
  private final double[] beta;

  private NewtonExpansion(
      FamilyEquations equations,
      Layout layout,
      ChainTerm own,
      int row,
      boolean rescales,
      CoefficientBasis basis,
      double[] coefficientPrecisions) {
    int d = layout.effects(own.index);
    int equation = row / layout.width(own.index);
    int column = row % layout.width(own.index);
    int twin = layout.fixedTwin(own.index, column);
    int levels = equations.effects.get()[own.index][0].length;
    this.equations = equations;
    this.cells = equations.of(layout.equationOf(layout.outcomeOf(equation)));
    this.predictor = layout.predictorOf(equation).index();
    this.delta = own.delta;
    this.workspace = own.workspace;
    this.basis = basis;
    this.term = own.index;
    this.row = row;
    this.rescales = rescales;
    this.wholeRow = new Rectangle(row, 1, 0, d);
    this.sources = IntStream.range(0, d).filter(effect -> (effect == row) == rescales).toArray();
    this.coefficient = twin < 0 ? Layout.NONE : layout.coefficient(equation, twin);
    this.coefficientPrecisions = coefficientPrecisions;
    this.size = sources.length + (twin < 0 ? 0 : 1);
    this.level = cells.units.level[term];
    this.z = cells.units.z[term][column];

    this.directions = new double[size][];
    Arrays.setAll(
        directions,
        a -> a < sources.length ? equations.effects.get()[term][sources[a]] : Vectors.ones(levels));
    this.levelScores = new double[levels];
    this.levelWeights = new double[levels];
    this.ofLevel = new double[levels];
    this.root = new double[size * size];
    this.amounts = new double[size];
    this.whitened = new double[size];
    this.entries = new double[d];
    this.beta = new double[layout.coefficients()];
  }

  /** One chain's Delta of a term, and the workspace of its moves. */
  public record ChainTerm(int index, CovarianceParameter delta, Move.Workspace workspace) {}

  /** One chain's moves of a term. They read the chain's prior precisions of the coefficients. */
  public static NewtonExpansion[] all(
      FamilyEquations equations,
      Layout layout,
      ChainTerm term,
      CoefficientBasis basis,
      double[] coefficientPrecisions) {
    List<NewtonExpansion> moves = new ArrayList<>();
    for (int row = 0; row < layout.effects(term.index); row++) {
      if (layout.hasResidual(layout.responseOfEquation(row / layout.width(term.index)))) {
        continue;
      }
      if (layout.effects(term.index) > 1) {
        moves.add(
            new NewtonExpansion(equations, layout, term, row, false, basis, coefficientPrecisions));
      }
      moves.add(
          new NewtonExpansion(equations, layout, term, row, true, basis, coefficientPrecisions));
    }
    return moves.toArray(NewtonExpansion[]::new);
  }

  public void apply(RandomGenerator random) {
    equations.refresh();
    double before = currentCoefficient();
    if (!setProposal(cells.current, before, 1)) {
      return;
    }
    double logRatio = -0.5 * Dense.logDeterminant(root, size);
    for (int a = 0; a < size; a++) {
      double noise = random.nextGaussian();
      amounts[a] = whitened[a] + noise;
      logRatio += 0.5 * noise * noise;
    }
    Dense.solveLowerTransposed(root, amounts, size);
    double shift = size > sources.length ? amounts[size - 1] : 0;
    evaluateProposal();
    if (!setProposal(cells.proposed, before + shift, rescales ? 1 + amounts[0] : 1)) {
      return;
    }
    logRatio +=
        logDensityOfReturn()
            + cells.proposed.logKernel
            - cells.current.logKernel
            - coefficientPrecision() * shift * (before + shift / 2)
            + logPriorChange();
    if (Variates.accept(logRatio, random)) {
      accept(shift);
    }
  }

  private double coefficientPrecision() {
    return coefficient == Layout.NONE ? 0 : coefficientPrecisions[coefficient];
  }

  private double currentCoefficient() {
    if (coefficientPrecision() == 0) {
      return 0;
    }
    basis.toCoefficients(equations.coefficients.get(), beta);
    return beta[coefficient];
  }

  /** Sets L, where Q = L L', and L^-1 g. Returns false if Q is singular. */
  private boolean setProposal(
      CellLikelihood.Point point, double coefficientValue, double multiple) {
    double[] score = point.score[predictor];
    double[] weight = point.weight[predictor];
    Arrays.fill(levelScores, 0);
    Arrays.fill(levelWeights, 0);
    for (int cell = 0; cell < z.length; cell++) {
      levelScores[level[cell]] += z[cell] * score[cell];
      levelWeights[level[cell]] += z[cell] * z[cell] * weight[cell];
    }
    Vectors.dots(levelScores, directions, size, ofLevel.length, whitened, 0);
    for (int a = 0; a < size; a++) {
      Vectors.multiply(ofLevel, levelWeights, directions[a], ofLevel.length);
      Vectors.dots(ofLevel, directions, a + 1, ofLevel.length, root, a * size);
    }
    addReach(multiple);
    whitened[size - 1] -= coefficientPrecision() * coefficientValue;
    root[size * size - 1] += coefficientPrecision();
    if (!Dense.cholesky(root, root, size)) {
      return false;
    }
    Dense.solveLower(root, whitened, size);
    return true;
  }

  /**
   * A rescaling adds about the reference scale to u_r's sd, or half that sd if it is larger. A
   * combination adds a share of its sd given the others, which the move does not change.
   *
   * @param multiple of u_r, at the point that proposes
   */
  private void addReach(double multiple) {
    CovarianceMatrix matrix = delta.current();
    double precision =
        rescales
            ? 1
                / (Math.pow(matrix.referenceScale(row), 2)
                    + 0.25 * multiple * multiple * matrix.get(row, row))
            : 0.5 * entries.length * entries.length * matrix.precision(row, row);
    for (int a = 0; a < sources.length; a++) {
      for (int b = 0; b <= a; b++) {
        root[a * size + b] += precision * matrix.get(sources[a], sources[b]);
      }
    }
  }

  private void evaluateProposal() {
    combine(size);
    for (int k = 0; k < cells.equations.length; k++) {
      System.arraycopy(cells.current.eta[k], 0, cells.proposed.eta[k], 0, z.length);
    }
    double[] to = cells.proposed.eta[predictor];
    for (int cell = 0; cell < to.length; cell++) {
      to[cell] += z[cell] * ofLevel[level[cell]];
    }
    cells.differentiate(cells.proposed, true);
  }

  /** The log density of proposing -a, whose standardised value is -(L'a + L^-1 g). */
  private double logDensityOfReturn() {
    double log = 0.5 * Dense.logDeterminant(root, size);
    for (int a = 0; a < size; a++) {
      double standardised = whitened[a];
      for (int b = a; b < size; b++) {
        standardised += root[b * size + a] * amounts[b];
      }
      log -= 0.5 * standardised * standardised;
    }
    return log;
  }

  /** Proposes the new Delta. */
  private double logPriorChange() {
    for (int a = 0; a < sources.length; a++) {
      entries[sources[a]] = amounts[a];
    }
    return workspace.proposeRow(delta, wholeRow, entries)
        + entries.length * Math.log(Math.abs(1 + entries[row]));
  }

  private void accept(double shift) {
    combine(sources.length);
    Vectors.addScaled(equations.effects.edit()[term][row], 1, ofLevel, ofLevel.length);
    if (size > sources.length) {
      basis.shift(equations.coefficients.edit(), coefficient, shift);
    }
    delta.acceptProposal();
    cells.acceptProposal();
    equations.markCurrent();
  }

  /** What the first amounts add to each level. */
  private void combine(int count) {
    Arrays.fill(ofLevel, 0);
    for (int a = 0; a < count; a++) {
      Vectors.addScaled(ofLevel, amounts[a], directions[a], ofLevel.length);
    }
  }
}
