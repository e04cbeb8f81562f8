package dev.canvass.multilevel;

import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Unconstrained coordinates around a point. Each factor is Q (D + T), with Q and D the principal
 * axes there and T lower triangular. Every point is feasible, and a singular optimum is an ordinary
 * minimum. A fixed Cholesky factor would be ill-conditioned where its first pivot is small.
 */
final class LocalCoordinates {
  /** Element (row, column) of a term's T is this unit times the coordinate. */
  private record Coordinate(int term, int row, int column, double unit) {}

  private final double[] alpha;
  private final List<PrincipalAxes> axes = new ArrayList<>();
  private final List<Coordinate> coordinates = new ArrayList<>();

  LocalCoordinates(Criterion criterion, VarianceParameters origin) {
    alpha = origin.alpha();
    for (int term = 0; term < origin.factors().length; term++) {
      PrincipalAxes principal = PrincipalAxes.of(origin.factors()[term]);
      axes.add(principal);
      // A penalty bends on the scale of an axis; the likelihood not below that of a group's mean.
      double least =
          criterion.penalty.isNone() ? 1 / criterion.design.random().get(term).rowsPerGroup() : 0;
      for (int row = 0; row < principal.lengths().length; row++) {
        double unit = Math.sqrt(Math.pow(principal.lengths()[row], 2) + least);
        for (int column = 0; column <= row; column++) {
          coordinates.add(new Coordinate(term, row, column, unit));
        }
      }
    }
  }

  int size() {
    return coordinates.size() + alpha.length;
  }

  VarianceParameters at(double[] position) {
    double[][][] factors =
        axes.stream().map(each -> each.factor(k -> each.lengths()[k])).toArray(double[][][]::new);
    for (int k = 0; k < coordinates.size(); k++) {
      Coordinate coordinate = coordinates.get(k);
      double[][] rotation = axes.get(coordinate.term()).rotation();
      for (int i = 0; i < rotation.length; i++) {
        factors[coordinate.term()][i][coordinate.column()] +=
            rotation[i][coordinate.row()] * coordinate.unit() * position[k];
      }
    }
    double[] moved = alpha.clone();
    Arrays.setAll(moved, k -> alpha[k] + position[coordinates.size() + k]);
    return new VarianceParameters(factors, moved);
  }

  /** The gradient at a position, from that with respect to Gamma there: 2 Q' G L. */
  double[] gradient(double[] position, Criterion.Gradient gradient) {
    double[][][] factors = at(position).factors();
    double[][][] slopes = new double[factors.length][][];
    Arrays.setAll(
        slopes,
        term ->
            Matrices.product(
                Vectors.transpose(axes.get(term).rotation()),
                Matrices.product(gradient.gamma()[term], factors[term])));
    return DoubleStream.concat(
            coordinates.stream()
                .mapToDouble(
                    each -> 2 * each.unit() * slopes[each.term()][each.row()][each.column()]),
            Arrays.stream(gradient.alpha()))
        .toArray();
  }
}
