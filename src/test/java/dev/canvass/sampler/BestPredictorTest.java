package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/** Against dense algebra, in a panel with missing items, crossed slopes, an offset and a spread. */
final class BestPredictorTest {
  private final Sample sample =
      JointDistributionTest.structure(
          design -> {
            design.panel = true;
            design.missing = true;
            design.fixed = "x";
            design.more = "+ offset(size) + (x | rater)";
            design.spread = "~ x + (1 | region)";
          },
          8,
          false);

  private final RandomStream random = new RandomStream(1, RandomStream.Purpose.SIMULATION, 0);
  private final Truth truth = Truth.typical(sample, random);

  /** Each observed item's response and row. */
  private final List<int[]> items =
      IntStream.range(0, 2 * sample.rows())
          .mapToObj(i -> new int[] {i % 2, i / 2})
          .filter(item -> sample.isObserved(item[0], item[1]))
          .toList();

  private final BestPredictor predictor =
      new BestPredictor(
          BestPredictor.model(
              sample,
              new Priors(
                  Collections.nCopies(2, CovariancePrior.huangWand()),
                  CovariancePrior.huangWand(),
                  new double[] {1, 1},
                  new double[][] {{1}, {1, 1}},
                  new double[] {1, 1},
                  new double[truth.beta().length])),
          truth.draw());

  @Test
  void scoresAreTheProjectedValues() {
    double[][] latent = truth.latent(sample, random);
    SimpleMatrix x = new SimpleMatrix(items.size(), truth.beta().length);
    SimpleMatrix y = new SimpleMatrix(items.size(), 1);
    for (int i = 0; i < items.size(); i++) {
      int row = items.get(i)[1];
      y.set(i, latent[items.get(i)[0]][row] - sample.offset(row));
      for (int c = 0; c < 2; c++) {
        x.set(i, 2 * equation(i) + c, sample.x()[c][row]);
      }
    }
    SimpleMatrix inverse = covariance().invert();
    SimpleMatrix weighted = inverse.mult(x);
    SimpleMatrix expected =
        inverse
            .minus(weighted.mult(x.transpose().mult(weighted).solve(weighted.transpose())))
            .mult(y);
    double[][] scores = predictor.scores(predictor.netOfFit(latent));
    assertThat(items.stream().mapToDouble(item -> scores[item[0]][item[1]]).toArray())
        .containsExactly(expected.getDDRM().getData(), within(1e-9));
  }

  /** Under the right covariance V, a replicate's y' V^-1 y is chi-square. */
  @Test
  void replicatesHaveTheModelsCovariance() {
    SimpleMatrix inverse = covariance().invert();
    ChiSquaredDistribution chiSquare = new ChiSquaredDistribution(items.size());
    Stochastic.assertUniform(
        Stream.generate(() -> predictor.simulate(truth.beta(), random).values())
            .limit(2000)
            .map(
                values ->
                    new SimpleMatrix(
                        items.stream().mapToDouble(item -> values[item[0]][item[1]]).toArray()))
            .mapToDouble(y -> chiSquare.cumulativeProbability(y.dot(inverse.mult(y))))
            .toArray());
  }

  private int equation(int item) {
    return Truth.equation(sample, items.get(item)[0], items.get(item)[1]);
  }

  private SimpleMatrix covariance() {
    int[] unit = sample.unitOfRow();
    SimpleMatrix v = new SimpleMatrix(items.size(), items.size());
    for (int i = 0; i < items.size(); i++) {
      for (int j = 0; j < items.size(); j++) {
        int a = items.get(i)[1];
        int b = items.get(j)[1];
        double sum =
            unit[a] == unit[b]
                ? truth.sigma()[0][4 * equation(i) + equation(j)]
                    * Math.sqrt(truth.spread().h(sample, a) * truth.spread().h(sample, b))
                : 0;
        for (int t = 0; t < 2; t++) {
          RandomTerm term = sample.terms().get(t);
          int q = term.z().length;
          for (int k = 0; term.level()[a] == term.level()[b] && k < q * q; k++) {
            sum +=
                term.z()[k / q][a]
                    * term.z()[k % q][b]
                    * truth.delta()[t][(equation(i) * q + k / q) * 4 * q + equation(j) * q + k % q];
          }
        }
        v.set(i, j, sum);
      }
    }
    return v;
  }
}
