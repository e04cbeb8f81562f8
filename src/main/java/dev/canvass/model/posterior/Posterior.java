package dev.canvass.model.posterior;

import dev.canvass.gibbs.Draws;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.math.Exponential;
import dev.canvass.runtime.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The survey model's kept draws, fresh or read from a file. A draw's number runs through each chain
 * in turn.
 *
 * @param seconds the time of warm-up and sampling
 */
public record Posterior(
    Sample sample,
    DrawLayout places,
    Values values,
    int chains,
    int drawsPerChain,
    int thin,
    double seconds) {
  /** The value at a place of a draw. */
  @FunctionalInterface
  public interface Values {
    double get(int chain, int draw, int place);
  }

  public static Posterior of(Sample sample, DrawLayout places, Draws draws) {
    return new Posterior(
        sample,
        places,
        draws::value,
        draws.chains(),
        draws.drawsPerChain(),
        draws.thin(),
        draws.seconds());
  }

  public Posterior with(Values others) {
    return new Posterior(sample, places, others, chains, drawsPerChain, thin, seconds);
  }

  public int draws() {
    return chains * drawsPerChain;
  }

  public double get(int draw, int place) {
    return values.get(draw / drawsPerChain, draw % drawsPerChain, place);
  }

  /** One place as {@code [chain][draw]}. */
  public double[][] chainsOf(int place) {
    double[][] result = new double[chains][drawsPerChain];
    for (int c = 0; c < chains; c++) {
      int chain = c;
      Arrays.setAll(result[c], draw -> values.get(chain, draw, place));
    }
    return result;
  }

  /** Those of the parameters. */
  public List<Summary> summaries(int threads) {
    List<String> names = places.names();
    Summary[] summaries = new Summary[names.size()];
    Workers.forEach(
        summaries.length, threads, i -> summaries[i] = Summary.of(names.get(i), chainsOf(i)));
    return List.of(summaries);
  }

  /** One place over all draws. */
  public double[] drawsOf(int place) {
    double[] pooled = new double[draws()];
    for (int chain = 0; chain < chains; chain++) {
      for (int draw = 0; draw < drawsPerChain; draw++) {
        pooled[chain * drawsPerChain + draw] = values.get(chain, draw, place);
      }
    }
    return pooled;
  }

  /** Splits values that run over all draws into {@code [chain][draw]}. */
  public double[][] byChain(double[] pooled) {
    double[][] result = new double[chains][];
    Arrays.setAll(
        result, c -> Arrays.copyOfRange(pooled, c * drawsPerChain, (c + 1) * drawsPerChain));
    return result;
  }

  public double[] beta(int draw) {
    double[] beta = new double[sample.layout().coefficients()];
    Arrays.setAll(beta, i -> get(draw, i));
    return beta;
  }

  public double[] sigma(int draw, int block) {
    int n = sample.layout().blockSize();
    double[] sigma = new double[n * n];
    Arrays.setAll(sigma, i -> get(draw, places.sigma(block, i / n, i % n)));
    return sigma;
  }

  public double[] delta(int draw, int term) {
    int n = sample.layout().effects(term);
    double[] delta = new double[n * n];
    Arrays.setAll(delta, i -> get(draw, places.delta(term, i / n, i % n)));
    return delta;
  }

  /** A term's rho, or 0 if it has none. */
  public double rho(int draw, int term) {
    return sample.layout().terms().get(term).structure() == Structure.Dependence.AR1
        ? get(draw, places.rho(term))
        : 0;
  }

  /** A response's scale, at this draw's lambda if that is sampled. */
  public ResponseScale scale(int draw, int response) {
    ResponseScale scale = sample.scales().get(response);
    return scale.learnsLambda() ? scale.withLambda(get(draw, places.lambda(response))) : scale;
  }

  /** One outcome's diagonal element of Sigma. */
  public double unitVariance(int draw, int outcome) {
    Layout layout = sample.layout();
    int component = layout.componentOf(outcome);
    return get(
        draw, places.sigma(layout.blockOf(layout.occasionOf(outcome)), component, component));
  }

  /** Those of an equation's family, which may have none. */
  public double[] familyParameters(int draw, int equation) {
    int[] own = places.familyParameters(equation);
    double[] parameters = new double[own.length];
    Arrays.setAll(parameters, i -> get(draw, own[i]));
    return parameters;
  }

  /** The same as {@code [draw][parameter]}. */
  public double[][] familyParameters(int equation) {
    double[][] parameters = new double[draws()][];
    Arrays.setAll(parameters, draw -> familyParameters(draw, equation));
    return parameters;
  }

  /** One place's median over the draws. */
  public double median(int place) {
    return Moments.quantile(Moments.sorted(drawsOf(place)), 0.5);
  }

  /** The spread's gamma. */
  public double[] spreadSlopes(int draw) {
    double[] gamma = new double[sample.spread().w().length];
    Arrays.setAll(gamma, column -> get(draw, places.spreadSlope(column)));
    return gamma;
  }

  /** Each sampled row's h, which multiplies the variance of its residuals. */
  public double[] spreads(int draw) {
    double[] h = new double[sample.rows()];
    double[] logVariances = new double[sample.spread().levels().size()];
    Arrays.setAll(logVariances, level -> Math.log(get(draw, places.spreadVariance(level))));
    LinearPredictor.ofLogVariance(sample.layout())
        .add(
            0,
            sample.design(),
            sample.groupings(),
            spreadSlopes(draw),
            new double[][][] {{logVariances}},
            h);
    Exponential.apply(h, new double[h.length], h.length);
    return h;
  }

  /** z' Delta z: what a term adds to an equation's variance, for a row with these values of Z. */
  public double effectVariance(IntToDoubleFunction atPlace, int term, int equation, double[] z) {
    Layout layout = sample.layout();
    double variance = 0;
    for (int a = 0; a < z.length; a++) {
      for (int b = 0; b < z.length; b++) {
        variance +=
            z[a]
                * z[b]
                * atPlace.applyAsDouble(
                    places.delta(
                        term, layout.effect(term, equation, a), layout.effect(term, equation, b)));
      }
    }
    return variance;
  }

  /**
   * The sampled levels' effects in one equation, as {@code [term][effect][level]}. The others are
   * empty, as are those of the terms left out.
   */
  public double[][][] effects(IntToDoubleFunction atPlace, int equation, int... leftOut) {
    Layout layout = sample.layout();
    double[][][] effects = new double[sample.terms().size()][][];
    for (int term = 0; term < effects.length; term++) {
      effects[term] = new double[layout.effects(term)][0];
      for (int column = 0;
          Arrays.binarySearch(leftOut, term) < 0 && column < layout.width(term);
          column++) {
        int effect = layout.effect(term, equation, column);
        effects[term][effect] = new double[sample.terms().get(term).count()];
        for (int level = 0; level < effects[term][effect].length; level++) {
          effects[term][effect][level] = atPlace.applyAsDouble(places.effect(term, level, effect));
        }
      }
    }
    return effects;
  }

  /** The value at each place of one draw. */
  public IntToDoubleFunction at(int draw) {
    int chain = draw / drawsPerChain;
    return place -> values.get(chain, draw % drawsPerChain, place);
  }

  /** The posterior mean at a place. */
  public double mean(int place) {
    return Moments.mean(drawsOf(place));
  }

  /** The draws as the responses' predictors read them. */
  public LinearPredictor.UnknownDraws unknowns() {
    return unknowns(
        DrawLayout.BETA,
        sample.layout().coefficients(),
        (term, level, effect) -> drawsOf(places.effect(term, level, effect)));
  }

  /** The draws as the predictor of the log variance reads them. */
  public LinearPredictor.UnknownDraws logVarianceUnknowns() {
    return unknowns(
        DrawLayout.SPREAD_SLOPES,
        sample.spread().w().length,
        (term, level, effect) ->
            Arrays.stream(drawsOf(places.spreadVariance(level))).map(Math::log).toArray());
  }

  /** It holds a copy of the coefficients. */
  private LinearPredictor.UnknownDraws unknowns(
      String array, int count, LinearPredictor.EffectDraws effects) {
    double[][] beta = new double[count][];
    Arrays.setAll(beta, i -> drawsOf(places.start(array) + i));
    return new LinearPredictor.UnknownDraws(draws(), beta, effects);
  }
}
