package dev.canvass.design.calibration;

import dev.canvass.design.RepresentedUnits;
import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The mean of the effects in a term's unsampled levels, where the levels were drawn with unequal
 * chances. A sampled level stands for the members that its rows stand for, less those of its own,
 * so the mean is that of the sampled effects with those weights.
 *
 * <p>A coarser term's intercepts have taken up a part of what sets each sampled level apart. So the
 * mean also gets their weighted mean, less the one that they have in the unsampled levels.
 */
final class UnsampledLevels {
  /**
   * A coarser term.
   *
   * @param parents each sampled level's level in it
   * @param shares its sampled levels' shares of the members in the unsampled levels
   */
  private record Outer(int term, int[] parents, double[] shares) {}

  final int term;

  /** For each row, its level's weight over that of all the level's rows. */
  private final double[] ofRow;

  private final int[] level;
  private final List<Outer> outers;

  private UnsampledLevels(int term, double[] ofRow, int[] level, List<Outer> outers) {
    this.term = term;
    this.ofRow = ofRow;
    this.level = level;
    this.outers = outers;
  }

  /**
   * Those of the coarsest independent term within the sampling units. It is absent if there is
   * none, or if no level stands for others. The clusters are those of the fitted rows.
   */
  static Optional<UnsampledLevels> of(Sample sample, RepresentedUnits units, int[] clusters) {
    return IntStream.range(0, sample.terms().size())
        .filter(
            term ->
                intercept(sample.layout(), term) >= 0
                    && !sample.unitTerm().equals(OptionalInt.of(term)))
        .filter(
            term ->
                sample.terms().get(term).structure().isIndependent()
                    && Nesting.nests(clusters, sample.terms().get(term).level()))
        .boxed()
        .min(Comparator.comparingInt(term -> sample.terms().get(term).count()))
        .flatMap(term -> of(sample, term, units));
  }

  private static Optional<UnsampledLevels> of(Sample sample, int term, RepresentedUnits units) {
    RandomTerm own = sample.terms().get(term);
    double[][] toFillIn = units.toFillIn(term);
    double[] others = new double[own.count()];
    Set<List<Integer>> counted = new HashSet<>();
    for (int row = 0; row < sample.rows(); row++) {
      int level = own.level()[row];
      others[level] += units.unobserved[row] * sample.unitsIn(row);
      if (counted.add(List.of(level, sample.occasion()[row]))) {
        others[level] -= toFillIn[level][sample.occasion()[row]];
      }
    }
    double largest = Vectors.max(others, 0, others.length);
    if (largest <= 0) {
      return Optional.empty();
    }
    double[] ofRows = Vectors.sumByClass(units.unobserved, own.level(), own.count());
    double[] ofRow =
        Arrays.stream(own.level())
            .mapToDouble(k -> Math.max(others[k], 1e-9 * largest) / ofRows[k])
            .toArray();
    return Optional.of(new UnsampledLevels(term, ofRow, own.level(), outers(sample, term, units)));
  }

  /** The terms whose intercepts it corrects. */
  int[] terms() {
    return IntStream.concat(IntStream.of(term), outers.stream().mapToInt(Outer::term)).toArray();
  }

  /** A level's weight varies with those of its rows. */
  double[] effectMeans(SampleAtDraw at) {
    Posterior posterior = at.posterior();
    int draw = at.draw();
    Layout layout = posterior.sample().layout();
    double[] weights = new double[posterior.sample().terms().get(term).count()];
    Vectors.scatterProduct(weights, level, ofRow, at.weights());
    Vectors.scale(weights, 1 / Vectors.sum(weights, 0, weights.length), weights.length);
    double[] means = new double[layout.effects(term)];
    Arrays.setAll(means, effect -> sum(posterior, draw, term, effect, weights));
    for (Outer outer : outers) {
      double[] excess = Vectors.sumByClass(weights, outer.parents, outer.shares.length);
      Vectors.addScaled(excess, -1, outer.shares, excess.length);
      for (int equation = 0; equation < layout.equations(); equation++) {
        means[layout.effect(term, equation, intercept(layout, term))] +=
            sum(
                posterior,
                draw,
                outer.term,
                layout.effect(outer.term, equation, intercept(layout, outer.term)),
                excess);
      }
    }
    return means;
  }

  private static List<Outer> outers(Sample sample, int term, RepresentedUnits units) {
    Layout layout = sample.layout();
    RandomTerm own = sample.terms().get(term);
    double[] inLevel = overOccasions(units.toFillIn(term));
    double unsampled = Vectors.sum(inLevel, own.count(), inLevel.length);
    List<Outer> outers = new ArrayList<>();
    for (int other = 0; other < layout.terms().size() && unsampled > 0; other++) {
      RandomTerm coarser = sample.terms().get(other);
      if (intercept(layout, other) >= 0 && own.isNestedIn(coarser) && !own.groupsLike(coarser)) {
        int[] parents = Nesting.parents(coarser.level(), own.level());
        double[] shares = Arrays.copyOf(overOccasions(units.toFillIn(other)), coarser.count());
        Vectors.scatterScaled(shares, parents, -1, Arrays.copyOf(inLevel, parents.length));
        Vectors.scale(shares, 1 / unsampled, shares.length);
        outers.add(new Outer(other, parents, shares));
      }
    }
    return outers;
  }

  private static double[] overOccasions(double[][] byLevel) {
    return Arrays.stream(byLevel).mapToDouble(level -> Arrays.stream(level).sum()).toArray();
  }

  private static int intercept(Layout layout, int term) {
    return layout.terms().get(term).columns().indexOf(Layout.INTERCEPT);
  }

  /** The weighted sum of one effect over a term's levels. */
  private static double sum(Posterior posterior, int draw, int term, int effect, double[] weights) {
    IntToDoubleFunction atPlace = posterior.at(draw);
    double sum = 0;
    for (int level = 0; level < weights.length; level++) {
      sum += weights[level] * atPlace.applyAsDouble(posterior.places().effect(term, level, effect));
    }
    return sum;
  }
}
