package dev.canvass.design.calibration;

import dev.canvass.design.RepresentedUnits;
import dev.canvass.formula.Nesting;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The mean of the effects in a term's unsampled levels, where the levels were drawn with unequal
 * chances. A sampled level stands for the members that its rows stand for, less those of its own,
 * so the mean is that of the sampled effects with those weights.
 */
final class UnsampledLevels {
  final int term;
  private final BayesianBootstrap bootstrap;

  private UnsampledLevels(int term, BayesianBootstrap bootstrap) {
    this.term = term;
    this.bootstrap = bootstrap;
  }

  /** It is absent if no level stands for others. The strata are those of the fitted rows. */
  static Optional<UnsampledLevels> of(
      Sample sample, int term, RepresentedUnits units, int[] strata) {
    RandomTerm own = sample.terms().get(term);
    double[][] toFillIn = units.toFillIn(term);
    double[] others = new double[own.count()];
    BitSet counted = new BitSet();
    for (int row = 0; row < sample.rows(); row++) {
      int level = own.level()[row];
      int occasion = sample.occasion()[row];
      others[level] += units.unobserved[row] * sample.unitsIn(row);
      if (!counted.get(level * toFillIn[level].length + occasion)) {
        counted.set(level * toFillIn[level].length + occasion);
        others[level] -= toFillIn[level][occasion];
      }
    }
    double largest = Vectors.max(others, 0, others.length);
    Arrays.setAll(others, level -> Math.max(others[level], 1e-9 * largest));
    return largest > 0
        ? Optional.of(
            new UnsampledLevels(
                term,
                new BayesianBootstrap(
                    others,
                    IntStream.range(0, others.length).toArray(),
                    Nesting.parents(strata, own.level()))))
        : Optional.empty();
  }

  double[] effectMeans(Posterior posterior, int draw, RandomGenerator random) {
    double[] weights = bootstrap.draw(random);
    double[] means = new double[posterior.sample().layout().effects(term)];
    IntToDoubleFunction atPlace = posterior.at(draw);
    for (int level = 0; level < weights.length; level++) {
      for (int effect = 0; effect < means.length; effect++) {
        means[effect] +=
            weights[level] * atPlace.applyAsDouble(posterior.places().effect(term, level, effect));
      }
    }
    Vectors.scale(means, 1 / Vectors.sum(weights, 0, weights.length), means.length);
    return means;
  }
}
