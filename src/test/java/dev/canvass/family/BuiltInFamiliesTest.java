package dev.canvass.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.AbstractIntegerDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.IntegerDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Against Commons Math's distributions. */
final class BuiltInFamiliesTest {
  private static final double DISPERSION = 0.7;

  static Stream<Arguments> cases() {
    return Stream.of(Family.binomial(), Family.poisson(), Family.negativeBinomial())
        .flatMap(
            family ->
                Stream.of(
                        new double[] {1, 0.4},
                        new double[] {7, -1},
                        new double[] {30, 2.5},
                        new double[] {45, -0.9},
                        new double[] {2000, -6},
                        new double[] {1e6, -2})
                    .map(each -> Arguments.of(family, (int) each[0], each[1])));
  }

  private static AbstractIntegerDistribution peer(Family family, int n, double eta) {
    double mean = n * Math.exp(eta);
    if (family.equals(Family.binomial())) {
      return new BinomialDistribution(null, n, 1 / (1 + Math.exp(-eta)));
    }
    // Its size must be whole, and is 4 for each unit.
    return family.equals(Family.poisson())
        ? new PoissonDistribution(mean)
        : new PascalDistribution(null, 4 * n, 4.0 * n / (4.0 * n + mean));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void probabilitiesAndMomentsAreThePeers(Family family, int n, double eta) {
    AbstractIntegerDistribution peer = peer(family, n, eta);
    for (double share : new double[] {0.001, 0.4, 0.999}) {
      int y = peer.inverseCumulativeProbability(share);
      assertThat(
              family.logKernel(y, Given.of(n, eta, 0.5))
                  + family.logConstant(y, Given.of(n, 0, 0.5)))
          .isCloseTo(peer.logProbability(y), within(1e-6));
      if (y < family.support().most(n)) {
        assertThat(family.cdf(y, Given.of(n, eta, 0.5)))
            .isCloseTo(peer.cumulativeProbability(y), within(1e-7));
      }
    }
    double[] moments = family.moments(Given.of(n, eta, 0.5), 0);
    assertThat(moments[0] / peer.getNumericalMean()).isCloseTo(1, within(1e-12));
    assertThat((moments[1] - moments[0] * moments[0]) / peer.getNumericalVariance())
        .isCloseTo(1, within(1e-8));
    assertThat(family.variance(Given.of(n, eta, 0.5)) / peer.getNumericalVariance())
        .isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void drawsHaveThePeersDistribution(Family family, int n, double eta) {
    IntegerDistribution peer = peer(family, n, eta);
    RandomGenerator random = Simulation.random(1);
    Map<Integer, Double> cdfs = new HashMap<>();
    Stochastic.assertUniform(
        DoubleStream.generate(
                () -> {
                  int y = (int) family.draw(Given.of(n, eta, 0.5), random);
                  double below = cdfs.computeIfAbsent(y - 1, peer::cumulativeProbability);
                  return below
                      + random.nextDouble()
                          * (cdfs.computeIfAbsent(y, peer::cumulativeProbability) - below);
                })
            .limit(200_000)
            .toArray());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void derivativesAreThoseOfTheKernel(Family family, int n, double eta) {
    double y = Math.floor(n / 3.0);
    DoubleUnaryOperator kernel = at -> family.logKernel(y, Given.of(n, at, DISPERSION));
    double[] score = new double[1];
    double[] weight = new double[1];
    double sum =
        family.differentiate(
            new FamilyRows(
                new double[] {y},
                new double[] {n},
                new double[][] {{eta}},
                new double[] {DISPERSION}),
            0,
            score,
            weight,
            true);
    double h = 1e-3;
    double above = kernel.applyAsDouble(eta + h);
    double below = kernel.applyAsDouble(eta - h);
    assertThat(sum).isCloseTo(kernel.applyAsDouble(eta), within(1e-9 * n));
    assertThat(score[0]).isCloseTo((above - below) / (2 * h), within(1e-5 * n));
    assertThat(weight[0])
        .isCloseTo((2 * kernel.applyAsDouble(eta) - above - below) / (h * h), within(1e-5 * n));
  }

  @Test
  void aVanishingDispersionGivesThePoisson() {
    Family family = Family.negativeBinomial();
    PoissonDistribution peer = new PoissonDistribution(Math.exp(3));
    assertThat(
            family.logKernel(25, Given.of(1, 3, 1e-7))
                + family.logConstant(25, Given.of(1, 0, 1e-7)))
        .isCloseTo(peer.logProbability(25), within(1e-9));
    assertThat(family.cdf(25, Given.of(1, 3, 1e-7)))
        .isCloseTo(peer.cumulativeProbability(25), within(1e-6));
  }
}
