package dev.canvass.sampler;

import dev.canvass.SurveyState;
import dev.canvass.model.Layout;
import dev.canvass.sampler.cache.Tracked;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.EffectRegression;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.covariance.Move;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.gaussian.EffectConditional;
import dev.canvass.sampler.gaussian.EffectMoments;
import dev.canvass.sampler.gaussian.Effects;
import dev.canvass.sampler.gaussian.GaussianBlock;
import dev.canvass.sampler.gaussian.ResidualRegression;
import dev.canvass.sampler.gaussian.ResidualScatter;
import dev.canvass.sampler.gaussian.WeightedProducts;
import dev.canvass.sampler.likelihood.FamilyEquations;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.ResidualSums;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One chain's unknowns, and the workspace that its updates share. Each unknown has a {@link
 * Revision}, and what is derived from it catches up when it is read.
 */
public final class ChainState extends SurveyState {
  final SurveyModel model;

  /** b, in the {@link CoefficientBasis}. */
  final Tracked<double[]> coefficients;

  /**
   * The precisions of beta's normal prior about 0, and of gamma's. A ridge changes its members'.
   */
  final Tracked<double[]> coefficientPrecisions;

  final Tracked<double[]> slopePrecisions;
  final CovarianceParameter[] sigma;
  final CovarianceParameter[] delta;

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
  final FamilyEquations families;
  final CrossProducts products;
  final StepMemory memory = new StepMemory();

  private final IdentityHashMap<Function<?, ?>, Object> workspaces = new IdentityHashMap<>();

  /** Under pooling, the conditional of the real levels' effects and its last draw. */
  private @Nullable EffectConditional realConditional;

  private double @Nullable [][][] realEffects;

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
    coefficientPrecisions = new Tracked<>(priors.coefficientPrecisions().clone());
    slopePrecisions = new Tracked<>(new double[layout.spread().columns().size()]);
    Arrays.setAll(slopePrecisions.edit(), c -> Math.pow(model.sample.spread().priorSd(c), -2));
    levelPrecisions =
        model.sample.terms().stream()
            .map(term -> new LevelPrecision(term.structure()))
            .toArray(LevelPrecision[]::new);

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
    block = new GaussianBlock(effectConditional, model.basis, coefficientPrecisions, responses);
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
    families =
        new FamilyEquations(
            model.sample, model.patterns, responses, spread, block, coefficients, effects);
  }

  Layout layout() {
    return model.layout;
  }

  /** This chain's own instance of what a function makes. It is made on first use. */
  <T> T own(Function<? super ChainState, T> maker) {
    @SuppressWarnings("unchecked") // Each maker is the key of its own result.
    T workspace = (T) workspaces.get(maker);
    if (workspace == null) {
      workspace = maker.apply(this);
      workspaces.put(maker, workspace);
    }
    return workspace;
  }

  /**
   * A pooled sweep does not know the real levels' effects, so they are drawn for each kept draw.
   */
  void drawRealEffects(RandomGenerator random) {
    if (model.shortcut != SurveyModel.Shortcut.POOLED) {
      return;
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
    realEffects = realConditional.newVector(0);
    realConditional.draw(random, realEffects);
  }

  /** As {@code [term][effect][level]}. Under pooling they are those that were last drawn. */
  double[][][] realEffects() {
    return realEffects == null ? effects.get() : realEffects;
  }

  @Override
  public <T> T workspace(Function<SurveyState, T> maker) {
    return own(maker);
  }

  @Override
  public double[] memory(String name, int length) {
    return memory.of(name, length);
  }

  @Override
  public List<String> responses() {
    return layout().responses();
  }

  @Override
  public List<String> columns() {
    return layout().fixedColumns();
  }

  @Override
  public List<String> terms() {
    return layout().terms().stream().map(Layout.Term::name).toList();
  }

  @Override
  public double[] values(int response) {
    return model.sample.y()[response].clone();
  }

  @Override
  public double[] covariate(int column) {
    return model.sample.x()[column].clone();
  }

  @Override
  public int[] occasionOfRows() {
    return model.sample.occasion().clone();
  }

  @Override
  public int[] levelOfRows(int term) {
    return model.sample.terms().get(term).level().clone();
  }

  @Override
  public List<String> levelLabels(int term) {
    return List.copyOf(model.sample.terms().get(term).levels());
  }

  @Override
  public double parameter(String name) {
    Unknowns unknowns = model.holding(name);
    return valuesOf(unknowns)[unknowns.array.names().indexOf(name)];
  }

  @Override
  public void setParameter(String name, double value) {
    Unknowns unknowns = model.holding(name);
    double[] values = valuesOf(unknowns);
    values[unknowns.array.names().indexOf(name)] = value;
    unknowns.load(this, values, 0);
  }

  @Override
  public double[] coefficients() {
    double[] beta = new double[coefficients.get().length];
    model.basis.toCoefficients(coefficients.get(), beta);
    return beta;
  }

  @Override
  public void setCoefficients(double[] beta) {
    requireLength(beta, coefficients.get().length, "coefficients");
    model.basis.toWorking(beta, coefficients.edit());
  }

  @Override
  public double[] effects(int term, int level) {
    return Arrays.stream(effects.get()[term]).mapToDouble(effect -> effect[level]).toArray();
  }

  @Override
  public void setEffects(int term, int level, double[] values) {
    double[][] u = effects.edit()[term];
    requireLength(values, u.length, "effects in a level of this term");
    for (int i = 0; i < u.length; i++) {
      u[i][level] = values[i];
    }
  }

  @Override
  public int levels(int term) {
    return model.sample.terms().get(term).count();
  }

  @Override
  public double[] effectCovariance(int term) {
    return delta[term].current().values().clone();
  }

  @Override
  public void setEffectCovariance(int term, double[] values) {
    delta[term].set(values);
  }

  @Override
  public double[] effectScatter(int term) {
    return moments[term].scatter().clone();
  }

  @Override
  public int blocks() {
    return sigma.length;
  }

  @Override
  public double[] unitCovariance(int block) {
    return sigma[block].current().values().clone();
  }

  @Override
  public void setUnitCovariance(int block, double[] values) {
    sigma[block].set(values);
  }

  @Override
  public int units(int block) {
    return residualScatter.units(block);
  }

  @Override
  public double[] unitScatter(int block, RandomGenerator random) {
    return residualScatter.draw(block, sigma[block].current(), random).clone();
  }

  private double[] valuesOf(Unknowns unknowns) {
    double[] values = new double[unknowns.size];
    unknowns.record(this, values, 0);
    return values;
  }

  private static void requireLength(double[] values, int length, String what) {
    if (values.length != length) {
      throw new IllegalArgumentException(
          "The model has %d %s, not %d.".formatted(length, what, values.length));
    }
  }
}
