package dev.canvass.support;

import dev.canvass.prior.CovariancePrior;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The built-in proper priors, each drawn from its definition with reference scales of 1. */
public enum ProperPrior {
  HUANG_WAND,
  INVERSE_WISHART,
  WISHART,
  LKJ;

  private static final int NU = 4;
  private static final int EXCESS = 2;
  private static final int ETA = 2;
  private static final double RATE = 3;

  public CovariancePrior prior() {
    return switch (this) {
      case HUANG_WAND -> CovariancePrior.huangWand(NU, 1);
      case INVERSE_WISHART -> CovariancePrior.inverseWishart(NU, 1);
      case WISHART -> CovariancePrior.wishart(EXCESS, RATE);
      case LKJ -> CovariancePrior.lkj(ETA, NU, 1);
    };
  }

  public double[] draw(int d, RandomGenerator random) {
    SimpleMatrix matrix =
        switch (this) {
          // 1 / a is gamma(1/2, 1), which is half a squared normal.
          case HUANG_WAND ->
              scaled(
                  wishart(NU + d - 1, d, random).invert(),
                  i -> Math.sqrt(NU) * Math.abs(random.nextGaussian()));
          case INVERSE_WISHART -> wishart(NU + d - 1, d, random).invert().scale(NU);
          case WISHART -> wishart(d + EXCESS, d, random).divide(2 * RATE);
          case LKJ -> {
            SimpleMatrix w = wishart(2 * ETA + d - 1, d, random);
            yield scaled(
                w,
                i ->
                    Math.abs(random.nextGaussian())
                        / Math.sqrt(wishart(NU, 1, random).get(0) / NU * w.get(i, i)));
          }
        };
    return matrix.plus(matrix.transpose()).divide(2).getDDRM().getData();
  }

  private static SimpleMatrix wishart(int degrees, int d, RandomGenerator random) {
    SimpleMatrix normals =
        new SimpleMatrix(
            d,
            degrees,
            true,
            DoubleStream.generate(random::nextGaussian).limit((long) d * degrees).toArray());
    return normals.mult(normals.transpose());
  }

  private static SimpleMatrix scaled(SimpleMatrix matrix, IntToDoubleFunction scale) {
    SimpleMatrix diagonal =
        SimpleMatrix.diag(IntStream.range(0, matrix.getNumRows()).mapToDouble(scale).toArray());
    return diagonal.mult(matrix).mult(diagonal);
  }
}
