package dev.canvass.sampler.products;

import dev.canvass.model.ResponsePattern;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * Where a pattern's columns of X, or of one term's Z, enter its items' predictors: regressor r adds
 * {@code column[r]} times {@code parameter[r]} to {@code item[r]}. A parameter is a coefficient, or
 * one of a level's effects. Items of a panel may share it.
 */
public record Regressors(int[] item, int[] column, int[] parameter) {
  /** The parameter is a function of the equation and the column among one wave's {@code width}. */
  static Regressors of(ResponsePattern pattern, int width, IntBinaryOperator parameter) {
    int count = pattern.items * width;
    return new Regressors(
        IntStream.range(0, count).map(r -> r / width).toArray(),
        IntStream.range(0, count).map(r -> pattern.wave[r / width] * width + r % width).toArray(),
        IntStream.range(0, count)
            .map(r -> parameter.applyAsInt(pattern.equation[r / width], r % width))
            .toArray());
  }

  public int count() {
    return item.length;
  }
}
