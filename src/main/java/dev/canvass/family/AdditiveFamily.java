package dev.canvass.family;

import java.util.random.RandomGenerator;

/**
 * A family of counts in which the total of units with the same predictors follows the family too,
 * with their number as {@link Given#units}. The total's log kernel must be the sum of the units'. A
 * sweep then costs the same for people as for their table of cells, and the fill-in draws a cell
 * whole.
 */
public interface AdditiveFamily extends Family {
  @Override
  double logKernel(double y, Given given);

  @Override
  double logConstant(double y, Given given);

  @Override
  default double logDensity(double y, Given given) {
    return logKernel(y, given) + logConstant(y, given);
  }

  /** One unit's count, given the total of at least two units. */
  double drawPart(double total, Given given, RandomGenerator random);
}
