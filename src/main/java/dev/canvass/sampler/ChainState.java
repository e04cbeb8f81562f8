package dev.canvass.sampler;

import dev.canvass.model.Layout;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.EffectRegression;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.covariance.Move;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.discrete.DiscreteEquations;
import dev.canvass.sampler.discrete.DiscreteUpdates;
import dev.canvass.sampler.discrete.DispersionConditional;
import dev.canvass.sampler.discrete.NewtonExpansion;
import dev.canvass.sampler.discrete.SplitHamiltonian;
import dev.canvass.sampler.gaussian.EffectConditional;
import dev.canvass.sampler.gaussian.EffectMoments;
import dev.canvass.sampler.gaussian.Effects;
import dev.canvass.sampler.gaussian.GaussianBlock;
import dev.canvass.sampler.gaussian.ResidualRegression;
import dev.canvass.sampler.gaussian.ResidualScatter;
import dev.canvass.sampler.gaussian.WeightedProducts;
import dev.canvass.sampler.marginal.MarginalHamiltonian;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.ResidualSums;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One chain's unknowns, and the workspace of its updates. Each unknown has a {@link Revision}, and
 * what is derived from it catches up when it is read.
 */
public final class ChainState {
  final SurveyModel model;

  /** b, in the {@link CoefficientBasis}. */
  final Tracked<double[]> coefficients;

  final CovarianceParameter[] sigma;
  final CovarianceParameter[] delta;

  /** Each Sigma, and then each Delta. */
  final CovarianceParameter[] covariances;

  final LevelPrecision[] levelPrecisions;
  final Effects effects;
  final WorkingResponses responses;

  final RowWeights spread;
  final ResidualPrecisions precisions;
  final EffectConditional effectConditional;
  final GaussianBlock block;
  final EffectMoments[] moments;
  final ResidualScatter residualScatter;
  final UnitResiduals unitResiduals;
  final EffectRegression[] regressions;
  final EffectRegression[] exchanges;
  final Move.Workspace[] moves;
  final DiscreteEquations discrete;
  @Nullable MarginalHamiltonian marginal;

  /**
   * Where the last marginal step ended, or empty. It is saved, since finding it from the matrices
   * would round it.
   */
  double[] marginalPoint = {};

  private @Nullable EffectConditional realConditional;
  private @Nullable SpreadConditional spreadConditional;
  private @Nullable DiscreteUpdates discreteUpdates;
  private @Nullable IntegratedStep integratedStep;
  private final @Nullable RhoConditional[] rhoConditionals;
  private final CrossProducts products;

  ChainState(SurveyModel model) {
    this.model = model;
    Layout layout = model.layout;
    Priors priors = model.priors;
    int terms = layout.terms().size();
    coefficients = new Tracked<>(new double[layout.coefficients()]);
    sigma = new CovarianceParameter[layout.blocks()];
    Arrays.setAll(
        sigma, each -> new CovarianceParameter("Sigma", priors.unit(), priors.unitScales(layout)));
    delta = new CovarianceParameter[terms];
    Arrays.setAll(
        delta,
        term ->
            new CovarianceParameter(
                layout.qualified("Delta", term),
                priors.effects().get(term),
                priors.effectScales(layout, term)));
    covariances =
        Stream.concat(Arrays.stream(sigma), Arrays.stream(delta))
            .toArray(CovarianceParameter[]::new);
    levelPrecisions =
        model.sample.terms().stream()
            .map(term -> new LevelPrecision(term.structure()))
            .toArray(LevelPrecision[]::new);
    rhoConditionals = new RhoConditional[terms];
    for (int term : layout.autoregressiveTerms()) {
      rhoConditionals[term] =
          new RhoConditional(levelPrecisions[term], levels(term), layout.effects(term));
    }
    responses = new WorkingResponses(model.sample, model.patterns);
    spread = new RowWeights(model.sample, model.patterns);
    precisions = new ResidualPrecisions(model.patterns, sigma, spread);

    products = model.sweepProducts.following(responses, spread);
    WeightedProducts weighted = new WeightedProducts(products, precisions);
    ResidualSums residuals = new ResidualSums(products, coefficients, responses, spread);
    effects = new Effects(products);
    effectConditional =
        new EffectConditional(
            weighted, residuals, model.newFactor(products, levelPrecisions), delta);
    block =
        new GaussianBlock(
            effectConditional, model.basis, priors.coefficientPrecisions(), responses);
    moments = new EffectMoments[terms];
    regressions = new EffectRegression[terms];
    moves = new Move.Workspace[terms];
    for (int term = 0; term < terms; term++) {
      moments[term] = new EffectMoments(term, levelPrecisions[term], products, residuals, effects);
      regressions[term] = new ResidualRegression(term, weighted, moments[term]);
      moves[term] = new Move.Workspace(layout.effects(term));
    }
    exchanges =
        model.exchanges.stream()
            .map(exchange -> exchange.regression(effects, delta[exchange.inner()]))
            .toArray(EffectRegression[]::new);
    residualScatter = new ResidualScatter(products, coefficients, moments);
    unitResiduals = new UnitResiduals(products, responses, coefficients, effects, spread);
    discrete =
        new DiscreteEquations(
            model.sample, model.patterns, responses, spread, block, coefficients, effects);
  }

