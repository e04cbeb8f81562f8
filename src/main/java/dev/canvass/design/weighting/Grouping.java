package dev.canvass.design.weighting;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The terms that have the same levels, and how the units to be filled in lie among those.
 *
 * @param level each row's
 * @param ownShare for each row, kappa: the share of the units that it stands for which are in its
 *     own level, and so get its effect. It is the level's units over its rows' weights.
 * @param unrepresented {@code [occasion][level]}: the share of all units that is in a level which
 *     has an effect in the draws, but no row on that occasion
 * @param sampledShare the share of all units that is in a level with rows
 */
record Grouping(
    int[] terms,
    int[] level,
    int levels,
    double[] ownShare,
    double[][] unrepresented,
    double sampledShare) {
  /**
   * Returns the groupings in rising order of their sampled levels. The function gives a term's
   * units to fill in, as {@code [level][occasion]}.
   */
  static List<Grouping> all(Sample sample, double[] weights, IntFunction<double[][]> units) {
    List<RandomTerm> terms = sample.terms();
    List<Grouping> groupings = new ArrayList<>();
    for (int term = 0; term < terms.size(); term++) {
      RandomTerm own = terms.get(term);
      int[] alike =
          IntStream.range(0, terms.size())
              .filter(other -> Arrays.equals(own.level(), terms.get(other).level()))
              .toArray();
      if (alike[0] == term) {
        int widest =
            Arrays.stream(alike)
                .boxed()
                .max(Comparator.comparingInt(each -> terms.get(each).count()))
                .orElseThrow();
        groupings.add(of(sample, alike, terms.get(widest), weights, units.apply(widest)));
      }
    }
    groupings.sort(Comparator.comparingInt(grouping -> terms.get(grouping.terms[0]).sampled()));
    return groupings;
  }

  private static Grouping of(
      Sample sample, int[] terms, RandomTerm term, double[] weights, double[][] units) {
    int[] level = term.level();
    int[] occasion = sample.occasion();
    double[][] weighed = new double[term.count()][sample.layout().occasions().size()];
    double[] totals = new double[weighed[0].length];
    for (int row = 0; row < level.length; row++) {
      weighed[level[row]][occasion[row]] += weights[row] * sample.unitsIn(row);
      totals[occasion[row]] += weights[row] * sample.unitsIn(row);
    }
    double[] ownShare = new double[level.length];
    Arrays.setAll(
        ownShare, row -> units[level[row]][occasion[row]] / weighed[level[row]][occasion[row]]);
    double[][] unrepresented = new double[totals.length][term.count()];
    double represented = 0;
    for (int l = 0; l < term.count(); l++) {
      for (int j = 0; j < totals.length; j++) {
        unrepresented[j][l] = weighed[l][j] > 0 || totals[j] == 0 ? 0 : units[l][j] / totals[j];
        represented += weighed[l][j] > 0 ? units[l][j] : 0;
      }
    }
    return new Grouping(
        terms,
        level,
        term.count(),
        ownShare,
        unrepresented,
        Math.min(1, represented / Arrays.stream(totals).sum()));
  }

  /** The place in a draw of each level's intercept in an equation; empty if no term has one. */
  int[] intercepts(Posterior posterior, int equation) {
    Layout layout = posterior.sample().layout();
    for (int term : terms) {
      int column = layout.terms().get(term).columns().indexOf(Layout.INTERCEPT);
      if (column >= 0) {
        return IntStream.range(0, posterior.sample().terms().get(term).sampled())
            .map(l -> posterior.places().effect(term, l, layout.effect(term, equation, column)))
            .toArray();
      }
    }
    return new int[0];
  }
}
