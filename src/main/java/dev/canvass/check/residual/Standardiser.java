package dev.canvass.check.residual;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.BestPredictor;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sds of the scores and of the predicted effects under the model. Each is the part of an ideal
 * score, or of a true effect, that is left after estimation. The rest is independent of it, so a
 * few replicates give its share of a known variance.
 */
final class Standardiser {
  private static final int REPLICATES = 32;

  /** With less of its variance left, a value is fitted exactly or an effect is not informed. */
  private static final double LEAST_SHARE = 1e-4;

  private final Layout layout;

  /** {@code [response][row]}, and 0 where there is no residual. */
  private final double[][] ofScores;

  private final int[][] rows;

  /** {@code [term][effect][level]}, and NaN where a level has no values. */
  private final double[][][] ofEffects;

  /** The sums of squares of some values, and of what they lack of their ideals. */
  private record Shares(double[] kept, double[] lost) {
    Shares(int count) {
      this(new double[count], new double[count]);
    }

    void add(double[] values, double[] ideals) {
      for (int i = 0; i < values.length; i++) {
        kept[i] += values[i] * values[i];
        lost[i] += (ideals[i] - values[i]) * (ideals[i] - values[i]);
      }
    }

    double[] reciprocalSds(IntToDoubleFunction idealVariance, double otherwise) {
      return IntStream.range(0, kept.length)
          .mapToDouble(
              i ->
                  kept[i] > LEAST_SHARE * lost[i]
                      ? Math.sqrt((1 + lost[i] / kept[i]) / idealVariance.applyAsDouble(i))
                      : otherwise)
          .toArray();
    }
  }

  Standardiser(Sample sample, BestPredictor predictor, TypicalFit fit, RandomStream random) {
    this.layout = sample.layout();

    Shares[] scores =
        Stream.generate(() -> new Shares(sample.rows()))
            .limit(sample.y().length)
            .toArray(Shares[]::new);
    Shares[][] effects = new Shares[sample.terms().size()][];
    Arrays.setAll(
        effects,
        term ->
            Stream.generate(() -> new Shares(sample.terms().get(term).count()))
                .limit(layout.effects(term))
                .toArray(Shares[]::new));
    for (int i = 0; i < REPLICATES; i++) {
      BestPredictor.Replicate replicate = predictor.simulate(fit.beta(), random);
      add(
          scores,
          predictor.scores(predictor.linearise(replicate.values())),
          predictor.idealScores(replicate));
      for (int term = 0; term < effects.length; term++) {
        add(effects[term], predictor.effects()[term], replicate.effects()[term]);
      }
    }
    double[][] precisions = predictor.precisions();
    ofScores = new double[scores.length][];
    Arrays.setAll(ofScores, r -> scores[r].reciprocalSds(row -> precisions[r][row], 0));
    rows = new int[scores.length][];
    Arrays.setAll(
        rows,
        r ->
            sample
                .observedRows(r)
                .filter(row -> !layout.hasResidual(r) || ofScores[r][row] > 0)
                .toArray());
    ofEffects = new double[effects.length][][];
    Arrays.setAll(
        ofEffects,
        term ->
            IntStream.range(0, layout.effects(term))
                .mapToObj(
                    i ->
                        effects[term][i].reciprocalSds(
                            level -> fit.delta()[term][i * layout.effects(term) + i], Double.NaN))
                .toArray(double[][]::new));
  }

  /** Each response's residuals for some values. */
  ResponseResiduals[] residuals(BestPredictor predictor, double[][] values) {
    double[][] scores = predictor.scores(predictor.linearise(values));

    double[][][] effects =
        Arrays.stream(predictor.effects()).map(Vectors::copy).toArray(double[][][]::new);
    for (int term = 0; term < effects.length; term++) {
      for (int i = 0; i < effects[term].length; i++) {
        Vectors.multiply(
            effects[term][i], effects[term][i], ofEffects[term][i], effects[term][i].length);
      }
    }
    ResponseResiduals[] residuals = new ResponseResiduals[scores.length];
    Arrays.setAll(
        residuals,
        r ->
            !layout.hasResidual(r)
                ? ResponseResiduals.ofFamilyValues(
                    scores[r],
                    rows[r],
                    effects,
                    new ResponseResiduals.FamilyValues(values[r], predictor.given(r)))
                : ResponseResiduals.of(scores[r], ofScores[r], rows[r], effects));
    return residuals;
  }

  private static void add(Shares[] shares, double[][] values, double[][] ideals) {
    for (int i = 0; i < shares.length; i++) {
      shares[i].add(values[i], ideals[i]);
    }
  }
}
