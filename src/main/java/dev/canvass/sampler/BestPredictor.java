package dev.canvass.sampler;

import dev.canvass.family.FamilyRows;
import dev.canvass.family.Given;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.likelihood.CellLikelihood;
import dev.canvass.sampler.products.PatternUnits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The best linear unbiased predictor at fixed covariances, applied to any values of the sample's
 * items. With V their covariance about X beta, it gives the effects, and the <em>scores</em> V^-1
 * (t - X beta) = P e, where e is the residuals from the coefficients and the effects.
 *
 * <p>Values are {@code [response][row]}, net of the offset. Adding X beta to them changes nothing.
 *
 * <p>A response that follows a family is first {@link #linearise linearised} at the mode of the
 * coefficients and effects. Its scores are then the derivatives of its log likelihood in its first
 * predictor.
 */
public final class BestPredictor {

  /**
   * One set of values that the model has simulated, and what went into them. Under a family, an
   * error is the score at its true eta.
   */
  public record Replicate(double[][] values, double[][] errors, double[][][] effects) {}

  private final SurveyModel model;
  private final ChainState state;

  /** The patterns that hold a response's values, as those of further predictors do not. */
  private final int[] valuedPatterns;

  private final List<UnaryOperator<double[]>> simulators = new ArrayList<>();

  /** What all predictors of a sample share. */
  public static SurveyModel model(Sample sample, Priors priors) {
    return new SurveyModel(sample, priors, SurveyModel.Shortcut.BATCHED, false, true);
  }

  /**
   * Takes the variances and the families' parameters of one draw as known. Each thread needs its
   * own.
   */
  public BestPredictor(SurveyModel model, double[] draw) {
    this.model = model;
    this.state = model.at(draw);
    state.families.startFromHere();
    this.valuedPatterns =
        IntStream.range(0, model.patterns.length)
            .filter(g -> model.layout.isFirstPredictor(model.patterns[g].pattern.equation[0]))
            .toArray();
    // A ridge would shrink the coefficients, and the scores would then depend on them.
    double[] precisions = model.priors.coefficientPrecisions();
    System.arraycopy(precisions, 0, state.coefficientPrecisions.edit(), 0, precisions.length);
    for (LevelPrecision k : state.levelPrecisions) {
      simulators.add(k.structure.simulator(k.rho()));
    }
  }

  /**
   * The values with those of each family replaced by its working values. Later scores have the
   * weights that go with those.
   */
  public double[][] linearise(double[][] values) {
    if (model.sample.isGaussian()) {
      return values;
    }
    take(values);
    for (CellLikelihood cells : state.families.all()) {
      state.families.setValues(
          cells.equations[0], Vectors.pick(values[responseOf(cells)], cells.units.rowsOf(0)));
    }
    state.families.moveToMode();
    double[][] working = zeros();
    forEachItem(
        (g, item, response, rows) ->
            Vectors.scatterScaled(working[response], rows, 1, state.responses.of(g)[item]));
    return working;
  }

  /**
   * What the distribution of each row of a family's response is given, at the last values scored.
   */
  public Given[] given(int response) {
    Given[] given = new Given[model.sample.rows()];
    for (CellLikelihood cells : state.families.all()) {
      if (responseOf(cells) == response) {
        FamilyRows rows = state.families.rows(cells.equations[0]);
        for (int cell = 0; cell < rows.size(); cell++) {
          given[cells.units.rowsOf(0)[cell]] = rows.given(cell);
        }
      }
    }
    return given;
  }

  /**
   * Latent values less the offset and a least-squares fit, which would only cost precision. A
   * family's values stay.
   */
  public double[][] netOfFit(double[][] latent) {
    double[][] net = zeros();
    forEachItem(
        (g, item, response, rows) -> {
          double[] origin = state.responses.origin(g)[item];
          for (int unit = 0; unit < rows.length; unit++) {
            net[response][rows[unit]] =
                latent[response][rows[unit]] - (model.patterns[g].hasResidual() ? origin[unit] : 0);
          }
        });
    return net;
  }

  /** The scores, which are 0 where a value is missing. */
  public double[][] scores(double[][] values) {
    take(values);
    state.block.integrateEffects();
    double[] coefficients = state.coefficients.edit();
    Arrays.fill(coefficients, 0);
    state.block.locate(coefficients);
    double[][][] mean = state.effectConditional.mean();
    System.arraycopy(mean, 0, state.effects.overwrite(), 0, mean.length);
    return weighted(state.unitResiduals::compute);
  }

  /** Those of the last values scored, as {@code [term][effect][level]}. */
  public double[][][] effects() {
    return state.effects.get().clone();
  }

  /** P e for a replicate's own errors: its scores if nothing had to be estimated. */
  public double[][] idealScores(Replicate replicate) {
    double[][] scores =
        weighted(
            g -> {
              PatternUnits units = model.patterns[g];
              double[][] standardised = new double[units.items][];
              for (int item = 0; item < units.items; item++) {
                standardised[item] =
                    Vectors.pick(
                        replicate.errors()[units.pattern.response[item]], units.rowsOf(item));
                Vectors.multiply(
                    standardised[item], standardised[item], roots(g, item), units.units);
              }
              return standardised;
            });
    model
        .layout
        .families()
        .keySet()
        .forEach(response -> scores[response] = replicate.errors()[response]);
    return scores;
  }

  /** The variances of the {@link #idealScores}: P's diagonal. */
  public double[][] precisions() {
    double[][] diagonal = zeros();
    forEachItem(
        (g, item, response, rows) -> {
          double[] roots = roots(g, item);
          for (int unit = 0; unit < rows.length; unit++) {
            diagonal[response][rows[unit]] =
                state.precisions.of(g)[item][item] * roots[unit] * roots[unit];
          }
        });
    return diagonal;
  }

  /** New effects and new errors. Only the families' values depend on beta. */
  public Replicate simulate(double[] beta, RandomStream random) {
    double[][] errors = zeros();
    for (int g = 0; g < model.normalPatterns; g++) {
      PatternUnits units = model.patterns[g];
      double[] covariance = Vectors.ones(units.items * units.items);
      if (units.hasSigma()) {
        Dense.select(
            state.unitCovariance(units.pattern.block),
            model.layout.blockSize(),
            units.pattern.component,
            covariance);
      }
      double[][] drawn = normal(covariance, units.items, units.units, random);
      for (int item = 0; item < units.items; item++) {
        double[] roots = roots(g, item);
        int[] rows = units.rowsOf(item);
        for (int unit = 0; unit < rows.length; unit++) {
          errors[units.pattern.response[item]][rows[unit]] = drawn[item][unit] / roots[unit];
        }
      }
    }
    double[][][] effects = new double[state.delta.length][][];
    Arrays.setAll(
        effects,
        term ->
            Arrays.stream(
                    normal(
                        state.effectCovariance(term),
                        model.layout.effects(term),
                        state.levels(term),
                        random))
                .map(simulators.get(term))
                .toArray(double[][]::new));
    double[][] values = Vectors.copy(errors);
    double[] noCoefficients = new double[model.layout.coefficients()];
    LinearPredictor predictor = new LinearPredictor(model.layout);
    forEachItem(
        (g, item, response, rows) -> {
          PatternUnits units = model.patterns[g];
          if (units.hasResidual()) {
            double[] eta = new double[rows.length];
            predictor.add(
                units.pattern.equation[item],
                units.design[units.pattern.wave[item]],
                units.level,
                noCoefficients,
                effects,
                eta);
            Vectors.scatterScaled(values[response], rows, 1, eta);
          }
        });
    BlockVector unknowns = new BlockVector(noCoefficients.clone(), effects);
    model.basis.toWorking(beta, unknowns.b);
    for (CellLikelihood cells : state.families.all()) {
      drawFromFamily(cells, unknowns, values[responseOf(cells)], errors[responseOf(cells)], random);
    }
    return new Replicate(values, errors, effects);
  }

  /** Writes some rows' values, and their scores at their true predictors. */
  private static void drawFromFamily(
      CellLikelihood cells,
      BlockVector unknowns,
      double[] values,
      double[] errors,
      RandomStream random) {
    int[] places = cells.units.rowsOf(0);
    FamilyRows rows = cells.rows(new double[places.length], cells.predict(unknowns));
    Arrays.setAll(rows.values(), cell -> cells.family.draw(rows.given(cell), random));
    double[] scores = new double[places.length];
    cells.family.differentiate(rows, 0, scores, new double[places.length], false);
    Vectors.scatterScaled(values, places, 1, rows.values());
    Vectors.scatterScaled(errors, places, 1, scores);
  }

  private void take(double[][] values) {
    forEachItem(
        (g, item, response, rows) ->
            Vectors.gather(state.responses.edit(g)[item], values[response], rows));
  }

  private int responseOf(CellLikelihood cells) {
    return cells.units.pattern.response[0];
  }

  private interface ItemAction {
    void apply(int pattern, int item, int response, int[] rows);
  }

  private void forEachItem(ItemAction action) {
    for (int g : valuedPatterns) {
      PatternUnits units = model.patterns[g];
      for (int item = 0; item < units.items; item++) {
        action.apply(g, item, units.pattern.response[item], units.rowsOf(item));
      }
    }
  }

  /** P e, from each pattern's e / sqrt(h) as {@code [item][unit]}. */
  private double[][] weighted(IntFunction<double[][]> standardised) {
    double[][] scores = zeros();
    for (int g : valuedPatterns) {
      PatternUnits units = model.patterns[g];
      double[][] e = standardised.apply(g);
      for (int item = 0; item < units.items; item++) {
        double[] sum = new double[units.units];
        for (int other = 0; other < units.items; other++) {
          Vectors.addScaled(sum, state.precisions.of(g)[item][other], e[other], sum.length);
        }
        Vectors.multiply(sum, sum, roots(g, item), sum.length);
        Vectors.scatterScaled(scores[units.pattern.response[item]], units.rowsOf(item), 1, sum);
      }
    }
    return scores;
  }

  private double[] roots(int g, int item) {
    return state.spread.roots(g)[model.patterns[g].pattern.wave[item]];
  }

  private double[][] zeros() {
    return new double[model.layout.responses().size()][model.sample.rows()];
  }

  /** So many normal vectors, as {@code [component][vector]}. The covariance is overwritten. */
  private static double[][] normal(double[] covariance, int order, int count, RandomStream random) {
    Dense.cholesky(covariance, covariance, order);
    double[][] values = new double[order][count];
    double[] noise = new double[count];
    for (int j = 0; j < order; j++) {
      random.fillGaussian(noise, count);
      for (int i = j; i < order; i++) {
        Vectors.addScaled(values[i], covariance[i * order + j], noise, count);
      }
    }
    return values;
  }
}
