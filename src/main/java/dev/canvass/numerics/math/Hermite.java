package dev.canvass.numerics.math;

import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss-Hermite quadrature: E f(Z) for a standard normal Z is about the sum of weight f(node). */
public record Hermite(double[] nodes, double[] weights) {
  private static final Hermite POINT = new Hermite(new double[] {0}, new double[] {1});

  /** The rules are made on first use, since most fits never need them. */
  private static final class Rules {
    static final Hermite NARROW = of(9);
    static final Hermite WIDE = of(61);
  }

  /** A rule that suffices for the logistic or the exponential of a normal with this variance. */
  public static Hermite forVariance(double variance) {
    return variance == 0 ? POINT : variance < 1 ? Rules.NARROW : Rules.WIDE;
  }

  public static Hermite of(int points) {
    GaussIntegrator rule = new GaussIntegratorFactory().hermite(points);
    return new Hermite(
        IntStream.range(0, points).mapToDouble(i -> Math.sqrt(2) * rule.getPoint(i)).toArray(),
        IntStream.range(0, points)
            .mapToDouble(i -> rule.getWeight(i) / Math.sqrt(Math.PI))
            .toArray());
  }
}
