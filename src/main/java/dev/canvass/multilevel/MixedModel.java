package dev.canvass.multilevel;

import dev.canvass.multilevel.Criterion.Evaluation;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A fitted linear mixed model. Results are on the data's scale. It is immutable. */
public final class MixedModel {
  private static final double VISIBLE_NOISE = 1e-2;

  final WorkingBasis basis;
  final Criterion criterion;
  final Evaluation point;
  private final Search search;
  private final VarianceEstimates variances;

  private MixedModel(WorkingBasis basis, Criterion criterion, Search search) {
    this.basis = basis;
    this.criterion = criterion;
    this.search = search;
    this.point = search.point();
    this.variances = new VarianceEstimates(basis, criterion, point);
  }

  /** Fits by ML or REML, or by their Bayes modal forms if there is a prior. */
  public static MixedModel fit(MixedDesign design, boolean restricted, Optional<Prior> prior) {
    WorkingBasis basis = new WorkingBasis(design);
    Penalty penalty = prior.map(given -> new Penalty(given, basis)).orElse(Penalty.NONE);
    Criterion criterion = new Criterion(new BlockTree(basis.training()), restricted, penalty);
    Estimability.require(criterion);
    Search search = Optimiser.minimise(criterion);
    Estimability.requireOptimum(criterion, search.point());
    return new MixedModel(basis, criterion, search);
  }

  public double[] fixedEffects() {
    double[] working = basis.leastSquares().clone();
    double[][] regression = point.elimination.pivot(criterion.tree.root).regression();
    Arrays.setAll(working, c -> working[c] + regression[c][0]);
    return Matrices.times(Vectors.transpose(basis.fixedWeights()), working);
  }

  /** (X' V^-1 X)^-1. */
  public double[][] fixedCovariance() {
    double[][] working = point.elimination.pivot(criterion.tree.root).covariance();
    return Matrices.scaled(point.variance, Matrices.congruence(basis.fixedWeights(), working));
  }

  public VarianceEstimates variances() {
    return variances;
  }

  public GroupEffects groupEffects() {
    return new GroupEffects(this);
  }

  public ModelHull hull() {
    return new ModelHull(this);
  }

  /** The log likelihood, which is restricted for REML and never includes the penalty. */
  public double logLikelihood() {
    return -0.5 * (point.deviance + (criterion.restricted ? basis.fixedLogDeterminant() : 0));
  }

  /** Counts the fixed and the random parameters, as lme4 does for AIC and BIC. */
  public int parameterCount() {
    return criterion.design.fixed().length + new Directions(criterion.design).count();
  }

  public boolean converged() {
    return search.converged();
  }

  public int iglsCycles() {
    return search.iglsCycles();
  }

  public int newtonSteps() {
    return search.newtonSteps();
  }

  /** The warnings about the fit, apart from those of a singular covariance. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!converged()) {
      warnings.add(
          "The fit has not converged, so do not rely on its numbers. Simplify the random terms.");
    }
    if (point.noise() > VISIBLE_NOISE) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The residual variance is so small beside the groups' that rounding may have changed"
                  + " the log likelihood by up to %.1g.",
              point.noise()));
    }
    variances.vanishingResidual().ifPresent(warnings::add);
    return warnings;
  }
}
