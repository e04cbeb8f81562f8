package dev.canvass.population.fill;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.KeyedNormals;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Tally;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Draws a batch's unobserved values: t = eta + sqrt(h) L w, where L L' = Sigma. For a known item, w
 * is what its latent value implies; for the others it is standard normal. Then y = g^-1(t). An item
 * that follows a family is drawn from that, and an area's t is eta. Large cells go to the {@link
 * LargeCellFiller} first, and the units of a sum are drawn given it by the {@link SumSplitter}.
 */
final class BatchFiller {
  private final BatchPredictors predictors;
  private final long seed;
  private final RandomStream random;
  private final SumSplitter splitter;
  private final KeyedNormals normals = new KeyedNormals();
  private final Truncation truncation;
  private final BatchSpread spread;

  private final double[][] latent;
  private final double[][] noise;
  private final double[][] ceilings;
  private final double[][] values;
  private final double[] scratch = new double[Batch.MOST_UNITS];
  private final double[] root;

  /** {@code [term][effect][level of the partition]}. */
  private final double[][][] effects;

  /** It is made on first use, since most populations have no large cell. */
  private @Nullable LargeCellFiller largeCells;

  BatchFiller(Sample sample, long seed) {
    Layout layout = sample.layout();
    int size = layout.mostItems();

    this.effects = new double[layout.terms().size()][][];
    Arrays.setAll(effects, term -> new double[layout.effects(term)][0]);
    this.seed = seed;
    this.random = new RandomStream(seed, RandomStream.Purpose.FILL_IN, 0);

    this.spread = new BatchSpread(sample, seed);
    this.truncation = new Truncation(sample, spread, seed);

    this.latent = new double[size][Batch.MOST_UNITS];
    this.predictors = new BatchPredictors(layout, latent);
    this.splitter = new SumSplitter(size, predictors, seed);
    this.noise = new double[size][Batch.MOST_UNITS];
    this.ceilings = new double[size][Batch.MOST_UNITS];
    this.values = new double[size][];
    this.root = new double[size * size];
  }

  /**
   * Fills a partition in for one draw, and hands each batch's values to the tally.
   *
   * @param renumbering what is added to the partition's group numbers, to make unsampled copies of
   *     them
   */
  void fill(Partition partition, int renumbering, DrawParameters draw, Tally tally) {
    drawEffects(partition, renumbering, draw);
    spread.setLevels(partition, renumbering, draw);
    for (Batch batch : partition.batches()) {
      fillWithParts(batch, renumbering, draw, tally);
    }
    if (!partition.largeCells().isEmpty()) {
      fillLarge(partition.largeCells(), renumbering, draw, tally);
    }
  }

  private void fillLarge(List<LargeCell> cells, int renumbering, DrawParameters draw, Tally tally) {
    if (largeCells == null) {
      largeCells = new LargeCellFiller(draw.posterior.sample(), predictors);
    }
    int[] outcomes = {};
    for (LargeCell cell : cells) {
      Batch unit = cell.unit();
      if (!Arrays.equals(outcomes, unit.pattern.outcome)) {
        outcomes = unit.pattern.outcome;
        draw.sigmaRoot(unit.pattern, root);
        largeCells.setPattern(unit.pattern, root, draw);
      }
      predictors.set(unit, draw, effects);
      spread.setUnits(unit, draw.gamma);
      draw.restart(random, unit.group + renumbering, unit.stream);
      if (!largeCells.fill(cell, latent, spread, draw, random, tally)) {
        cell.units().forEach(batch -> fillWithParts(batch, renumbering, draw, tally));
      }
    }
  }

  private void fillWithParts(Batch batch, int renumbering, DrawParameters draw, Tally tally) {
    fillUnits(batch, renumbering, draw, tally);
    if (!batch.parts.isEmpty()) {
      splitter.begin(batch, noise, values);
      batch.parts.forEach(part -> fillUnits(part, renumbering, draw, tally));
    }
  }

