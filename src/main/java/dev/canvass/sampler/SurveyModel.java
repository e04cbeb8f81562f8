package dev.canvass.sampler;

import dev.canvass.data.table.Spelling;
import dev.canvass.gibbs.Resumable;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.Sample;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.gaussian.BatchedFactor;
import dev.canvass.sampler.gaussian.EffectFactor;
import dev.canvass.sampler.gaussian.Exchange;
import dev.canvass.sampler.gaussian.SparseFactor;
import dev.canvass.sampler.gaussian.SparsePrecision;
import dev.canvass.sampler.products.CoefficientBasis;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.PatternUnits;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * g(y_i) = offset_i + B'x_i + sum over terms of U_t[level]' z_ti + e_i, with e_i ~ N(0, h_i Sigma)
 * and a term's effects N(0, K^-1 (x) Delta). Nandram's (3.1)-(3.2) is the case of one term. A
 * response may follow a family about the same predictor, in place of e, and a direct estimate has
 * an e of known variance. This holds what all chains share, and runs the {@link Components}.
 */
public final class SurveyModel implements Resumable<ChainState> {
  /** What a model with one independent term may use in place of the general code. */
  public enum Shortcut {
    NONE,
    /** The {@link BatchedFactor}. */
    BATCHED,
    /**
     * That, and {@link CrossProducts#pooled pooled} levels, which leave a chain without the real
     * levels' effects.
     */
    POOLED
  }

  final Sample sample;
  final Layout layout;
  final Priors priors;
  final Shortcut shortcut;
  final CoefficientBasis basis;
  final CrossProducts products;
  final CrossProducts sweepProducts;
  final PatternUnits[] patterns;

  /** How many of the patterns, from the first, are normal. */
  final int normalPatterns;

  final List<Exchange> exchanges;
  public final DrawLayout places;

  private final @Nullable SparsePrecision sparse;
  private final boolean keepsExtras;
  private final List<Unknowns> parameters;
  private final List<Unknowns> extras;
  private @Nullable Plan defaultPlan;

  /**
   * Reduces the sample to sufficient statistics.
   *
   * @param keepsExtras whether the effects and latent values are kept with each draw
   */
  public SurveyModel(Sample sample, Priors priors, Shortcut allowed, boolean keepsExtras) {
    this(sample, priors, allowed, keepsExtras, false);
  }

  /** With {@code allChange}, a chain can replace any response. */
  SurveyModel(
      Sample sample, Priors priors, Shortcut allowed, boolean keepsExtras, boolean allChange) {
    this.sample = sample;
    this.layout = sample.layout();
    this.priors = priors;
    this.shortcut =
        sample.terms().size() > 1 || layout.isStructured()
            ? Shortcut.NONE
            : allowed == Shortcut.POOLED && !poolsLevels(sample) ? Shortcut.BATCHED : allowed;
    this.keepsExtras = keepsExtras;
    this.basis = new CoefficientBasis(sample);
    this.products = CrossProducts.of(sample, basis, allChange);
    this.sweepProducts = shortcut == Shortcut.POOLED ? products.pooled() : products;
    this.patterns = products.patterns;
    this.normalPatterns = PatternUnits.normal(patterns);
    this.exchanges = Exchange.all(sample);
    this.sparse = shortcut == Shortcut.NONE ? new SparsePrecision(sample, products) : null;
    this.places = Components.drawLayout(sample);
    this.parameters = Components.parameters(layout);
    this.extras = Components.extras(sample);
  }

  /** Weights that change, and the integrated step of a ridge, need each level on its own. */
  private static boolean poolsLevels(Sample sample) {
    return sample.isGaussian() && !sample.spread().varies() && !sample.layout().hasRidges();
  }

  /**
   * The default sweep: the coefficients and effects as one block, and expansion moves after each
   * Delta.
   */
  public Scheme<ChainState> expandedScheme() {
    return defaultPlan().scheme();
  }

  /** Nandram's sweep, in the paper's order: (3.8), (3.9), (3.10), (3.11). */
  public Scheme<ChainState> centredScheme() {
    return new Plan(this, true).scheme();
  }

  EffectFactor newFactor(CrossProducts own, LevelPrecision[] k) {
    return sparse == null ? new BatchedFactor(own) : new SparseFactor(sparse, own, k);
  }

  @Override
  public ChainState start(RandomGenerator random) {
    ChainState state = new ChainState(this);
    defaultPlan().begin(state, random);
    return state;
  }

  /** A chain at a whole draw, with no pilot run. The model must not be pooled. */
  public ChainState at(double[] draw) {
    ChainState state = new ChainState(this);
    for (Unknowns unknowns : all()) {
      unknowns.load(state, draw, places.start(unknowns.array.name()));
    }
    state.families.approximateAtValues();
    return state;
  }

  @Override
  public List<String> parameters() {
    return places.names();
  }

  @Override
  public void record(ChainState state, double[] values) {
    record(parameters, state, values, 0);
  }

  /**
   * A sweep with a spread or a ridge costs too much to be thinned to independence. With a quarter
   * of the draws effective, R-hat still seldom passes its limit by chance.
   */
  @Override
  public long thinning(double autocorrelationTime) {
    return sample.spread().varies() || layout.hasRidges()
        ? (long) Math.ceil(autocorrelationTime / 4)
        : Resumable.super.thinning(autocorrelationTime);
  }

  @Override
  public int extras() {
    return keepsExtras ? places.extras() : 0;
  }

  @Override
  public void recordExtras(ChainState state, RandomGenerator random, double[] values) {
    if (keepsExtras) {
      state.drawRealEffects(random);
      record(extras, state, values, places.parameters());
    }
  }

  /** What a pilot has tuned is left out, since a resumed chain starts with the same pilot. */
  @Override
  public double[] save(ChainState state) {
    DoubleStream.Builder saved = DoubleStream.builder();
    all().forEach(unknowns -> unknowns.save(state, saved));
    state.memory.save(saved);
    return saved.build().toArray();
  }

  @Override
  public void restore(ChainState state, double[] saved) {
    DoubleBuffer buffer = DoubleBuffer.wrap(saved);
    all().forEach(unknowns -> unknowns.restore(state, buffer));
    state.memory.restore(buffer);
  }

  /** The array that has a parameter of this name. */
  Unknowns holding(String parameter) {
    return parameters.stream()
        .filter(unknowns -> unknowns.array.names().contains(parameter))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The model has no parameter \""
                        + parameter
                        + "\". "
                        + Spelling.suggest(parameter, parameters())));
  }

  private synchronized Plan defaultPlan() {
    if (defaultPlan == null) {
      defaultPlan = new Plan(this, false);
    }
    return defaultPlan;
  }

  private List<Unknowns> all() {
    return Stream.concat(parameters.stream(), extras.stream()).toList();
  }

  private static void record(List<Unknowns> arrays, ChainState state, double[] values, int first) {
    int start = first;
    for (Unknowns unknowns : arrays) {
      unknowns.record(state, values, start);
      start += unknowns.size;
    }
  }
}
