package dev.canvass.numerics.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A QR factorisation that grows a column at a time and says which columns add nothing. It keeps the
 * columns' order, as R does, so that the later of two aliased columns is the one named.
 * Gram-Schmidt is applied twice, which makes it as accurate as Householder's method.
 */
public final class Orthogonaliser {
  /** R's lm() uses this tolerance. */
  private static final double USUAL_TOLERANCE = 1e-7;

  private final double tolerance;
  private final List<double[]> basis = new ArrayList<>();

  /** A column is aliased if less than this share of its length lies outside the earlier ones. */
  public Orthogonaliser(double tolerance) {
    this.tolerance = tolerance;
  }

  public Orthogonaliser() {
    this(USUAL_TOLERANCE);
  }

  /** Returns a basis for the span of some columns. */
  public static Orthogonaliser of(double[][] columns) {
    Orthogonaliser basis = new Orthogonaliser();
    Arrays.stream(columns).forEach(basis::add);
    return basis;
  }

  /** Returns the places of the columns that are zero, or combinations of earlier ones. */
  public static List<Integer> aliased(double[][] columns) {
    Orthogonaliser basis = new Orthogonaliser();
    List<Integer> aliased = new ArrayList<>();
    for (int c = 0; c < columns.length; c++) {
      if (!basis.add(columns[c])) {
        aliased.add(c);
      }
    }
    return aliased;
  }

  public int rank() {
    return basis.size();
  }

  /** Extends the basis by the column, or returns false if it is aliased. */
  public boolean add(double[] column) {
    int n = column.length;
    double[] rest = residual(column);
    double length = Math.sqrt(Vectors.dot(rest, rest, n));
    if (!(length > tolerance * Math.sqrt(Vectors.dot(column, column, n)))) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      rest[i] /= length;
    }
    basis.add(rest);
    return true;
  }

  /** Whether a column is a combination of those so far. */
  public boolean spans(double[] column) {
    double[] rest = residual(column);
    return !(Vectors.dot(rest, rest, rest.length)
        > tolerance * tolerance * Vectors.dot(column, column, column.length));
  }

  /** Q' column. */
  public double[] coordinates(double[] column) {
    return basis.stream().mapToDouble(unit -> Vectors.dot(unit, column, column.length)).toArray();
  }

  /** (I - Q Q') column. */
  public double[] residual(double[] column) {
    double[] rest = column.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (double[] unit : basis) {
        Vectors.addScaled(rest, -Vectors.dot(unit, rest, rest.length), unit, rest.length);
      }
    }
    return rest;
  }
}