  private void fillUnits(Batch batch, int renumbering, DrawParameters draw, Tally tally) {
    ResponsePattern pattern = batch.pattern;
    System.arraycopy(batch.observed, 0, values, 0, pattern.observed);
    if (pattern.observed == pattern.items) {
      tally.add(batch.placement, values);
      return;
    }
    draw.sigmaRoot(pattern, root);
    spread.setUnits(batch, draw.gamma);
    boolean givenSums = batch.sumOfRun[0] != AlikeUnits.NO_SUM;
    draw.restart(givenSums ? splitter.random : random, batch.group + renumbering, batch.stream);
    for (int repeat = 0; repeat < batch.repeats; repeat++) {
      predictors.set(batch, draw, effects);
      if (givenSums) {
        splitter.split(batch, draw, noise, latent);
      } else {
        drawNoise(batch);
      }

      setCeilings(batch, draw);
      whitenKnown(batch, draw);
      correlate(batch);
      truncation.apply(batch, renumbering, repeat, draw, root, noise, latent);
      for (int item = pattern.observed; item < pattern.items; item++) {
        if (draw.tail(pattern.outcome[item]).limits()) {
          Vectors.limit(latent[item], ceilings[item], batch.units);
        }
        if (pattern.hasResidual(item)) {
          draw.scales[pattern.outcome[item]].toOriginal(latent[item], scratch, batch.units);
        } else if (!givenSums) {
          drawFromFamily(batch, item, draw);
        }
        values[item] = latent[item];
      }
      tally.add(batch.placement, values);
    }
  }

  /**
   * Draws the effects of a partition's levels. A level may span several partitions, and gets the
   * same effects in each.
   */
  private void drawEffects(Partition partition, int renumbering, DrawParameters draw) {
    int stream = 0;
    for (int term = 0; term < effects.length; term++) {
      long[] keys = partition.keys()[term];
      if (effects[term][0].length < keys.length) {
        effects[term] = new double[effects[term].length][keys.length];
      }
      for (double[] effect : effects[term]) {
        normals.fill(keys, KeyedNormals.key(seed, draw.draw, renumbering, stream++), effect);
      }
      draw.toUnsampledEffects(term, effects[term], keys.length);
      if (renumbering == 0) {
        draw.setSampledEffects(term, partition.levels()[term], effects[term]);
      }
    }
  }

  /** Finds the unknown items' greatest latent values, while those are still the predictors. */
  private void setCeilings(Batch batch, DrawParameters draw) {
    for (int item = batch.pattern.observed; item < batch.pattern.items; item++) {
      int outcome = batch.pattern.outcome[item];
      if (draw.tail(outcome).limits()) {
        draw.tail(outcome)
            .setCeilings(draw.scales[outcome], latent[item], ceilings[item], batch.units);
      }
    }
  }

  /** Draws the unknown items' w. */
  private void drawNoise(Batch batch) {
    for (int item = batch.pattern.observed; item < batch.pattern.items; item++) {
      if (batch.pattern.hasSigma(item)) {
        random.fillGaussian(noise[item], batch.units);
        Vectors.multiply(noise[item], noise[item], batch.noiseScale, batch.noiseScale.length);
      }
    }
  }

  private void drawFromFamily(Batch batch, int item, DrawParameters draw) {
    Family family = draw.scales[batch.pattern.outcome[item]].family();

    double[] parameters = draw.familyParameters[batch.pattern.equation[item]];
    double[][] eta = predictors.of(batch.pattern, item);
    for (int unit = 0; unit < batch.units; unit++) {
      double size = batch.sizes.length == 0 ? 1 : batch.sizes[unit];
      eta[0][unit] = family.draw(Given.at(size, eta, unit, parameters), random);
    }
  }

  private void whitenKnown(Batch batch, DrawParameters draw) {
    ResponsePattern pattern = batch.pattern;
    for (int item = 0; item < pattern.observed; item++) {
      if (!pattern.hasResidual(item)) {
        continue;
      }
      ResponseScale scale = draw.fittedScales[pattern.response[item]];
      double diagonal = root[item * pattern.items + item];
      double[] sds = spread.ofWave(pattern.wave[item]);
      for (int unit = 0; unit < batch.units; unit++) {
        int place = batch.latentPlace[item][unit];
        double t =
            place >= 0
                ? draw.posterior.get(draw.draw, place)
                : scale.learnsLambda()
                    ? scale.toLatent(batch.observed[item][unit])
                    : batch.transformed[item][unit];
        noise[item][unit] = (t - latent[item][unit]) / (diagonal * sds[unit]);
      }
      for (int other = 0; other < item; other++) {
        Vectors.addScaled(
            noise[item], -root[item * pattern.items + other] / diagonal, noise[other], batch.units);
      }
    }
  }

  private void correlate(Batch batch) {
    ResponsePattern pattern = batch.pattern;
    for (int item = pattern.observed; item < pattern.items; item++) {
      if (!pattern.hasSigma(item)) {
        continue;
      }
      double[] sum = spread.varies() ? scratch : latent[item];
      if (spread.varies()) {
        Arrays.fill(sum, 0, batch.units, 0);
      }
      for (int other = 0; other <= item; other++) {
        Vectors.addScaled(sum, root[item * pattern.items + other], noise[other], batch.units);
      }
      if (spread.varies()) {
        Vectors.addProduct(latent[item], sum, spread.ofWave(pattern.wave[item]), batch.units);
      }
    }
  }
}
