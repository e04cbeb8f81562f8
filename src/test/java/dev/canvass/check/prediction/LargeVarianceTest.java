package dev.canvass.check.prediction;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.fit.Job;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.Components;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tiny areas that differ widely, where neither importance sampling nor a normal approximation
 * serves.
 */
final class LargeVarianceTest {
  private static final int DRAWS = 4000;
  private static final int POINTS = 4000;

  static Stream<CountSurvey> shapes() {
    return Stream.of(
        new CountSurvey(Family.binomial(), 100, area -> 1 + area % 2, 1, -0.5, 3),
        new CountSurvey(Family.poisson(), 100, area -> 1 + area % 2, 1, -1.5, 1.5));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void deletedProbabilitiesAtKnownParametersAreThoseOfQuadrature(CountSurvey shape) {
    Columns data = shape.draw(1);
    Sample sample = new Job(shape.settings(data), warning -> {}).sample().sample();
    DrawLayout places = Components.drawLayout(sample);
    double[] parameters = {shape.intercept(), 0.5, shape.areaSd() * shape.areaSd()};
    double[][] effects = new double[shape.areas()][];
    Arrays.setAll(
        effects,
        area ->
            quantiles(
                heights(shape, sample, other -> sample.cluster()[other] == area), shape.areaSd()));
    Posterior known =
        new Posterior(
            sample,
            places,
            (chain, draw, place) -> place < 3 ? parameters[place] : effects[place - 3][draw],
            1,
            DRAWS,
            1,
            0);
    List<DeletedUnit> units = LeaveOneOut.of(known, (part, index) -> known, 1, share -> {}).units();
    for (int row = 0; row < sample.rows(); row++) {
      int own = row;
      IntPredicate inArea = other -> sample.cluster()[other] == sample.cluster()[own];
      double exact =
          Math.log(
              Arrays.stream(heights(shape, sample, inArea)).sum()
                  / Arrays.stream(heights(shape, sample, inArea.and(other -> other != own))).sum());
      // Weights that are left to chance have a variance of at most 0.1.
      Stochastic.assertNear("row " + row, units.get(row).logCpo(), exact, Math.sqrt(0.1 / DRAWS));
    }
  }

  /** The prior times some rows' likelihood, on a grid of standardised effects. */
  private static double[] heights(CountSurvey shape, Sample sample, IntPredicate rows) {
    int[] members = IntStream.range(0, sample.rows()).filter(rows).toArray();
    return IntStream.range(0, POINTS)
        .mapToDouble(
            point -> {
              double log = -0.5 * z(point) * z(point);
              for (int member : members) {
                double y = sample.y()[0][member];
                log +=
                    shape
                            .family()
                            .logKernel(
                                y,
                                Given.of(
                                    1,
                                    shape.intercept()
                                        + sample.x()[1][member] / 2
                                        + shape.areaSd() * z(point),
                                    0))
                        + shape.family().logConstant(y, Given.of(1, 0, 0));
              }
              return Math.exp(log);
            })
        .toArray();
  }

  private static double[] quantiles(double[] heights, double sd) {
    double[] cumulative = heights.clone();
    Arrays.parallelPrefix(cumulative, Double::sum);
    return IntStream.range(0, DRAWS)
        .mapToDouble(
            draw ->
                sd
                    * z(
                        -1
                            - Arrays.binarySearch(
                                cumulative, cumulative[POINTS - 1] * (draw + 0.5) / DRAWS)))
        .toArray();
  }

  private static double z(int point) {
    return 16.0 * point / POINTS - 8;
  }
}
