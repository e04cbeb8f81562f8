package dev.canvass.sampler.products;

import dev.canvass.math.Vectors;
import dev.canvass.model.family.ResponseScale;
import dev.canvass.model.family.Transformation;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.sample.Sample;
import dev.canvass.sampler.cache.Revision;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One chain's working responses: they move with latent values and with sampled lambdas. */
public final class WorkingResponses {
  public final Revision revision = new Revision();

  private final Sample sample;
  private final PatternUnits[] patterns;

  /** {@code [pattern][item][unit]}. */
  private final double[][][] values;

  /** As {@link #values}, but at the bound where censored. */
  private final double[][][] observed;

  /** log(y / c) where the response's lambda is sampled, else empty. */
  private final double[][][] logRatios;

  private final double[] lambdas;

  public WorkingResponses(Sample sample, PatternUnits[] patterns) {
    this.sample = sample;
    this.patterns = patterns;
    values = new double[patterns.length][][];
    observed = new double[patterns.length][][];
    logRatios = new double[patterns.length][][];
    for (int g = 0; g < patterns.length; g++) {
      PatternUnits units = patterns[g];
      values[g] = units.changes ? Vectors.copy(units.y) : units.y;
      observed[g] = units.changes ? Vectors.copy(units.y) : units.y;
      logRatios[g] = new double[units.items][];
      Arrays.setAll(logRatios[g], item -> logRatios(sample, units, item));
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

  /** The same, but at the bound where censored. */
  public double[][] observed(int pattern) {
    return observed[pattern];
  }

  public double[] logRatios(int pattern, int item) {
    return logRatios[pattern][item];
  }

  public double lambda(int response) {
    return lambdas[response];
  }

  /** Writes what another lambda would add to an item's values. */
  public void changeUnder(double lambda, int pattern, int item, double[] change) {
    double centre = centre(patterns[pattern].pattern.response[item]);
    for (int unit = 0; unit < patterns[pattern].units; unit++) {
      change[unit] =
          transformed(pattern, item, unit, lambda, centre) - observed[pattern][item][unit];
    }
  }

  /** Transforms the response again. A latent value keeps its distance from its bound. */
  public void setLambda(int response, double lambda) {
    revision.advance();
    lambdas[response] = lambda;
    double centre = centre(response);
    for (int g = 0; g < values.length; g++) {
      for (int item = 0; item < patterns[g].items; item++) {
        for (int unit = 0;
            patterns[g].pattern.response[item] == response && unit < patterns[g].units;
            unit++) {
          double excess = values[g][item][unit] - observed[g][item][unit];
          observed[g][item][unit] = transformed(g, item, unit, lambda, centre);
          values[g][item][unit] = observed[g][item][unit] + excess;
        }
      }
    }
  }

  public void recordLatents(DrawLayout places, double[] draw) {
    for (int g = 0; g < values.length; g++) {
      PatternUnits units = patterns[g];
      for (int item = 0; units.changes && item < units.items; item++) {
        for (int unit = 0; unit < units.units; unit++) {
          if (units.censoring[item][unit] != 0) {
            draw[places.latent(units.pattern.response[item], units.rowsOf(item)[unit])] =
                values[g][item][unit] + units.origin[item][unit];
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

  private double centre(int response) {
    return sample.scales().get(response).boxCox().centre();
  }

  private double transformed(int g, int item, int unit, double lambda, double centre) {
    return Transformation.BoxCox.fromLogRatio(logRatios[g][item][unit], lambda, centre)
        - patterns[g].origin[item][unit];
  }

  private Stream<double[]> changing() {
    return Stream.concat(
        Stream.of(lambdas),
        IntStream.range(0, values.length)
            .filter(g -> patterns[g].changes)
            .boxed()
            .flatMap(g -> Stream.concat(Arrays.stream(values[g]), Arrays.stream(observed[g]))));
  }

  private static double[] logRatios(Sample sample, PatternUnits units, int item) {
    int response = units.pattern.response[item];
    ResponseScale scale = sample.scales().get(response);
    if (!scale.learnsLambda()) {
      return new double[0];
    }
    double[] y = sample.y()[response];
    return Arrays.stream(units.rowsOf(item))
        .mapToDouble(row -> Math.log((y[row] + scale.shift()) / scale.boxCox().centre()))
        .toArray();
  }
}
