package dev.canvass.multilevel;

import dev.canvass.input.InputException;
import dev.canvass.multilevel.Criterion.Evaluation;

/** Refuses a model whose criterion has no single optimum, where any number would look right. */
final class Estimability {
  private static final double DEPENDENT = 1e-9;
  private static final double HUGE_RATIO = 1e7;
  private static final double STRETCH = 10;
  private static final double FLAT = 1e-3;

  private Estimability() {}

  /** The checks that need no fit. */
  static void require(Criterion criterion) {
    MixedDesign design = criterion.design;
    for (RandomDesign term : design.random()) {
      if (term.effects() >= design.rows()) {
        throw new InputException(
            ("\"%s\" has %d random effects for %d rows, so they cannot be told from the residual."
                    + " Use larger groups or fewer random slopes.")
                .formatted(term.name(), term.effects(), design.rows()));
      }
    }
    Elimination ordinary = criterion.eliminate(VarianceParameters.spherical(design, term -> 0));
    requireBeyondFixedEffects(ordinary);
    double[][] information = Information.at(ordinary, criterion.restricted);
    int dependent = Matrices.cholesky(information, DEPENDENT);
    if (dependent < information.length) {
      throw new InputException(
          ("The data cannot tell %s from the other variances. Remove a random term that repeats"
                  + " another, or a slope on a covariate that is constant within its groups.")
              .formatted(new Directions(design).name(dependent)));
    }
    if (!criterion.penalty.isNone()) {
      requireEnoughGroups(criterion);
    }
  }

  /** The checks of where the search ended. */
  static void requireOptimum(Criterion criterion, Evaluation point) {
    if (point.value == Double.POSITIVE_INFINITY
        || point.elimination.cancellation() > Criterion.MOST_CANCELLATION) {
      throw new InputException(
          "The residual variance is 0, or too small beside the groups' to be computed: the model"
              + " fits some rows exactly. Check that the response varies within groups; if it does"
              + " not, analyse one row for each group.");
    }
    for (int term = 0;
        !criterion.penalty.isNone() && term < criterion.design.random().size();
        term++) {
      PrincipalAxes axes = PrincipalAxes.of(point.parameters.factors()[term]);
      double[][] stretched = axes.factor(axis -> axes.lengths()[axis] * (axis == 0 ? STRETCH : 1));
      if (criterion.at(point.parameters.withFactor(term, stretched)).value < point.value + FLAT) {
        throw noMode(criterion.design.random().get(term));
      }
    }
  }

  /** The sum over groups of Z' (I - X (X' X)^-1 X') Z must have full rank. */
  private static void requireBeyondFixedEffects(Elimination ordinary) {
    MixedDesign design = ordinary.tree.design;
    double[][][] remainders = new SecondMoments(ordinary, true, 0).derivatives();
    for (int t = 0; t < remainders.length; t++) {
      RandomDesign term = design.random().get(t);
      double[] lengths = PrincipalAxes.of(remainders[t]).lengths();
      if (lengths[lengths.length - 1] < DEPENDENT * design.rows()) {
        throw new InputException(
            ("The fixed effects already give each group of \"%s\" its own coefficient, so its"
                    + " variance cannot be estimated. Make the term either fixed or random.")
                .formatted(term.name()));
      }
    }
  }

  /**
   * As k standard deviations grow together the prior rises as their power k (nu - d - 1). The
   * likelihood falls as the power of the rank of their columns, less what REML spends on fixed
   * effects. That rank is the limit of tr(Gamma Z' P Z).
   */
  private static void requireEnoughGroups(Criterion criterion) {
    MixedDesign design = criterion.design;
    Penalty penalty = criterion.penalty;
    if (penalty.totalPower() >= criterion.degreesOfFreedom()) {
      throw new InputException(
          "There are too few rows for this prior: it would outweigh the likelihood of the residual"
              + " variance. Lower the Wishart's degrees of freedom.");
    }
    VarianceParameters zero = VarianceParameters.spherical(design, term -> 0);
    for (int t = 0; t < design.random().size(); t++) {
      RandomDesign term = design.random().get(t);
      for (int k = 1; k <= term.dimension() && !penalty.bounds(t); k++) {
        double[][] factor = Matrices.zeros(term.dimension(), term.dimension());
        for (int i = 0; i < k; i++) {
          factor[i][i] = Math.sqrt(HUGE_RATIO / term.rowsPerGroup());
        }
        VarianceParameters far = zero.withFactor(t, factor);
        SecondMoments moments =
            new SecondMoments(criterion.eliminate(far), criterion.restricted, 0);
        double rank = Math.rint(Matrices.inner(far.gamma(t), moments.derivatives()[t]));
        if (rank <= k * penalty.power(t)) {
          throw noMode(term);
        }
      }
    }
  }

  private static InputException noMode(RandomDesign term) {
    return new InputException(
        ("The %d groups of \"%s\" are too few for a Bayes modal estimate: as their variance grows,"
                + " the prior rises at least as fast as the likelihood falls, so there is no mode."
                + " Give the Wishart a finite scale or fewer degrees of freedom, or make the groups"
                + " fixed effects.")
            .formatted(term.groupCount(), term.name()));
  }
}
