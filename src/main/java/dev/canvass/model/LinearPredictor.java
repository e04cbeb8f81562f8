package dev.canvass.model;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * eta = offset + x'beta + sum over terms of z'u[level], for one equation. The means have such
 * predictors, and so has the {@link #ofLogVariance log variance}. It runs either over many rows at
 * one draw, or over all draws at one row. Designs are {@code [column][row]}, with the columns of
 * {@link Layout}, and levels run over the random terms and then the spread's grouping.
 */
public final class LinearPredictor {
  /** The level of a term that is to be left out of eta. */
  public static final int OMITTED = -1;

  /** One effect's values over the draws. */
  @FunctionalInterface
  public interface EffectDraws {
    double[] of(int term, int level, int effect);
  }

  /**
   * Each unknown's values over the draws.
   *
   * @param coefficients {@code [coefficient][draw]}
   */
  public record UnknownDraws(int count, double[][] coefficients, EffectDraws effects) {}

  /**
   * A term's place among the levels, and its columns of a design. A term without columns has one
   * effect, which every row takes in full.
   */
  private record TermColumns(int grouping, int firstColumn, int width) {}

  private final Layout layout;
  private final int firstFixed;
  private final int fixedColumns;
  private final TermColumns[] terms;
  private final int offsetColumn;

  /** That of the responses. */
  public LinearPredictor(Layout layout) {
    this(
        layout,
        0,
        layout.fixedColumns().size(),
        IntStream.range(0, layout.terms().size())
            .mapToObj(term -> new TermColumns(term, layout.firstColumn(term), layout.width(term)))
            .toArray(TermColumns[]::new),
        layout.hasOffset() ? layout.firstColumn(layout.terms().size()) : Layout.NONE);
  }

  private LinearPredictor(
      Layout layout, int firstFixed, int fixedColumns, TermColumns[] terms, int offsetColumn) {
    this.layout = layout;
    this.firstFixed = firstFixed;
    this.fixedColumns = fixedColumns;
    this.terms = terms;
    this.offsetColumn = offsetColumn;
  }

  /**
   * The {@link Spread}'s log h. It has one equation, whose coefficients are gamma, and at most one
   * term, whose effects are log v.
   */
  public static LinearPredictor ofLogVariance(Layout layout) {
    return new LinearPredictor(
        layout,
        layout.spreadColumn(0),
        layout.spread().columns().size(),
        layout.spread().hasLevels()
            ? new TermColumns[] {new TermColumns(layout.terms().size(), Layout.NONE, 0)}
            : new TermColumns[0],
        Layout.NONE);
  }

  /**
   * Adds each row's predictor to eta. An empty column adds nothing, so a design can come in parts.
   *
   * @param level {@code [grouping][row]}
   * @param effects {@code [term][effect][level]}
   */
  public void add(
      int equation,
      double[][] design,
      int[][] level,
      double[] beta,
      double[][][] effects,
      double[] eta) {
    Vectors.addCombination(eta, beta, equation * fixedColumns, design, firstFixed, fixedColumns);
    for (int t = 0; t < terms.length; t++) {
      TermColumns term = terms[t];
      int[] levelOfRow = level[term.grouping];
      for (int row = 0; term.width == 0 && row < levelOfRow.length; row++) {
        eta[row] += effects[t][0][levelOfRow[row]];
      }
      for (int c = 0; c < term.width; c++) {
        double[] z = design[term.firstColumn + c];
        double[] effect = effects[t][equation * term.width + c];
        for (int row = 0; row < z.length; row++) {
          eta[row] += z[row] * effect[levelOfRow[row]];
        }
      }
    }
    if (hasOffset(equation)) {
      Vectors.addScaled(eta, 1, design[offsetColumn], design[offsetColumn].length);
    }
  }

  /** The transpose of a response's {@link #add}: adds X'v to beta and Z'v to the effects. */
  public void addTransposed(
      int equation,
      double[][] design,
      int[][] level,
      double[] v,
      double[] beta,
      double[][][] effects) {
    for (int c = 0; c < fixedColumns; c++) {
      beta[equation * fixedColumns + c] += Vectors.dot(design[firstFixed + c], v, v.length);
    }
    for (int t = 0; t < terms.length; t++) {
      TermColumns term = terms[t];
      for (int c = 0; c < term.width; c++) {
        Vectors.scatterProduct(
            effects[t][equation * term.width + c],
            level[term.grouping],
            design[term.firstColumn + c],
            v);
      }
    }
  }

  /**
   * One row's predictor at every draw.
   *
   * @param level the row's in each grouping, or {@link #OMITTED}
   */
  public double[] overDraws(
      int equation, double[][] design, int row, int[] level, UnknownDraws draws) {
    double[] eta = new double[draws.count()];
    if (hasOffset(equation)) {
      Arrays.fill(eta, design[offsetColumn][row]);
    }
    for (int c = 0; c < fixedColumns; c++) {
      Vectors.addScaled(
          eta,
          design[firstFixed + c][row],
          draws.coefficients[equation * fixedColumns + c],
          eta.length);
    }
    for (int t = 0; t < terms.length; t++) {
      TermColumns term = terms[t];
      int own = level[term.grouping];
      if (own != OMITTED && term.width == 0) {
        Vectors.addScaled(eta, 1, draws.effects.of(t, own, 0), eta.length);
      }
      for (int c = 0; own != OMITTED && c < term.width; c++) {
        double[] effect = draws.effects.of(t, own, equation * term.width + c);
        Vectors.addScaled(eta, design[term.firstColumn + c][row], effect, eta.length);
      }
    }
    return eta;
  }

  private boolean hasOffset(int equation) {
    return offsetColumn != Layout.NONE && layout.isFirstPredictor(equation);
  }
}