  public Layout layout() {
    return model.layout;
  }

  /** The levels of a term that have effects in a draw. */
  public int levels(int term) {
    return model.sample.terms().get(term).count();
  }

  /** A term's Delta, row-major. */
  public double[] effectCovariance(int term) {
    return delta[term].current().values().clone();
  }

  public void setEffectCovariance(int term, double[] values) {
    delta[term].set(values);
  }

  /** U'K U, which for independent levels is the sum of u u'. */
  public double[] effectScatter(int term) {
    return moments[term].scatter().clone();
  }

  /** One block's Sigma, row-major. */
  public double[] unitCovariance(int block) {
    return sigma[block].current().values().clone();
  }

  public void setUnitCovariance(int block, double[] values) {
    sigma[block].set(values);
  }

  /** How many units share a block's Sigma. */
  public int units(int block) {
    return residualScatter.units(block);
  }

  /** The sum of e e' / h over a block's units, with missing items drawn given the rest. */
  public double[] unitScatter(int block, RandomGenerator random) {
    return residualScatter.draw(block, sigma[block].current(), random).clone();
  }

  SpreadConditional spreadConditional() {
    if (spreadConditional == null) {
      spreadConditional =
          new SpreadConditional(
              model.sample.spread(), Arrays.copyOf(model.patterns, model.normalPatterns), spread);
    }
    return spreadConditional;
  }

  void drawRho(int term, RandomGenerator random) {
    Objects.requireNonNull(rhoConditionals[term])
        .draw(effects.get()[term], delta[term].current(), random);
  }

  IntegratedStep integratedStep() {
    if (integratedStep == null) {
      integratedStep = new IntegratedStep(this);
    }
    return integratedStep;
  }

  DiscreteUpdates discreteUpdates() {
    if (discreteUpdates == null) {
      discreteUpdates =
          new DiscreteUpdates(
              new SplitHamiltonian(discrete, products),
              IntStream.range(0, delta.length)
                  .mapToObj(
                      term ->
                          NewtonExpansion.all(
                              discrete,
                              model.layout,
                              new NewtonExpansion.Term(term, delta[term], moves[term]),
                              model.basis,
                              model.priors.coefficientPrecisions()))
                  .toArray(NewtonExpansion[][]::new),
              Arrays.stream(model.layout.dispersedEquations())
                  .mapToObj(equation -> new DispersionConditional(discrete, model.sample, equation))
                  .toArray(DispersionConditional[]::new));
    }
    return discreteUpdates;
  }

  /**
   * Without the effects where all responses are normal, since each sweep then draws them afresh.
   */
  double[] save() {
    DoubleStream.Builder saved = DoubleStream.builder();
    Arrays.stream(coefficients.get()).forEach(saved);
    Arrays.stream(covariances)
        .forEach(matrix -> Arrays.stream(matrix.current().values()).forEach(saved));
    Arrays.stream(model.layout.autoregressiveTerms())
        .forEach(term -> saved.add(levelPrecisions[term].rho()));
    responses.save(saved);
    spread.save(saved);
    if (model.sample.hasDiscrete()) {
      discrete.save(saved);
      discreteUpdates().hamiltonian().save(saved);
    }
    Arrays.stream(marginalPoint).forEach(saved);
    return saved.build().toArray();
  }

  void restore(DoubleBuffer saved) {
    saved.get(coefficients.edit());
    for (CovarianceParameter matrix : covariances) {
      double[] values = new double[matrix.dimension() * matrix.dimension()];
      saved.get(values);
      matrix.set(values);
    }
    Arrays.stream(model.layout.autoregressiveTerms())
        .forEach(term -> levelPrecisions[term].setRho(saved.get()));
    responses.restore(saved);
    spread.restore(saved);
    if (model.sample.hasDiscrete()) {
      discrete.restore(saved);
      discreteUpdates().hamiltonian().restore(saved);
    }
    marginal = null;
    marginalPoint = new double[saved.remaining()];
    saved.get(marginalPoint);
  }

  /** The real levels' effects. Under a shortcut the sweeps may not know them, so they are drawn. */
  double[][][] realEffects(RandomGenerator random) {
    if (model.shortcut == SurveyModel.Shortcut.NONE
        || spread.varies()
        || model.sample.hasDiscrete()) {
      return effects.get();
    }
    if (realConditional == null) {
      CrossProducts real = model.products.following(responses, spread);
      realConditional =
          new EffectConditional(
              new WeightedProducts(real, precisions),
              new ResidualSums(real, coefficients, responses, spread),
              model.newFactor(real, levelPrecisions),
              delta);
    }
    double[][][] drawn = realConditional.newVector(0);
    realConditional.draw(random, drawn);
    return drawn;
  }
}
