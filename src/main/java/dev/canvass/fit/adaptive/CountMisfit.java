package dev.canvass.fit.adaptive;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.family.Support;
import dev.canvass.gibbs.Sampler;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.Sweep;
import dev.canvass.sampler.covariance.AdaptivePriors;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.spec.ModelSettings;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the counts whose family clearly cannot give the sample's values. A short pilot chain makes
 * replicates of the sample, so that every term of the model is allowed for. They are compared with
 * it in how often each value occurs, which shows zeros, heaps and limits, and in how far the values
 * lie from their means.
 */
final class CountMisfit {
  private static final int WARMUP = 60;
  private static final int DRAWS = 40;

  /** Each comparison errs in at most about one of a thousand samples from the family. */
  private static final double CLEAR_SCORE = 3.5;

  /** Neighbouring values are pooled until the sample and a replicate have so many between them. */
  private static final double LEAST_POOL = 20;

  /** In a large sample, a chi-square of less than this for each row does not matter. */
  private static final double LEAST_CHI_SQUARE_OF_ROW = 0.005;

  /** Nor does a scatter that is within this share of the replicates'. */
  private static final double LEAST_SCATTER_GAP = 0.05;

  private final int rows;

  /** How often each value occurs in the sample, and on average in a replicate. */
  private final SortedMap<Double, double[]> frequencies = new TreeMap<>();

  /** At each draw, the sum of (sqrt y - sqrt mean)^2. */
  private final double[] scatter = new double[DRAWS];

  private final double[] replicatedScatter = new double[DRAWS];

  private CountMisfit(Posterior pilot, int response) {
    Sample sample = pilot.sample();
    Layout layout = sample.layout();
    this.rows = (int) sample.observedRows(response).count();
    RandomGenerator random = new RandomStream(0, RandomStream.Purpose.CALIBRATION, response);
    for (int occasion = 0; occasion < layout.occasions().size(); occasion++) {
      replicate(pilot, layout.outcome(occasion, response), random);
    }
  }

  /** Whether a response counts without a limit, under a family with one predictor. */
  static boolean canJudge(ResponseScale scale) {
    return scale.isCount()
        && scale.family().support().equals(Support.COUNTS)
        && scale.family().furtherPredictors().isEmpty();
  }

  /** The names of those responses. The pilot has a seed of its own, so the sample alone decides. */
  static Set<String> find(SampleTable table, ModelSettings settings) {
    Sample sample = table.sample();
    Priors priors =
        Priors.of(AdaptivePriors.of(settings.termPriors(), table), settings.unitPrior(), sample);
    Sweep sweep = new Sweep(sample, priors, false, Map.of(), Map.of(), true);
    Sampler sampler = new Sampler().chains(1).warmup(WARMUP).draws(DRAWS).thin(1).seed(0);
    Posterior pilot =
        Posterior.of(sample, sweep.model.places, sampler.run(sweep.model, sweep.scheme()));
    return IntStream.range(0, sample.y().length)
        .filter(response -> canJudge(sample.scales().get(response)))
        .filter(response -> new CountMisfit(pilot, response).isClear())
        .mapToObj(sample.layout().responses()::get)
        .collect(Collectors.toSet());
  }

  private void replicate(Posterior pilot, int outcome, RandomGenerator random) {
    Sample sample = pilot.sample();
    Layout layout = sample.layout();
    int equation = layout.equationOf(outcome);
    Family family = sample.scales().get(layout.responseOf(outcome)).family();
    int[] own = sample.rowsOf(outcome);
    double[] y = Vectors.pick(sample.y()[layout.responseOf(outcome)], own);
    double[][] design = Vectors.pick(sample.design(), own);
    int[][] levels = sample.levelsOf(own);
    Arrays.stream(y).forEach(value -> frequency(value)[0]++);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] eta = new double[own.length];
      new LinearPredictor(layout)
          .add(
              equation,
              design,
              levels,
              pilot.beta(draw),
              pilot.effects(pilot.at(draw), equation),
              eta);
      double[] parameters = pilot.familyParameters(draw, equation);
      for (int i = 0; i < own.length; i++) {
        Given given = Given.of(1, eta[i], parameters);
        double replicate = family.draw(given, random);
        double centre = Math.sqrt(family.mean(given));
        frequency(replicate)[1] += 1.0 / DRAWS;
        scatter[draw] += Math.pow(Math.sqrt(y[i]) - centre, 2);
        replicatedScatter[draw] += Math.pow(Math.sqrt(replicate) - centre, 2);
      }
    }
  }

  private double[] frequency(double value) {
    return frequencies.computeIfAbsent(value, key -> new double[2]);
  }

  private boolean isClear() {
    return differsInFrequencies() || differsInScatter();
  }

  /** Freeman and Tukey's chi-square, whose normal score is Wilson and Hilferty's. */
  private boolean differsInFrequencies() {
    double chiSquare = 0;
    int pools = 0;
    double seen = 0;
    double expected = 0;
    for (Map.Entry<Double, double[]> value : frequencies.entrySet()) {
      seen += value.getValue()[0];
      expected += value.getValue()[1];
      if (seen + expected >= LEAST_POOL || value.getKey().equals(frequencies.lastKey())) {
        chiSquare +=
            Math.pow(Math.sqrt(seen) + Math.sqrt(seen + 1) - Math.sqrt(4 * expected + 1), 2);
        pools++;
        seen = 0;
        expected = 0;
      }
    }
    double variance = 2.0 / (9 * pools);
    return chiSquare - pools > LEAST_CHI_SQUARE_OF_ROW * rows
        && Math.cbrt(chiSquare / pools) - 1 + variance > CLEAR_SCORE * Math.sqrt(variance);
  }

  private boolean differsInScatter() {
    double expected = Moments.mean(replicatedScatter);
    return Math.abs(Moments.mean(scatter) - expected)
        > Math.max(CLEAR_SCORE * Moments.sd(replicatedScatter), LEAST_SCATTER_GAP * expected);
  }
}
