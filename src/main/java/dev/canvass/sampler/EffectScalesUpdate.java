package dev.canvass.sampler;

import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.gaussian.EffectConditional;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Slice steps of the diagonal elements of each Delta's Cholesky factor, given the coefficients and
 * with the effects integrated out. The terms must be independent. Unlike the {@link IntegratedStep}
 * this needs no pilot, and an evaluation costs nothing for each coefficient.
 *
 * <p>In a Gaussian model the effects are then drawn afresh. Otherwise they keep their standardised
 * values, and the change in the families' remainder decides. The steps take a run of the elements
 * from a random start and in a random direction, which makes them reversible as a whole.
 */
final class EffectScalesUpdate {
  static final Function<ChainState, EffectScalesUpdate> OF_CHAIN = EffectScalesUpdate::new;

  private static final int MOST_STEPS = 4;
  private static final int PROPOSALS = 2;
  private static final double WINDOW = 3;

  /**
   * One diagonal element x, at its place in its term's point. Its steps are in log(x + offset),
   * where the offset is about the least sd that the sample can tell from zero.
   */
  private record Element(int term, int place, double offset) {}

  private final ChainState state;
  private final List<IntegratedStep.Coordinates> terms;
  private final Element[] elements;
  private final double[][] points;
  private final double[][] earlierPoints;
  private final BlockVector whitenedMean;
  private final BlockVector moved;
  private final DoubleUnaryOperator alongElement = this::logDensity;
  private Element element;
  private double from;

  private EffectScalesUpdate(ChainState state) {
    this.state = state;
    this.terms = new RandomTerms().coordinates(state);
    this.points =
        terms.stream().map(term -> new double[term.scales().length]).toArray(double[][]::new);
    this.earlierPoints = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    this.elements =
        IntStream.range(0, terms.size())
            .boxed()
            .flatMap(
                term ->
                    IntStream.range(0, state.delta[term].dimension())
                        .mapToObj(row -> element(state, term, row)))
            .toArray(Element[]::new);
    this.element = elements[0];
    this.whitenedMean = new BlockVector(state.products);
    this.moved = whitenedMean.zeros();
  }

  private static Element element(ChainState state, int term, int row) {
    double share = Math.sqrt(Math.sqrt(state.levels(term)) / state.model.sample.rows());
    return new Element(
        term, row * (row + 3) / 2, share * state.delta[term].current().referenceScale(row));
  }

  void apply(RandomGenerator random) {
    if (state.layout().isGaussian()) {
      moveElements(random);
      state.effectConditional.draw(random, state.effects.overwrite());
    } else {
      for (int proposal = 0; proposal < PROPOSALS; proposal++) {
        propose(random);
      }
    }
  }

  private void propose(RandomGenerator random) {
    EffectConditional conditional = state.effectConditional;
    double remainder = state.families.remainder();
    moved.set(state.families.read());
    conditional.factor().uncolour(moved.u, random);
    conditional.whitenedMean(whitenedMean.u);
    moved.addScaled(-1, whitenedMean);
    moveElements(random);
    conditional.whitenedMean(whitenedMean.u);
    moved.addScaled(1, whitenedMean);
    conditional.factor().colour(moved.u);
    if (Variates.accept(state.families.remainderAt(moved) - remainder, random)) {
      state.families.accept(moved);
    } else {
      for (int term = 0; term < points.length; term++) {
        terms.get(term).moveTo(earlierPoints[term], 0);
      }
    }
  }

  private void moveElements(RandomGenerator random) {
    for (int term = 0; term < points.length; term++) {
      terms.get(term).locate(points[term], 0);
      terms.get(term).locate(earlierPoints[term], 0);
    }
    int start = random.nextInt(elements.length);
    int direction = random.nextBoolean() ? 1 : -1;
    for (int step = 0; step < Math.min(MOST_STEPS, elements.length); step++) {
      element = elements[Math.floorMod(start + direction * step, elements.length)];
      from = points[element.term][element.place];
      Slice.move(alongElement, WINDOW, random);
    }
  }

  /** It leaves the chain's Delta there, unless that is singular. */
  private double logDensity(double change) {
    IntegratedStep.Coordinates term = terms.get(element.term);
    points[element.term][element.place] = from + (from + element.offset) * Math.expm1(change);
    if (!term.moveTo(points[element.term], 0)) {
      return Double.NEGATIVE_INFINITY;
    }
    try {
      state.effectConditional.whitenedMean(whitenedMean.u);
    } catch (InputException singular) {
      return Double.NEGATIVE_INFINITY;
    }
    return term.logPrior()
        + change
        + 0.5
            * (whitenedMean.dot(whitenedMean) - state.effectConditional.factor().logDeterminant());
  }
}
