package dev.canvass.design.calibration;

import dev.canvass.formula.Formula;
import dev.canvass.model.Layout;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Allows for the ways in which an area's distribution differs from the model's, and which its few
 * sampled units cannot show. Take that distribution for a Dirichlet process about the model's, with
 * the weight of A units. With n sampled units, a mean of its standardised residuals e then has a
 * further variance of 1 / (A + n). So before the fill-in, each draw's effects get independent
 * noise:
 *
 * <pre>
 * intercept, slope   variance Sigma / (A + n)     from the means of e and of e times the predictor
 * log v              variance 2 / (A + n)         from the mean of e^2
 * </pre>
 *
 * <p>An unsampled area gets the same through Delta and the spread's shape. The noise lasts over the
 * occasions, so it leaves changes alone, and the calibration takes it out of the whole population's
 * figures.
 */
final class AreaAllowance implements EffectChange {
  /**
   * A for the intercept. All the weights were chosen so that intervals hold on real populations.
   */
  private static final double UNITS_OF_LEVEL = 120;

  /** A for the slope and the variance, which stand for all the rest of a distribution's shape. */
  private static final double UNITS_OF_SHAPE = 40;

  /**
   * A for a sampled area's variance, of which a few long-tailed residuals say less than they seem
   * to.
   */
  private static final double UNITS_OF_VARIANCE = 20;

  private final Sample sample;
  private final Layout layout;

  /** The normal ones. */
  private final int[] responses;

  /**
   * The independent terms of the areas, each with the place of its intercept or its added slope.
   */
  private final Map<Integer, Integer> columnOfTerm = new TreeMap<>();

  private final boolean hasVariances;

  /** What multiplies every added variance. */
  private final double strength;

  private AreaAllowance(SampleTable table, double strength) {
    this.strength = strength;
    this.sample = table.sample();
    this.layout = sample.layout();
    this.responses =
        IntStream.range(0, layout.responses().size()).filter(layout::hasResidual).toArray();
    List<String> areas = table.additions().columns().areas();
    List<Formula.Bar> bars = table.roles().formula().random();
    for (String column : List.of(Layout.INTERCEPT, AddedColumns.PREDICTOR)) {
      IntStream.range(0, bars.size())
          .filter(
              term ->
                  bars.get(term).groupsBy(areas)
                      && sample.terms().get(term).structure().isIndependent())
          .filter(term -> layout.terms().get(term).columns().contains(column))
          .findFirst()
          .ifPresent(
              term -> columnOfTerm.put(term, layout.terms().get(term).columns().indexOf(column)));
    }
    this.hasVariances = table.additions().spreadByArea();
  }

  /** It is absent if the model has no areas or no normal response. */
  static Optional<EffectChange> of(SampleTable table, double strength) {
    return table.additions().columns().areas().isEmpty()
            || table.sample().layout().normalResponses() == 0
        ? Optional.empty()
        : Optional.of(new AreaAllowance(table, strength));
  }

  @Override
  public void applyTo(double[] values, Posterior posterior, int draw, RandomGenerator random) {
    DrawLayout places = posterior.places();
    columnOfTerm.forEach(
        (term, column) -> widenEffects(values, posterior, draw, term, column, random));
    if (hasVariances) {
      double[] sampled = sampled(sample.spread().level(), sample.spread().levels().size());
      for (int level = 0; level < sampled.length; level++) {
        values[places.spreadVariance(level)] *=
            Math.exp(
                Math.sqrt(2 * strength / (UNITS_OF_VARIANCE + sampled[level]))
                    * random.nextGaussian());
      }
      values[places.spreadShape()] =
          1 / (1 / values[places.spreadShape()] + 2 * strength / UNITS_OF_SHAPE);
    }
  }

  /** The responses' noise has the correlations of their residuals on the first occasion. */
  private void widenEffects(
      double[] values,
      Posterior posterior,
      int draw,
      int term,
      int column,
      RandomGenerator random) {
    DrawLayout places = posterior.places();
    double units =
        layout.terms().get(term).columns().get(column).equals(Layout.INTERCEPT)
            ? UNITS_OF_LEVEL
            : UNITS_OF_SHAPE;
    int p = responses.length;
    double[] root = correlations(posterior, draw);
    int[] effects = new int[layout.periods() * p];
    double[] sds = new double[effects.length];
    for (int a = 0; a < effects.length; a++) {
      int outcome = layout.outcome(a / p, responses[a % p]);
      effects[a] = layout.effect(term, layout.equationOf(outcome), column);
      sds[a] = Math.sqrt(strength * posterior.unitVariance(draw, outcome));
      for (int b = 0; b <= a; b++) {
        values[places.delta(term, effects[a], effects[b])] +=
            sds[a] * sds[b] * root[a % p * p + b % p] / units;
      }
    }
    Dense.cholesky(root, root, p);
    RandomTerm own = sample.terms().get(term);
    double[] sampled = sampled(own.level(), own.count());
    double[] noise = new double[p];
    for (int level = 0; level < sampled.length; level++) {
      Arrays.setAll(noise, response -> random.nextGaussian());
      Dense.multiplyLower(root, noise, p);
      for (int a = 0; a < effects.length; a++) {
        values[places.effect(term, level, effects[a])] +=
            sds[a] * noise[a % p] / Math.sqrt(units + sampled[level]);
      }
    }
  }

  private double[] correlations(Posterior posterior, int draw) {
    int p = responses.length;
    double[] sigma = new double[p * p];
    Dense.select(
        posterior.sigma(draw, layout.blockOf(0)),
        layout.blockSize(),
        Arrays.stream(responses)
            .map(response -> layout.componentOf(layout.outcome(0, response)))
            .toArray(),
        sigma);
    double[] correlations = new double[sigma.length];
    Arrays.setAll(
        correlations, i -> sigma[i] / Math.sqrt(sigma[i / p * (p + 1)] * sigma[i % p * (p + 1)]));
    return correlations;
  }

  /** Each level's sampled units. */
  private double[] sampled(int[] levelOfRow, int levels) {
    double[] units = new double[levels];
    for (int[] rows : sample.units()) {
      units[levelOfRow[rows[0]]]++;
    }
    return units;
  }
}
