package dev.canvass.sampler.gaussian;

import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.ResidualSums;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** All terms' effects given the rest: u ~ N(C^-1 c, C^-1), with C = L L' and c = Z'P(y - Xb). */
public final class EffectConditional {
  final WeightedProducts weighted;

  private final ResidualSums residuals;
  private final EffectFactor factor;
  private final Revision[] inputs;
  private final Derived factorisation;

  public EffectConditional(
      WeightedProducts weighted,
      ResidualSums residuals,
      EffectFactor factor,
      CovarianceParameter[] delta) {
    this.weighted = weighted;
    this.residuals = residuals;
    this.factor = factor;
    this.inputs =
        Stream.of(
                weighted.precisions().revisions(),
                Arrays.stream(delta).map(term -> term.revision),
                factor.revisions())
            .flatMap(some -> some)
            .toArray(Revision[]::new);
    this.factorisation = new Derived(() -> factor.factorise(weighted.precisions(), delta), inputs);
  }

  /** What C depends on. */
  Stream<Revision> revisions() {
    return Stream.of(inputs);
  }

  /** L, at the current Sigma and Delta. */
  public EffectFactor factor() {
    factorisation.refresh();
    return factor;
  }

  /** Writes u = L'^-1 (L^-1 c + noise). */
  public void draw(RandomGenerator random, double[][][] u) {
    whitenedMean(u);
    for (int term = 0; term < u.length; term++) {
      weighted.products().term(term).addNoise(u[term], random);
    }
    factor().colour(u);
  }

  /** Writes L^-1 c. */
  public void whitenedMean(double[][][] u) {
    weighted.setResidual(residuals, u);
    factor().whiten(u);
  }

  /** C^-1 c, as a new array. */
  public double[][][] mean() {
    double[][][] u = newVector(0);
    whitenedMean(u);
    factor().colour(u);
    return u;
  }

  /** See {@link EffectFactor#newVector}. */
  public double[][][] newVector(int firstEquation) {
    return factor.newVector(firstEquation);
  }
}
