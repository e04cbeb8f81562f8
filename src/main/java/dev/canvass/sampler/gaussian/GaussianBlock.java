package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.CoefficientBasis;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The coefficients b and all effects u, given Sigma and each Delta. They are jointly normal, with
 *
 * <pre>
 * precision [ C   W    ]   and linear term [ Z'Py ],   where W = Z'PX and C = L L'.
 *           [ W'  X'PX ]                   [ X'Py ]
 * </pre>
 *
 * <p>P is the residuals' precision, and C = Z'PZ + diag(K_t (x) Delta_t^-1) over the terms t.
 *
 * <p>With u integrated out, b ~ N(Q^-1 l, Q^-1), where Q = X'PX - (L^-1 W)'(L^-1 W) and l = X'Py -
 * (L^-1 W)'(L^-1 Z'Py). Then u given b is the {@link EffectConditional}. A proper prior of b adds
 * to X'PX and X'Py.
 */
public final class GaussianBlock {
  private final EffectConditional effects;
  private final WeightedProducts weighted;
  private final int size;
  private final CoefficientBasis basis;
  private final Tracked<double[]> tau;

  /** Q and l without the prior of b, which a ridge changes more often than the rest. */
  private final double[] likelihoodPrecision;

  private final double[] likelihoodLinear;
  private final MixedProducts w;
  private final double[][][] zpy;
  private final double[] q;
  private final double[] l;

  /** It advances when {@link #conditionOn} overwrites Q and l. */
  private final Revision overwritten = new Revision();

  private final Derived integration;
  private final Derived factorisation;

  /** Draws b, and then u given b. */
  public void draw(RandomGenerator random, Tracked<double[]> b, Effects u) {
    integrateEffects();
    drawCoefficients(random, b.edit());
    effects.draw(random, u.overwrite());
  }

  /** Sets Q and l with the effects integrated out. */
  public void integrateEffects() {
    integration.refresh();
    factorisation.refresh();
  }

  /** R, where Q = R R', to read. Like the next, it follows {@link #integrateEffects}. */
  public double[] precisionRoot() {
    return q;
  }

  /** R^-1 l, to read. */
  public double[] whitenedMean() {
    return l;
  }

  /**
   * The log of the integral over b and u of the density's exponential part. It leaves out y'Py, the
   * prior's exponent at b = 0, and the priors' determinants.
   */
  public double logIntegral() {
    integrateEffects();
    double squares = Vectors.dot(l, l, size);
    for (double[][] term : zpy) {
      for (double[] effect : term) {
        squares += Vectors.dot(effect, effect, effect.length);
      }
    }
    return 0.5 * (squares - effects.factor().logDeterminant() - Dense.logDeterminant(q, size));
  }

  private void integrate() {
    EffectFactor factor = effects.factor();
    setProducts();
    weighted.setResponse(zpy);
    factor.whiten(zpy);
    w.whiten(factor);
    w.subtractGram(likelihoodPrecision);
    w.subtractProduct(zpy, likelihoodLinear);
  }

  /** Sets Q = X'PX and l = X'Py - W'u, which are b's given the effects. */
  public void conditionOn(double[][][] u) {
    overwritten.advance();
    setProducts();
    w.subtractProduct(u, likelihoodLinear);
    factorise();
  }

  public void drawCoefficients(RandomGenerator random, double[] b) {
    for (int c = 0; c < size; c++) {
      b[c] = random.nextGaussian();
    }
    locate(b);
  }

  /** Standard normal noise becomes b = R'^-1 (R^-1 l + noise), where Q = R R'. */
  public void locate(double[] noise) {
    Vectors.addScaled(noise, 1, l, size);
    Dense.solveLowerTransposed(q, noise, size);
  }

  /** Writes the joint mean. Like the next three, it follows {@link #integrateEffects}. */
  public void mean(BlockVector mean) {
    System.arraycopy(l, 0, mean.b, 0, size);
    for (int term = 0; term < zpy.length; term++) {
      for (int effect = 0; effect < zpy[term].length; effect++) {
        System.arraycopy(zpy[term][effect], 0, mean.u[term][effect], 0, zpy[term][effect].length);
      }
    }
    colour(mean);
  }

  /** Standard normal noise becomes a draw about 0 with the joint covariance. */
  public void colour(BlockVector v) {
    Dense.solveLowerTransposed(q, v.b, size);
    w.addCombination(-1, v.b, v.u);
    effects.factor().colour(v.u);
  }

  /** Undoes {@link #colour}. */
  public void uncolour(BlockVector v, RandomGenerator random) {
    effects.factor().uncolour(v.u, random);
    w.addCombination(1, v.b, v.u);
    for (int c = 0; c < size; c++) {
      double sum = 0;
      for (int later = c; later < size; later++) {
        sum += q[later * size + c] * v.b[later];
      }
      v.b[c] = sum;
    }
  }

  /** v becomes the joint covariance times v. */
  public void solve(BlockVector v) {
    effects.factor().whiten(v.u);
    w.subtractProduct(v.u, v.b);
    Dense.solveLower(q, v.b, size);
    colour(v);
  }

  private void setProducts() {
    Arrays.fill(likelihoodPrecision, 0);
    Arrays.fill(likelihoodLinear, 0);
    weighted.addFixed(likelihoodPrecision, likelihoodLinear);
    w.compute();
  }

  /** Adds the prior. Then Q becomes R, and l becomes R^-1 l. */
  private void factorise() {
    System.arraycopy(likelihoodPrecision, 0, q, 0, q.length);
    System.arraycopy(likelihoodLinear, 0, l, 0, size);
    basis.addPrior(tau.get(), q, l);
    if (!Dense.cholesky(q, q, size)) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
    Dense.solveLower(q, l, size);
  }

  /** The prior is beta_i ~ N(0, 1 / tau_i). */
  public GaussianBlock(
      EffectConditional effects,
      CoefficientBasis basis,
      Tracked<double[]> tau,
      WorkingResponses responses) {
    this.effects = effects;
    this.weighted = effects.weighted;
    this.size = weighted.products().layout.coefficients();
    this.basis = basis;
    this.tau = tau;
    this.likelihoodPrecision = new double[size * size];
    this.likelihoodLinear = new double[size];
    this.w = new MixedProducts(effects);
    this.zpy = effects.newVector(0);
    this.q = new double[size * size];
    this.l = new double[size];
    this.integration =
        new Derived(
            this::integrate,
            Stream.concat(effects.revisions(), Stream.of(responses.revision, overwritten))
                .toArray(Revision[]::new));
    this.factorisation =
        new Derived(
            this::factorise,
            Stream.concat(
                    effects.revisions(), Stream.of(responses.revision, overwritten, tau.revision))
                .toArray(Revision[]::new));
  }
}
