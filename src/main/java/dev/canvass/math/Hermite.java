package dev.canvass.math;

import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss-Hermite quadrature: E f(Z) for a standard normal Z is about the sum of weight f(node). */
public record Hermite(double[] nodes, double[] weights) {
  public static Hermite of(int points) {
    GaussIntegrator rule = new GaussIntegratorFactory().hermite(points);
    return new Hermite(
        IntStream.range(0, points).mapToDouble(i -> Math.sqrt(2) * rule.getPoint(i)).toArray(),
        IntStream.range(0, points)
            .mapToDouble(i -> rule.getWeight(i) / Math.sqrt(Math.PI))
            .toArray());
  }
}
