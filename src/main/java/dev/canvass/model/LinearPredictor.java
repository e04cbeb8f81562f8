package dev.canvass.model;

import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * eta = offset + x'beta + sum over terms of z'u[level], for one equation. It runs either over many
 * rows at one draw, or over all draws at one row. Designs are {@code [column][row]}, with the
 * columns of {@link Layout}.
 */
public final class LinearPredictor {
  /** The level of a term that is to be left out of eta. */
  public static final int OMITTED = -1;

  /** Each unknown's values over the draws. */
  public interface Draws {
    int count();

    double[] coefficient(int coefficient);

    double[] effect(int term, int level, int effect);
  }

  private final Layout layout;
  private final int fixedColumns;
  private final int terms;

  /** As {@link Layout#firstColumn}. */
  private final int[] firstColumn;

  public LinearPredictor(Layout layout) {
    this.layout = layout;
    this.fixedColumns = layout.fixedColumns().size();
    this.terms = layout.terms().size();
    this.firstColumn = IntStream.rangeClosed(0, terms).map(layout::firstColumn).toArray();
  }

  /**
   * Adds each row's predictor to eta. An empty column adds nothing, so a design can come in parts.
   *
   * @param level {@code [term][row]}
   * @param effects {@code [term][effect][level]}
   */
  public void add(
      int equation,
      double[][] design,
      int[][] level,
      double[] beta,
      double[][][] effects,
      double[] eta) {
    for (int c = 0; c < fixedColumns; c++) {
      Vectors.addScaled(eta, beta[layout.coefficient(equation, c)], design[c], design[c].length);
    }
    for (int term = 0; term < terms; term++) {
      for (int c = firstColumn[term]; c < firstColumn[term + 1]; c++) {
        double[] z = design[c];
        double[] effect = effects[term][layout.effect(term, equation, c - firstColumn[term])];
        int[] levelOfRow = level[term];
        for (int row = 0; row < z.length; row++) {
          eta[row] += z[row] * effect[levelOfRow[row]];
        }
      }
    }
    if (layout.hasOffset()) {
      double[] offset = design[firstColumn[terms]];
      Vectors.addScaled(eta, 1, offset, offset.length);
    }
  }

  /** The transpose of {@link #add}: adds X'v to beta and Z'v to the effects. */
  public void addTransposed(
      int equation,
      double[][] design,
      int[][] level,
      double[] v,
      double[] beta,
      double[][][] effects) {
    for (int c = 0; c < fixedColumns; c++) {
      beta[layout.coefficient(equation, c)] += Vectors.dot(design[c], v, v.length);
    }
    for (int term = 0; term < terms; term++) {
      for (int c = firstColumn[term]; c < firstColumn[term + 1]; c++) {
        Vectors.scatterProduct(
            effects[term][layout.effect(term, equation, c - firstColumn[term])],
            level[term],
            design[c],
            v);
      }
    }
  }

  /**
   * One row's predictor at every draw.
   *
   * @param level the row's in each term, or {@link #OMITTED}
   */
  public double[] overDraws(int equation, double[][] design, int row, int[] level, Draws draws) {
    double[] eta = new double[draws.count()];
    if (layout.hasOffset()) {
      Arrays.fill(eta, design[firstColumn[terms]][row]);
    }
    for (int c = 0; c < fixedColumns; c++) {
      Vectors.addScaled(
          eta, design[c][row], draws.coefficient(layout.coefficient(equation, c)), eta.length);
    }
    for (int term = 0; term < terms; term++) {
      for (int c = 0; level[term] != OMITTED && c < layout.width(term); c++) {
        double[] effect = draws.effect(term, level[term], layout.effect(term, equation, c));
        Vectors.addScaled(eta, design[firstColumn[term] + c][row], effect, eta.length);
      }
    }
    return eta;
  }
}
