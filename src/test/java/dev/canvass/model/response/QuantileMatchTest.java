package dev.canvass.model.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The match against the sums that define it. */
final class QuantileMatchTest {
  private static final int N = 1500;
  private static final ResponseScale LOG =
      new ResponseScale(
          "y",
          new Transformation.Log(),
          1,
          -1,
          Double.POSITIVE_INFINITY,
          false,
          false,
          RoundingSteps.NONE,
          null,
          null);

  private final RandomGenerator random = Simulation.random(1);
  private final double[] means = random.doubles(N, 1, 3).toArray();
  private final double[] sds = random.doubles(N, 0.4, 0.9).toArray();
  private final double[] weights = random.doubles(N, 1, 10).toArray();

  /** Skewed values, of which the smallest are 0 and some in the middle are 10. */
  private final double[] y =
      Arrays.stream(means)
          .map(mean -> Math.exp(mean + random.nextExponential() - 1))
          .map(value -> value < 2 ? 0 : Math.abs(value - 10) < 1 ? 10 : value)
          .toArray();

  private final ValueBins bins = new ValueBins(y, LOG, ValueBins.LEAST_HEAP);
  private final Knots knots = QuantileMatch.of(bins, LOG, new LatentUnits(weights, means, sds));

  @Test
  void theModelGivesEachKnotTheWeightedShareOfTheValues() {
    assertThat(bins.floor()).isZero();
    assertThat(Arrays.stream(knots.values()).filter(value -> value == 10)).hasSize(2);
    for (int k = 0; k < bins.cuts(); k++) {
      double border = bins.cuts.get(k).beside();
      double score = knots.scores()[k];
      double seen = mean(i -> y[i] < border ? 1 : 0);
      double standardError = Math.sqrt(seen * (1 - seen) / N);
      assertThat(mean(i -> Normal.cdf((score - means[i]) / sds[i])))
          .isCloseTo(seen, within(0.1 * standardError));
    }
  }

  @Test
  void theShareBelowALineIsExactBesideATieThatIsNoHeap() {
    double[] tied = Arrays.stream(y).map(value -> Math.abs(value - 5) < 0.04 ? 5 : value).toArray();
    assertThat(Arrays.stream(tied).filter(value -> value == 5).count()).isBetween(5L, 14L);
    for (double line : new double[] {5, Math.nextUp(5.0), 5.001}) {
      ValueBins cut = new ValueBins(tied, LOG, ValueBins.LEAST_HEAP, line);
      double score =
          LOG.through(QuantileMatch.of(cut, LOG, new LatentUnits(weights, means, sds)))
              .toLatent(line);
      double seen = mean(i -> tied[i] < line ? 1 : 0);
      assertThat(mean(i -> Normal.cdf((score - means[i]) / sds[i])))
          .isCloseTo(seen, within(0.1 * Math.sqrt(seen * (1 - seen) / N)));
    }
  }

  /** The other outcomes are far from what the model expects, and must not move the map. */
  @Test
  void withoutNonresponseTheOtherOutcomesChangeNothing() {
    LatentUnits all = new LatentUnits(weights, means, sds);
    LatentUnits given =
        new LatentUnits(
            weights,
            Arrays.stream(means).map(mean -> mean + 0.3 * random.nextExponential()).toArray(),
            Arrays.stream(sds).map(sd -> 0.8 * sd).toArray());
    Knots matched = QuantileMatch.ofRespondents(bins, LOG, given, all, given);
    assertThat(matched.scores()).containsExactly(knots.scores(), within(1e-9));
    assertThat(matched.upperSlope()).isCloseTo(knots.upperSlope(), within(1e-9));
  }

  @Test
  void theUpperTailKeepsItsMeanOnTheBaseScale() {
    ResponseScale matched = LOG.through(knots);
    double edge = Math.log1p(knots.values()[bins.cuts() - 1]);
    double expected =
        IntStream.range(0, 1600)
            .mapToDouble(node -> (node + 0.5) / 100 - 8)
            .map(
                z ->
                    Math.exp(Normal.logDensity(z))
                        / 100
                        * mean(
                            i ->
                                Math.max(
                                    0,
                                    Math.log1p(matched.toOriginal(means[i] + sds[i] * z)) - edge)))
            .sum();
    assertThat(expected / mean(i -> Math.max(0, Math.log1p(y[i]) - edge)))
        .isCloseTo(1, within(0.002));
  }

  private double mean(IntToDoubleFunction value) {
    return IntStream.range(0, N).mapToDouble(i -> weights[i] * value.applyAsDouble(i)).sum()
        / Arrays.stream(weights).sum();
  }
}
