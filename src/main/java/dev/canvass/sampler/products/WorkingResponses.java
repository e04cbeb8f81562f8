package dev.canvass.sampler.products;

import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Revision;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * One chain's working responses: they move with latent values, sampled lambdas and the families'
 * approximation.
 */
public final class WorkingResponses {
  public final Revision revision = new Revision();

  /**
   * The intervals in which one item's working values lie. An exact value is both its ends.
   *
   * @param logs log(y / c) of both ends and of a typical value where lambda is sampled, else empty
   */
  public record Intervals(double[] from, double[] to, double[][] logs) {
    public boolean isLatent(int unit) {
      return from[unit] != to[unit];
    }

    public double[] logRatios() {
      return logs[2];
    }
  }

  private final Sample sample;
  private final PatternUnits[] patterns;

  /** {@code [pattern][item][unit]}. */
  private final double[][][] values;

  /** {@code [pattern][item]}, for the patterns that change. */
  private final Intervals[][] intervals;

  private final double[] lambdas;

  public WorkingResponses(Sample sample, PatternUnits[] patterns) {
    this.sample = sample;
    this.patterns = patterns;
    values = new double[patterns.length][][];
    intervals = new Intervals[patterns.length][];
    for (int g = 0; g < patterns.length; g++) {
      PatternUnits units = patterns[g];
      values[g] = units.changes ? Vectors.copy(units.y) : units.y;
      intervals[g] = new Intervals[units.changes && units.hasResidual() ? units.items : 0];
      Arrays.setAll(intervals[g], item -> intervals(sample, units, item));
    }
    lambdas =
        sample.scales().stream()
            .mapToDouble(scale -> scale.learnsLambda() ? scale.boxCox().lambda() : Double.NaN)
            .toArray();
  }

  /** {@code [item][unit]}, to read. */
  public double[][] of(int pattern) {
    return values[pattern];
  }

  /** The same, to write latent values to. */
  public double[][] edit(int pattern) {
    revision.advance();
    return values[pattern];
  }

  /** What is subtracted from a latent value to give the working one, as {@code [item][unit]}. */
  public double[][] origin(int pattern) {
    return patterns[pattern].origin;
  }

  public Intervals intervals(int pattern, int item) {
    return intervals[pattern][item];
  }

  public double lambda(int response) {
    return lambdas[response];
  }

  /**
   * Writes what another lambda would add to an item's values, and returns the log Jacobian of that
   * map of the latent ones.
   */
  public double changeUnder(double lambda, int pattern, int item, double[] change) {
    Intervals old = intervals[pattern][item];
    double centre = centre(pattern, item);
    double logJacobian = 0;
    for (int unit = 0; unit < change.length; unit++) {
      double origin = patterns[pattern].origin[item][unit];
      double from = edge(old.logs[0][unit], lambda, centre) - origin;
      double to = old.isLatent(unit) ? edge(old.logs[1][unit], lambda, centre) - origin : from;
      change[unit] =
          moved(values[pattern][item][unit], old, unit, from, to) - values[pattern][item][unit];
      if (old.isLatent(unit) && Double.isFinite(to - from)) {
        logJacobian += Math.log((to - from) / (old.to[unit] - old.from[unit]));
      }
    }
    return logJacobian;
  }

  /** Transforms the response again. */
  public void setLambda(int response, double lambda) {
    revision.advance();
    lambdas[response] = lambda;
    for (int g = 0; g < values.length; g++) {
      for (int item = 0; item < intervals[g].length; item++) {
        if (patterns[g].pattern.response[item] == response) {
          transform(g, item, lambda);
        }
      }
    }
  }

  public void recordLatents(DrawLayout places, double[] draw) {
    forEachLatent(places, (working, unit, origin, place) -> draw[place] = working[unit] + origin);
  }

  public void loadLatents(DrawLayout places, double[] draw) {
    revision.advance();
    forEachLatent(places, (working, unit, origin, place) -> working[unit] = draw[place] - origin);
  }

  private interface LatentAction {
    void apply(double[] working, int unit, double origin, int place);
  }

  private void forEachLatent(DrawLayout places, LatentAction action) {
    for (int g = 0; g < values.length; g++) {
      PatternUnits units = patterns[g];
      for (int item = 0; item < intervals[g].length; item++) {
        for (int unit = 0; unit < units.units; unit++) {
          if (intervals[g][item].isLatent(unit)) {
            int place = places.latent(units.pattern.response[item], units.rowsOf(item)[unit]);
            action.apply(values[g][item], unit, units.origin[item][unit], place);
          }
        }
      }
    }
  }

  public void save(DoubleConsumer saved) {
    changing().flatMapToDouble(Arrays::stream).forEach(saved);
  }

  public void restore(DoubleBuffer saved) {
    revision.advance();
    changing().forEach(saved::get);
  }

  private void transform(int g, int item, double lambda) {
    Intervals own = intervals[g][item];
    double centre = centre(g, item);
    for (int unit = 0; unit < patterns[g].units; unit++) {
      double origin = patterns[g].origin[item][unit];
      double from = edge(own.logs[0][unit], lambda, centre) - origin;
      double to = own.isLatent(unit) ? edge(own.logs[1][unit], lambda, centre) - origin : from;
      values[g][item][unit] = moved(values[g][item][unit], own, unit, from, to);
      own.from[unit] = from;
      own.to[unit] = to;
    }
  }

  /** A latent value keeps its share of a finite interval, or its distance from the only end. */
  private static double moved(double value, Intervals old, int unit, double from, double to) {
    if (from == to) {
      return from;
    }
    if (Double.isFinite(to - from)) {
      return from + (value - old.from[unit]) * (to - from) / (old.to[unit] - old.from[unit]);
    }
    return value
        + (Double.isFinite(from)
            ? from - old.from[unit]
            : Double.isFinite(to) ? to - old.to[unit] : 0);
  }

  private static double edge(double logRatio, double lambda, double centre) {
    return Double.isInfinite(logRatio)
        ? logRatio
        : Transformation.BoxCox.fromLogRatio(logRatio, lambda, centre);
  }

  private double centre(int g, int item) {
    return sample.scales().get(patterns[g].pattern.response[item]).boxCox().centre();
  }

  private Stream<double[]> changing() {
    Stream.Builder<double[]> arrays = Stream.<double[]>builder().add(lambdas);
    for (int g = 0; g < values.length; g++) {
      for (int item = 0; item < intervals[g].length; item++) {
        arrays.add(values[g][item]).add(intervals[g][item].from).add(intervals[g][item].to);
      }
    }
    return arrays.build();
  }

  private static Intervals intervals(Sample sample, PatternUnits units, int item) {
    ResponseScale scale = sample.scales().get(units.pattern.response[item]);
    double[] y = Vectors.pick(sample.y()[units.pattern.response[item]], units.rowsOf(item));
    double[] from = new double[y.length];
    double[] to = new double[y.length];
    Arrays.setAll(from, unit -> scale.latentFrom(y[unit]) - units.origin[item][unit]);
    Arrays.setAll(to, unit -> scale.latentTo(y[unit]) - units.origin[item][unit]);
    DoubleUnaryOperator log =
        edge ->
            Double.isInfinite(edge)
                ? edge
                : Math.log((edge + scale.shift()) / scale.boxCox().centre());
    return new Intervals(
        from,
        to,
        Stream.<DoubleUnaryOperator>of(scale::leastBehind, scale::greatestBehind, scale::typical)
            .map(
                end ->
                    scale.learnsLambda()
                        ? Arrays.stream(y).map(end.andThen(log)).toArray()
                        : new double[0])
            .toArray(double[][]::new));
  }
}
