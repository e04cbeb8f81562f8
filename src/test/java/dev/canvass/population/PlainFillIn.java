package dev.canvass.population;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.support.Simulation;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** The fill-in as the model defines it: unit by unit, with dense conditional normals. */
final class PlainFillIn {
  private final Sample all;
  private final Posterior posterior;
  private final Sample sample;
  private final int[] sampleRowOf;
  private final int firstSampled;
  private final RandomGenerator random = Simulation.random(99);

  PlainFillIn(Simulation simulation, Posterior posterior) {
    this.all = simulation.structure;
    this.posterior = posterior;
    this.firstSampled = simulation.sampled[0];
    this.sample = posterior.sample();
    this.sampleRowOf = new int[all.rows()];
    Arrays.fill(sampleRowOf, -1);
    IntStream.range(0, sample.rows()).forEach(row -> sampleRowOf[simulation.sampled[row]] = row);
  }

  /** Every response of the population at one draw, as {@code [response][row]}. */
  double[][] fill(int draw) {
    double[][] sigma = new double[sample.layout().blocks()][];
    Arrays.setAll(sigma, block -> posterior.sigma(draw, block));
    double[][] delta = new double[all.terms().size()][];
    Arrays.setAll(delta, term -> posterior.delta(draw, term));
    Truth truth =
        Truth.withEffects(all, posterior.beta(draw), sigma, delta, random).with(variances(draw));
    for (int term = 0; term < delta.length; term++) {
      List<String> sampled = sample.terms().get(term).levels();
      for (int level = 0; level < sampled.size(); level++) {
        int first = posterior.places().effect(term, level, 0);
        Arrays.setAll(
            truth.u()[term][all.terms().get(term).levels().indexOf(sampled.get(level))],
            i -> posterior.get(draw, first + i));
      }
    }
    double[][] y = new double[all.y().length][all.rows()];
    for (int[] rows : all.units()) {
      while (!fillUnit(draw, truth, rows, y)) {
        // A truncated response fell outside its bounds.
      }
    }
    return y;
  }

  private Truth.Variances variances(int draw) {
    DrawLayout places = posterior.places();
    Truth.Variances spread =
        Truth.Variances.of(
            all,
            posterior.spreadSlopes(draw),
            all.spread().hasLevels() ? posterior.get(draw, places.spreadShape()) : 1,
            random);
    List<String> sampled = sample.spread().levels();
    for (int level = 0; level < sampled.size(); level++) {
      spread.v()[all.spread().levels().indexOf(sampled.get(level))] =
          posterior.get(draw, places.spreadVariance(level));
    }
    return spread;
  }

  /** The fit centres the spread's covariates on the sample, and the whole structure on all rows. */
  private double root(Truth truth, int row) {
    double log = 0;
    for (int c = 0; c < all.spread().w().length; c++) {
      log +=
          truth.spread().gamma()[c]
              * (sample.spread().w()[c][0] - all.spread().w()[c][firstSampled]);
    }
    return Math.sqrt(truth.spread().h(all, row) * Math.exp(log));
  }

  /** Draws the whole unit, and then corrects it by the regression on its known items. */
  private boolean fillUnit(int draw, Truth truth, int[] rows, double[][] y) {
    Layout layout = sample.layout();
    int p = y.length;
    int size = layout.blockSize();
    double[] sigma = truth.sigma()[layout.blockOf(all.occasion()[rows[0]])];
    double[] residuals = Truth.normal(sigma, random);
    int[] component =
        IntStream.range(0, rows.length * p)
            .map(i -> layout.outcome(all.occasion()[rows[i / p]], i % p) % size)
            .toArray();
    int[] known =
        IntStream.range(0, component.length).filter(i -> isKnown(i % p, rows[i / p])).toArray();
    if (known.length > 0) {
      SimpleMatrix selection = new SimpleMatrix(known.length, size);
      SimpleMatrix gaps = new SimpleMatrix(known.length, 1);
      for (int a = 0; a < known.length; a++) {
        int response = known[a] % p;
        int row = rows[known[a] / p];
        selection.set(a, component[known[a]], 1);
        gaps.set(
            a,
            (latent(draw, response, sampleRowOf[row]) - truth.mean(all, response, row))
                    / root(truth, row)
                - residuals[component[known[a]]]);
      }
      SimpleMatrix cross = new SimpleMatrix(size, size, true, sigma).mult(selection.transpose());
      SimpleMatrix correction = cross.mult(selection.mult(cross).solve(gaps));
      Arrays.setAll(residuals, i -> residuals[i] + correction.get(i));
    }
    for (int i = 0; i < component.length; i++) {
      int row = rows[i / p];
      ResponseScale scale = posterior.scale(draw, i % p);
      double t = truth.mean(all, i % p, row) + root(truth, row) * residuals[component[i]];
      if (isKnown(i % p, row)) {
        y[i % p][row] = sample.y()[i % p][sampleRowOf[row]];
      } else if (scale.truncated() && (t < scale.latentLower() || t > scale.latentUpper())) {
        return false;
      } else {
        double exact = inverse(scale.transformation(), t) - scale.shift();
        double step = scale.step().width();
        y[i % p][row] =
            Math.min(
                Math.max(step > 0 ? step * Math.round(exact / step) : exact, scale.lower()),
                scale.upper());
      }
    }
    return true;
  }

  private boolean isKnown(int response, int row) {
    return sampleRowOf[row] >= 0 && sample.isObserved(response, sampleRowOf[row]);
  }

  private double latent(int draw, int response, int row) {
    return !sample.isLatent(response, row)
        ? posterior.scale(draw, response).toLatent(sample.y()[response][row])
        : posterior.get(draw, posterior.places().latent(response, row));
  }

  private static double inverse(Transformation g, double t) {
    if (g instanceof Transformation.Power power) {
      return Math.pow(Math.max(t, 0), 1 / power.lambda());
    }
    if (g instanceof Transformation.BoxCox box) {
      return box.centre()
          * Math.pow(Math.max(1 + box.lambda() * t / box.centre(), 0), 1 / box.lambda());
    }
    return g instanceof Transformation.Log
        ? Math.exp(t)
        : g instanceof Transformation.Logit ? 1 / (1 + Math.exp(-t)) : t;
  }
}
