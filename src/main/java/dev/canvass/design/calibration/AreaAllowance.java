package dev.canvass.design.calibration;

import dev.canvass.formula.Formula;
import dev.canvass.model.Layout;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.runtime.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
final class AreaAllowance {
  /** A for the intercept. Both weights were chosen so that intervals hold on real populations. */
  private static final double UNITS_OF_LEVEL = 120;

  /** A for the slope and the variance, which stand for all the rest of a distribution's shape. */
  private static final double UNITS_OF_SHAPE = 40;

  private final Posterior posterior;
  private final Sample sample;
  private final Layout layout;
  private final DrawLayout places;

  /**
   * The independent terms of the areas, each with the place of its intercept or its added slope.
   */
  private final Map<Integer, Integer> columnOfTerm = new TreeMap<>();

  private final boolean hasVariances;

  /** What multiplies every added variance. */
  private final double strength;

  private AreaAllowance(Posterior posterior, SampleTable table, double strength) {
    this.strength = strength;
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.layout = sample.layout();
    this.places = posterior.places();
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

  /**
   * The draws to fill in from. They are the posterior's own if the model has no areas or no normal
   * response.
   */
  static Posterior apply(
      Posterior posterior, SampleTable table, double strength, long seed, int threads) {
    if (table.additions().columns().areas().isEmpty()
        || table.sample().layout().normalResponses() == 0) {
      return posterior;
    }
    AreaAllowance allowance = new AreaAllowance(posterior, table, strength);
    double[][] draws = new double[posterior.draws()][];
    Workers.forEach(
        draws.length,
        threads,
        draw ->
            draws[draw] =
                allowance.widened(
                    draw, new RandomStream(seed, RandomStream.Purpose.AREA_ALLOWANCE, draw)));
    return posterior.with(
        (chain, draw, place) -> draws[chain * posterior.drawsPerChain() + draw][place]);
  }

  private double[] widened(int draw, RandomGenerator random) {
    double[] values = new double[places.parameters() + places.extras()];
    Arrays.setAll(values, posterior.at(draw));
    columnOfTerm.forEach(
        (term, column) -> {
          for (int response = 0; response < layout.responses().size(); response++) {
            if (layout.hasResidual(response)) {
              widenEffects(values, draw, term, column, response, random);
            }
          }
        });
    if (hasVariances) {
      double[] sampled = sampled(sample.spread().level(), sample.spread().levels().size());
      for (int level = 0; level < sampled.length; level++) {
        values[places.spreadVariance(level)] *=
            Math.exp(
                Math.sqrt(2 * strength / (UNITS_OF_SHAPE + sampled[level]))
                    * random.nextGaussian());
      }
      values[places.spreadShape()] =
          1 / (1 / values[places.spreadShape()] + 2 * strength / UNITS_OF_SHAPE);
    }
    return values;
  }

  private void widenEffects(
      double[] values, int draw, int term, int column, int response, RandomGenerator random) {
    double units =
        layout.terms().get(term).columns().get(column).equals(Layout.INTERCEPT)
            ? UNITS_OF_LEVEL
            : UNITS_OF_SHAPE;
    int[] effects = new int[layout.periods()];
    double[] sds = new double[effects.length];
    for (int period = 0; period < effects.length; period++) {
      int outcome = layout.outcome(period, response);
      effects[period] = layout.effect(term, layout.equationOf(outcome), column);
      sds[period] = Math.sqrt(strength * posterior.unitVariance(draw, outcome));
      for (int earlier = 0; earlier <= period; earlier++) {
        values[places.delta(term, effects[period], effects[earlier])] +=
            sds[period] * sds[earlier] / units;
      }
    }
    RandomTerm own = sample.terms().get(term);
    double[] sampled = sampled(own.level(), own.count());
    for (int level = 0; level < sampled.length; level++) {
      double noise = random.nextGaussian() / Math.sqrt(units + sampled[level]);
      for (int period = 0; period < effects.length; period++) {
        values[places.effect(term, level, effects[period])] += sds[period] * noise;
      }
    }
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
