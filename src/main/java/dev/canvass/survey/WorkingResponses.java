package dev.canvass.survey;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One chain's working responses: they move with latent values and with sampled lambdas. */
final class WorkingResponses {
  /** {@code [pattern][item][unit]}. */
  final double[][][] values;

  /** As {@link #values}, but at the bound where censored. */
  final double[][][] observed;

  /** log(y / c) where the response's lambda is sampled, else empty. */
  final double[][][] logRatios;

  private final SurveyModel model;
  private final double[] lambdas;

  WorkingResponses(SurveyModel model) {
    this.model = model;
    Pattern[] patterns = model.patterns;
    values = new double[patterns.length][][];
    observed = new double[patterns.length][][];
    logRatios = new double[patterns.length][][];
    for (int g = 0; g < patterns.length; g++) {
      Pattern pattern = patterns[g];
      values[g] = pattern.changes ? UnitSums.deepCopy(pattern.y) : pattern.y;
      observed[g] = pattern.changes ? UnitSums.deepCopy(pattern.y) : pattern.y;
      logRatios[g] = new double[pattern.items][];
      Arrays.setAll(logRatios[g], item -> logRatios(pattern, item));
    }
    lambdas =
        model.sample.scales().stream()
            .mapToDouble(scale -> scale.learnsLambda() ? scale.boxCox().lambda() : Double.NaN)
            .toArray();
  }

  double lambda(int response) {
    return lambdas[response];
  }

  /** Transforms the response again. A latent value keeps its distance from its bound. */
  void setLambda(int response, double lambda) {
    lambdas[response] = lambda;
    double centre = model.sample.scales().get(response).boxCox().centre();
    for (int g = 0; g < values.length; g++) {
      Pattern pattern = model.patterns[g];
      for (int item = 0; item < pattern.items; item++) {
        if (model.layout.responseOf(pattern.slot[item]) == response) {
          for (int unit = 0; unit < pattern.units; unit++) {
            double excess = values[g][item][unit] - observed[g][item][unit];
            observed[g][item][unit] =
                Transformation.BoxCox.fromLogRatio(logRatios[g][item][unit], lambda, centre)
                    - pattern.offset[item][unit];
            values[g][item][unit] = observed[g][item][unit] + excess;
          }
        }
      }
    }
  }

  void recordLatents(double[] draw) {
    for (int g = 0; g < values.length; g++) {
      Pattern pattern = model.patterns[g];
      for (int item = 0; pattern.changes && item < pattern.items; item++) {
        int response = model.layout.responseOf(pattern.slot[item]);
        for (int unit = 0; unit < pattern.units; unit++) {
          if (pattern.censoring[item][unit] != 0) {
            int row = pattern.sampleRow[pattern.visit[item]][unit];
            draw[model.places.latent(response, row)] =
                values[g][item][unit] + pattern.offset[item][unit];
          }
        }
      }
    }
  }

  void save(DoubleConsumer saved) {
    changing().flatMapToDouble(Arrays::stream).forEach(saved);
  }

  void restore(DoubleBuffer saved) {
    changing().forEach(saved::get);
  }

  private Stream<double[]> changing() {
    return Stream.concat(
        Stream.of(lambdas),
        IntStream.range(0, values.length)
            .filter(g -> model.patterns[g].changes)
            .boxed()
            .flatMap(g -> Stream.concat(Arrays.stream(values[g]), Arrays.stream(observed[g]))));
  }

  private double[] logRatios(Pattern pattern, int item) {
    int response = model.layout.responseOf(pattern.slot[item]);
    ResponseScale scale = model.sample.scales().get(response);
    if (!scale.learnsLambda()) {
      return new double[0];
    }
    double[] y = model.sample.y()[response];
    return Arrays.stream(pattern.sampleRow[pattern.visit[item]])
        .mapToDouble(row -> Math.log((y[row] + scale.shift()) / scale.boxCox().centre()))
        .toArray();
  }
}
