package dev.canvass.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Coefficients that are eliminated together: the fixed effects, all crossed effects, or one nested
 * group's effects. Its front is the columns that its rows can touch: first the outer ones, which
 * are y and its ancestors' columns, then its own.
 *
 * <p>A symmetric matrix over all columns is stored as each block's own rows of its front, up to the
 * diagonal, in one flat array. Element 0 belongs to y.
 */
final class Block {
  final int id;
  final BlockLevel level;
  final @Nullable Block parent;
  final int outer;
  final List<Block> children = new ArrayList<>(0);

  /** The outer columns' places in the parent's front, where they are only some of it. */
  final int @Nullable [] places;

  private final int offset;

  Block(int id, BlockLevel level, @Nullable Block parent, int @Nullable [] places, int offset) {
    this.id = id;
    this.level = level;
    this.parent = parent;
    this.places = places;
    this.offset = offset;
    this.outer = places != null ? places.length : parent == null ? 1 : parent.width();
  }

  int size() {
    return level.size();
  }

  int width() {
    return outer + size();
  }

  /** Where one of its own rows starts in a flat matrix. */
  int start(int row) {
    return offset + row * width();
  }

  /** A copy of its own rows of a flat matrix, without the first few columns. */
  double[][] rows(double[] flat, int skipped) {
    double[][] rows = new double[size()][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = Arrays.copyOfRange(flat, start(row) + skipped, start(row + 1));
    }
    return rows;
  }

  /** Its outer part of a symmetric matrix over the parent's front, less the first few columns. */
  double[][] gather(double[][] parentFront, int skipped) {
    if (places == null) {
      return parentFront;
    }
    double[][] lower = Matrices.zeros(outer - skipped, outer - skipped);
    for (int i = skipped; i < outer; i++) {
      for (int j = skipped; j <= i; j++) {
        lower[i - skipped][j - skipped] = parentFront[places[i] - skipped][places[j] - skipped];
      }
    }
    return lower;
  }

  /** Where to add to the parent's front. {@link #scatter} completes the addition. */
  double[][] accumulator(double[][] parentFront, int skipped) {
    return places == null ? parentFront : Matrices.zeros(outer - skipped, outer - skipped);
  }

  void scatter(double[][] accumulator, double[][] parentFront, int skipped) {
    for (int i = skipped; places != null && i < outer; i++) {
      for (int j = skipped; j <= i; j++) {
        parentFront[places[i] - skipped][places[j] - skipped] +=
            accumulator[i - skipped][j - skipped];
      }
    }
  }

  /** The outer rows followed by the own rows. It shares them, so it can be updated in place. */
  static double[][] front(double[][] outerRows, double[][] ownRows) {
    double[][] front = new double[outerRows.length + ownRows.length][];
    System.arraycopy(outerRows, 0, front, 0, outerRows.length);
    System.arraycopy(ownRows, 0, front, outerRows.length, ownRows.length);
    return front;
  }
}
