package dev.canvass.population;

import dev.canvass.math.KeyedNormals;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Vectors;
import dev.canvass.survey.Layout;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.Sample;
import java.util.Arrays;

/**
 * Draws a block's unobserved values: t = B'x + U'z + L w, where L L' = Sigma. For a known item, w
 * is what its latent value implies; for the others it is standard normal. Then y = g^-1(t).
 */
final class BlockFiller {
  private final int terms;
  private final int slopes;
  private final long seed;
  private final RandomStream random;
  private final KeyedNormals normals = new KeyedNormals();
  private final Truncation truncation;
  private final double[][] latent;
  private final double[][] noise;
  private final double[][] values;
  private final double[] scratch = new double[Block.MOST_UNITS];
  private final double[] root;

  /** {@code [effect][cluster of the part]}. */
  private double[][] effects = {{}};

  BlockFiller(Sample sample, long seed) {
    Layout layout = sample.layout();
    int size = layout.blockSize();
    this.terms = layout.fixedTerms().size();
    this.slopes = layout.randomTerms().size();
    this.seed = seed;
    this.random = new RandomStream(seed, RandomStream.Purpose.FILL_IN, 0);
    this.truncation = new Truncation(sample, seed);
    this.latent = new double[size][Block.MOST_UNITS];
    this.noise = new double[size][Block.MOST_UNITS];
    this.values = new double[size][];
    this.root = new double[size * size];
  }

  /**
   * Fills a part in for one draw, and hands each block's values to the tally.
   *
   * @param renumbering what is added to the part's cluster numbers, to make copies of its clusters
   */
  void fill(Part part, int renumbering, DrawParameters draw, Tally tally) {
    if (effects[0].length < part.clusterKeys().length) {
      effects = new double[draw.posterior.sample().layout().effects()][part.clusterKeys().length];
    }
    // A cluster may span several parts, and must get the same effects in each.
    for (int effect = 0; effect < effects.length; effect++) {
      normals.fill(
          part.clusterKeys(),
          KeyedNormals.key(seed, draw.draw, renumbering, effect),
          effects[effect]);
    }
    draw.toEffects(effects, part.firstCluster() + renumbering, part.clusterKeys().length);
    for (Block block : part.blocks()) {
      Sheet sheet = block.sheet;
      System.arraycopy(block.observed, 0, values, 0, sheet.known);
      if (sheet.known == sheet.items) {
        tally.add(block, values);
        continue;
      }
      draw.sigmaRoot(sheet, root);
      draw.restart(random, block.cluster[0] + renumbering, block.stream);
      for (int repeat = 0; repeat < block.repeats; repeat++) {
        setRunMeans(block, part.firstCluster(), draw.beta);
        drawNoise(block);
        addUnitTerms(block, part.firstCluster(), draw.beta);
        whitenKnown(block, draw);
        correlate(block);
        truncation.apply(block, renumbering, repeat, draw, root, noise, latent);
        for (int item = sheet.known; item < sheet.items; item++) {
          draw.scales[sheet.response[item]].toOriginal(latent[item], scratch, block.units);
          values[item] = latent[item];
        }
        tally.add(block, values);
      }
    }
  }

  /** Sets each latent value to its run's mean. */
  private void setRunMeans(Block block, int firstCluster, double[] beta) {
    Sheet sheet = block.sheet;
    int runs = block.cluster.length;
    for (int item = 0; item < sheet.items; item++) {
      int slot = sheet.slot[item];
      int first = sheet.visit[item] * (terms + slopes);
      Arrays.fill(scratch, 0, runs, 0);
      for (int c = 0; c < terms; c++) {
        Vectors.addScaled(scratch, beta[slot * terms + c], block.runDesign[first + c], runs);
      }
      for (int t = 0; t < slopes; t++) {
        double[] z = block.runDesign[first + terms + t];
        double[] effect = effects[slot * slopes + t];
        for (int run = 0; run < runs; run++) {
          scratch[run] += z[run] * effect[block.cluster[run] - firstCluster];
        }
      }
      Vectors.gather(latent[item], scratch, block.runOfUnit);
    }
  }

  /** Draws the unknown items' w. */
  private void drawNoise(Block block) {
    for (int item = block.sheet.known; item < block.sheet.items; item++) {
      random.fillGaussian(noise[item], block.units);
      Vectors.multiply(noise[item], noise[item], block.spread, block.spread.length);
    }
  }

  private void addUnitTerms(Block block, int firstCluster, double[] beta) {
    Sheet sheet = block.sheet;
    for (int item = 0; item < sheet.items; item++) {
      int first = sheet.visit[item] * (terms + slopes);
      double[] sum = latent[item];
      for (int c = 0; c < terms; c++) {
        double[] x = block.unitDesign[first + c];
        Vectors.addScaled(sum, beta[sheet.slot[item] * terms + c], x, x.length);
      }
      for (int t = 0; t < slopes; t++) {
        double[] z = block.unitDesign[first + terms + t];
        for (int run = 0; z.length > 0 && run < block.cluster.length; run++) {
          double slope = effects[sheet.slot[item] * slopes + t][block.cluster[run] - firstCluster];
          for (int unit = block.start[run]; unit < block.start[run + 1]; unit++) {
            sum[unit] += slope * z[unit];
          }
        }
      }
    }
  }

  private void whitenKnown(Block block, DrawParameters draw) {
    Sheet sheet = block.sheet;
    for (int item = 0; item < sheet.known; item++) {
      ResponseScale scale = draw.scales[sheet.response[item]];
      double diagonal = root[item * sheet.items + item];
      for (int unit = 0; unit < block.units; unit++) {
        int place = block.latentPlace[item][unit];
        double t =
            place >= 0
                ? draw.posterior.get(draw.draw, place)
                : scale.learnsLambda()
                    ? scale.toLatent(block.observed[item][unit])
                    : block.transformed[item][unit];
        noise[item][unit] = (t - latent[item][unit]) / diagonal;
      }
      for (int other = 0; other < item; other++) {
        Vectors.addScaled(
            noise[item], -root[item * sheet.items + other] / diagonal, noise[other], block.units);
      }
    }
  }

  private void correlate(Block block) {
    Sheet sheet = block.sheet;
    for (int item = sheet.known; item < sheet.items; item++) {
      for (int other = 0; other <= item; other++) {
        Vectors.addScaled(
            latent[item], root[item * sheet.items + other], noise[other], block.units);
      }
    }
  }
}
