package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The block with known covariances, against the inverse of its dense precision matrix. */
final class GaussianBlockTest {
  private final RandomGenerator random = Simulation.random(4);

  @ParameterizedTest
  @EnumSource(names = {"SLOPES", "PANEL", "NESTED", "SHARED_OCCASIONS"})
  void matchesADenseComputation(JointDistributionTest.Shape shape) {
    for (SurveyModel.Shortcut shortcut :
        List.of(SurveyModel.Shortcut.NONE, SurveyModel.Shortcut.BATCHED)) {
      assertMatches(shape.structure, shortcut);
    }
  }

  @Test
  void matchesWithCrossedTerms() {
    Sample sample =
        JointDistributionTest.structure(
            design -> {
              design.panel = true;
              design.missing = true;
              design.more = "+ (1 | region) + (x | rater) + (1 | group)";
            },
            8,
            false);
    assertMatches(sample, SurveyModel.Shortcut.NONE);
  }

  private void assertMatches(Sample structure, SurveyModel.Shortcut shortcut) {
    World world =
        new World(structure, ProperPrior.HUANG_WAND, Truth.typical(structure, random), random);
    JointNormal dense = new JointNormal(world);
    SimpleMatrix covariance = dense.precision.invert();
    SimpleMatrix mean = covariance.mult(dense.linear);
    SurveyModel model = world.model(shortcut);
    KnownCovariances known =
        new KnownCovariances(
            model,
            Arrays.stream(world.truth.delta()).flatMapToDouble(Arrays::stream).toArray(),
            world.truth.sigma());
    for (int trial = 0; trial < 10; trial++) {
      double[] a = normals(structure.layout().coefficients());
      double[][][] c = model.products.newEffects();
      Arrays.stream(c).forEach(term -> Arrays.setAll(term, i -> normals(term[i].length)));
      SimpleMatrix contrast = dense.vector(a, c);
      assertThat(known.mean(a, c)).isCloseTo(contrast.dot(mean), within(1e-9));
      assertThat(known.variance(a, c))
          .isCloseTo(contrast.dot(covariance.mult(contrast)), within(1e-8));
    }
    // Whitened by the dense precision, the sampler's own draws are standard normal.
    ChainState state = world.toChain(model);
    double[] beta = new double[structure.layout().coefficients()];
    ChiSquaredDistribution squares = new ChiSquaredDistribution(mean.getNumRows());
    Stochastic.assertUniform(
        DoubleStream.generate(
                () -> {
                  state.block.draw(random, state.coefficients, state.effects);
                  model.basis.toCoefficients(state.coefficients.get(), beta);
                  SimpleMatrix gap = dense.vector(beta, state.effects.get()).minus(mean);
                  return squares.cumulativeProbability(gap.dot(dense.precision.mult(gap)));
                })
            .limit(2000)
            .toArray());
    for (int term = 0; term < structure.terms().size(); term++) {
      SimpleMatrix u = new SimpleMatrix(state.effects.get()[term]);
      assertThat(state.effectScatter(term))
          .containsExactly(u.mult(u.transpose()).getDDRM().getData(), within(1e-9));
    }
  }

  private double[] normals(int n) {
    return DoubleStream.generate(random::nextGaussian).limit(n).toArray();
  }

  /** Over beta, and then each term's effects by level. */
  private static final class JointNormal {
    final SimpleMatrix precision;
    SimpleMatrix linear;

    private final Sample sample;
    private final int[] start;

    JointNormal(World world) {
      sample = world.sample;
      Layout layout = sample.layout();
      start = new int[sample.terms().size() + 1];
      start[0] = layout.coefficients();
      for (int t = 0; t + 1 < start.length; t++) {
        start[t + 1] = start[t] + sample.terms().get(t).count() * layout.effects(t);
      }
      int n = start[start.length - 1];
      precision = SimpleMatrix.identity(n).scale(World.COEFFICIENT_PRECISION);
      linear = new SimpleMatrix(n, 1);
      for (int t = 0; t + 1 < start.length; t++) {
        int d = layout.effects(t);
        precision.insertIntoThis(
            start[t],
            start[t],
            SimpleMatrix.identity(sample.terms().get(t).count())
                .kron(new SimpleMatrix(d, d, true, world.truth.delta()[t]).invert()));
      }
      Arrays.stream(sample.units())
          .forEach(
              rows ->
                  addUnit(rows, world.truth.sigma()[layout.blockOf(sample.occasion()[rows[0]])]));
    }

    SimpleMatrix vector(double[] beta, double[][][] effects) {
      return new SimpleMatrix(
          Stream.concat(
                  Stream.of(beta),
                  Arrays.stream(effects)
                      .map(term -> new SimpleMatrix(term).transpose().getDDRM().getData()))
              .flatMapToDouble(Arrays::stream)
              .toArray());
    }

    private void addUnit(int[] rows, double[] sigma) {
      int p = sample.y().length;
      int size = Truth.order(sigma);
      int[] items =
          IntStream.range(0, rows.length * p)
              .filter(i -> sample.isObserved(i % p, rows[i / p]))
              .toArray();
      SimpleMatrix design = new SimpleMatrix(items.length, linear.getNumRows());
      SimpleMatrix pick = new SimpleMatrix(items.length, size);
      SimpleMatrix y = new SimpleMatrix(items.length, 1);
      for (int a = 0; a < items.length; a++) {
        int row = rows[items[a] / p];
        int response = items[a] % p;
        int equation = Truth.equation(sample, response, row);
        pick.set(a, (sample.occasion()[row] * p + response) % size, 1);
        y.set(a, sample.y()[response][row] - sample.offset(row));
        for (int c = 0; c < sample.x().length; c++) {
          design.set(a, equation * sample.x().length + c, sample.x()[c][row]);
        }
        for (int t = 0; t + 1 < start.length; t++) {
          RandomTerm term = sample.terms().get(t);
          for (int c = 0; c < term.z().length; c++) {
            design.set(
                a,
                start[t]
                    + term.level()[row] * sample.layout().effects(t)
                    + equation * term.z().length
                    + c,
                term.z()[c][row]);
          }
        }
      }
      SimpleMatrix weighted =
          design
              .transpose()
              .mult(
                  pick.mult(new SimpleMatrix(size, size, true, sigma))
                      .mult(pick.transpose())
                      .invert());
      precision.setTo(precision.plus(weighted.mult(design)));
      linear = linear.plus(weighted.mult(y));
    }
  }
}
