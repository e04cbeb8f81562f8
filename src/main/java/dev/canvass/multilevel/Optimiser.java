package dev.canvass.multilevel;

import dev.canvass.multilevel.Criterion.Evaluation;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the best optimum. A mixed model's likelihood can have several: one with small and one with
 * large variances where regressions within and between groups disagree, and with few groups others
 * on the boundary. So the search starts from several places.
 */
final class Optimiser {
  private static final double FIRST_RUNG = 0.1;
  private static final double LAST_RUNG = 1e9;

  /** A term with more groups than this for each of its parameters is well determined. */
  private static final int FEW_GROUPS = 15;

  private static final int FEW_ROWS = 1000;

  /** Optima closer than this are the same, and the first is kept. */
  private static final double SAME_VALUE = 1e-7;

  private static final double SMALL_RATIO = 0.03;
  private static final double LARGE_RATIO = 30;

  private final Criterion criterion;
  private final MixedDesign design;

  private Optimiser(Criterion criterion) {
    this.criterion = criterion;
    this.design = criterion.design;
  }

  static Search minimise(Criterion criterion) {
    Optimiser optimiser = new Optimiser(criterion);
    List<VarianceParameters> starts = optimiser.ladder();
    Search best =
        optimiser.improve(optimiser.descend(starts.get(0)), starts.subList(1, starts.size()));
    for (int term = 0; term < criterion.design.random().size(); term++) {
      best = optimiser.improve(best, optimiser.restarts(best.point().parameters, term));
    }
    return criterion.penalty.isNone() ? optimiser.withExactZeros(best) : best;
  }

  /** The local minima of the deviance as all variances grow tenfold together. */
  private List<VarianceParameters> ladder() {
    double leastSquares = criterion.eliminate(rung(LAST_RUNG)).residualSquares();
    List<VarianceParameters> minima = new ArrayList<>();
    double previous = Double.POSITIVE_INFINITY;
    double best = Double.POSITIVE_INFINITY;
    boolean falling = false;
    for (double ratio = FIRST_RUNG; ratio <= LAST_RUNG; ratio *= 10) {
      Elimination elimination = criterion.eliminate(rung(ratio));
      double logDeterminant = elimination.logDeterminant(criterion.restricted);
      double value =
          logDeterminant + criterion.degreesOfFreedom() * Math.log(elimination.residualSquares());
      if (value < previous || minima.isEmpty()) {
        if (falling) {
          minima.remove(minima.size() - 1);
        }
        minima.add(elimination.parameters);
      }
      falling = value < previous;
      previous = value;
      best = Math.min(best, value);
      // Further up, the determinant only grows and the squares stay above their limit.
      if (logDeterminant + criterion.degreesOfFreedom() * Math.log(leastSquares) > best) {
        break;
      }
    }
    return minima;
  }

  private VarianceParameters rung(double ratio) {
    return VarianceParameters.spherical(design, term -> ratio);
  }

  /** For a term with few groups: Gamma small, large, and large along each axis alone. */
  private List<VarianceParameters> restarts(VarianceParameters best, int term) {
    RandomDesign random = design.random().get(term);
    int d = random.dimension();
    // In small data, the variance that such a term gives up can go to any other.
    boolean rival =
        design.rows() <= FEW_ROWS && design.random().stream().anyMatch(Optimiser::hasFewGroups);
    if (!hasFewGroups(random) && !(rival && random.groupCount() > 1)) {
      return List.of();
    }
    PrincipalAxes axes = PrincipalAxes.of(best.factors()[term]);
    double small = Math.sqrt(SMALL_RATIO / random.rowsPerGroup());
    double large = Math.sqrt(LARGE_RATIO / random.rowsPerGroup());
    List<double[][]> factors = new ArrayList<>();
    factors.add(axes.factor(axis -> small));
    factors.add(axes.factor(axis -> Math.max(large, axes.lengths()[0])));
    for (int k = 0; d > 1 && k < d; k++) {
      int chosen = k;
      factors.add(axes.factor(axis -> axis == chosen ? large : small));
    }
    return factors.stream().map(factor -> best.withFactor(term, factor)).toList();
  }

  /** A spline, which has one group, does not count. */
  private static boolean hasFewGroups(RandomDesign term) {
    int d = term.dimension();
    return term.groupCount() > 1 && term.groupCount() <= FEW_GROUPS * d * (d + 1) / 2;
  }

  private Search improve(Search incumbent, List<VarianceParameters> starts) {
    Search best = incumbent;
    for (VarianceParameters start : starts) {
      Search other = descend(start);
      double gain = best.point().value - other.point().value;
      double margin = SAME_VALUE + other.point().noise();
      if (gain > margin || (gain > -margin && other.converged() && !best.converged())) {
        best = other;
      }
    }
    return best;
  }

  private Search descend(VarianceParameters start) {
    Search search = new Search(criterion.at(start), 0, 0, false);
    if (search.point().value == Double.POSITIVE_INFINITY) {
      return search;
    }
    if (criterion.penalty.isNone()) {
      search = new Igls(criterion).from(search.point());
    }
    return search.converged()
        ? search
        : new Newton(criterion).from(search.point(), search.iglsCycles());
  }

  private Search withExactZeros(Search search) {
    Evaluation point = search.point();
    for (int term = 0; term < design.random().size(); term++) {
      PrincipalAxes axes = PrincipalAxes.of(point.parameters.factors()[term]);
      int rank = axes.rank(design.random().get(term));
      if (rank < axes.lengths().length) {
        double[][] factor = axes.factor(axis -> axis < rank ? axes.lengths()[axis] : 0);
        point = criterion.at(point.parameters.withFactor(term, factor));
      }
    }
    return new Search(point, search.iglsCycles(), search.newtonSteps(), search.converged());
  }
}
