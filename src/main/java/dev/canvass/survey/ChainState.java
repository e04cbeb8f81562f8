package dev.canvass.survey;

import dev.canvass.input.InputException;
import dev.canvass.math.Dense;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One chain's parameters, and the workspace of its updates. An update that changes a parameter says
 * so through the matching {@code ...Changed} method, which keeps the derived sums in step.
 */
public final class ChainState {
  final SurveyModel model;

  /** b, in the {@link WorkingBasis}. */
  final double[] coefficients;

  final CovarianceParameter[] sigma;
  final CovarianceParameter delta;
  final WorkingResponses responses;

  /** For each pattern, the inverse of its items' part of Sigma. */
  final double[][] precisions;

  final UnitSums[] unitSums;
  final ClusterRows rows;
  final ClusterEffects effects;
  final EffectConditional effectConditional;
  final CoefficientConditional coefficientConditional;
  final ResidualScatter residualScatter;
  final UnitResiduals unitResiduals;
  final Expansion.Workspace expansion;

  MarginalSweep.@Nullable Workspace marginal;
  private final double[] scratch;
  private @Nullable EffectConditional realConditional;

  ChainState(SurveyModel model) {
    this.model = model;
    Layout layout = model.layout;
    Pattern[] patterns = model.patterns;
    coefficients = new double[layout.coefficients()];
    sigma = new CovarianceParameter[layout.blocks()];
    Arrays.setAll(
        sigma,
        block -> new CovarianceParameter(model.priors.unit(), model.priors.unitScales(layout)));
    delta = new CovarianceParameter(model.priors.cluster(), model.priors.clusterScales(layout));
    responses = new WorkingResponses(model);
    precisions =
        Arrays.stream(patterns).map(g -> new double[g.items * g.items]).toArray(double[][]::new);
    unitSums = new UnitSums[patterns.length];
    Arrays.setAll(
        unitSums, g -> patterns[g].changes ? model.unitSums[g].copy() : model.unitSums[g]);
    rows = model.sweepRows.copy(patterns);
    effectConditional = new EffectConditional(model, rows, precisions);
    effects = new ClusterEffects(model, effectConditional, coefficients);
    coefficientConditional = new CoefficientConditional(model, rows, unitSums, precisions);
    residualScatter = new ResidualScatter(model, unitSums, coefficients);
    unitResiduals = new UnitResiduals(model);
    expansion = new Expansion.Workspace(layout.effects());
    scratch = new double[layout.blockSize() * layout.blockSize()];
  }

  public Layout layout() {
    return model.layout;
  }

  public int clusters() {
    return model.realRows.count();
  }

  /** Delta, row-major. */
  public double[] clusterCovariance() {
    return delta.current().values().clone();
  }

  public void setClusterCovariance(double[] values) {
    delta.set(values);
  }

  /** The sum of u u' over the sampled clusters. */
  public double[] clusterScatter() {
    return effects.moments().scatter().clone();
  }

  /** One block's Sigma, row-major. */
  public double[] unitCovariance(int block) {
    return sigma[block].current().values().clone();
  }

  public void setUnitCovariance(int block, double[] values) {
    sigma[block].set(values);
    sigmaChanged(block);
  }

  /** How many units share a block's Sigma. */
  public int units(int block) {
    return residualScatter.units(block);
  }

  /** The sum of e e' over a block's units, with missing items drawn given the rest. */
  public double[] unitScatter(int block, RandomGenerator random) {
    return residualScatter.draw(block, sigma[block].current(), effects.moments(), random).clone();
  }

  /** Everything but the effects, which each sweep draws afresh. */
  double[] save() {
    DoubleStream.Builder saved = DoubleStream.builder();
    Arrays.stream(coefficients).forEach(saved);
    Arrays.stream(sigma).forEach(block -> Arrays.stream(block.current().values()).forEach(saved));
    Arrays.stream(delta.current().values()).forEach(saved);
    responses.save(saved);
    return saved.build().toArray();
  }

  void restore(DoubleBuffer saved) {
    saved.get(coefficients);
    for (CovarianceParameter block : sigma) {
      saved.get(scratch);
      block.set(scratch);
    }
    sigmaChanged();
    double[] matrix = new double[delta.current().values().length];
    saved.get(matrix);
    delta.set(matrix);
    responses.restore(saved);
    responsesChanged();
  }

  void sigmaChanged() {
    for (int block = 0; block < sigma.length; block++) {
      sigmaChanged(block);
    }
  }

  void sigmaChanged(int block) {
    CovarianceMatrix matrix = sigma[block].current();
    for (int g = 0; g < precisions.length; g++) {
      Pattern pattern = model.patterns[g];
      if (pattern.block != block) {
        continue;
      }
      if (pattern.items == matrix.dimension()) {
        System.arraycopy(matrix.inverse(), 0, precisions[g], 0, precisions[g].length);
      } else {
        Dense.select(matrix.values(), matrix.dimension(), pattern.component, scratch);
        if (!Dense.cholesky(scratch, scratch, pattern.items)) {
          throw singular("Sigma");
        }
        Dense.inverseFromCholesky(scratch, precisions[g], pattern.items);
      }
    }
  }

  void responsesChanged() {
    for (int g = 0; g < unitSums.length; g++) {
      if (model.patterns[g].changes) {
        unitSums[g].setResponses(model.patterns[g], responses.values[g]);
      }
    }
    takeResponses(rows);
    effects.residualsChanged();
  }

  /** The conditional of the real clusters' effects, whether or not sweeps use stand-ins. */
  EffectConditional realEffects() {
    if (realConditional == null) {
      realConditional =
          new EffectConditional(model, model.realRows.copy(model.patterns), precisions);
    }
    takeResponses(realConditional.rows);
    realConditional.factorise(delta.current());
    return realConditional;
  }

  static InputException singular(String matrix) {
    return new InputException(
        matrix
            + " became singular during sampling. Either its prior is improper, or the data have no"
            + " variation in some direction. Use the default prior, huang-wand, and remove"
            + " responses or slopes that nearly copy others.");
  }

  private void takeResponses(ClusterRows target) {
    for (int g = 0; g < unitSums.length; g++) {
      if (model.patterns[g].changes) {
        target.sums()[g].setResponses(model.patterns[g], responses.values[g]);
      }
    }
  }
}
