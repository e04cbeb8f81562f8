package dev.canvass.support;

import dev.canvass.model.sample.Sample;
import dev.canvass.population.statistic.Target;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** A simulated population with all its responses, and its statistics by their definitions. */
public record KnownPopulation(Simulation simulation, double[][] y) {
  public double value(Target target) {
    return level(target, target.occasion())
        - (target.isChange() ? level(target, target.baseline()) : 0);
  }

  private double level(Target target, String occasion) {
    Sample all = simulation.structure;
    double[] response = y[all.layout().responses().indexOf(target.response())];
    int when = all.layout().occasions().indexOf(occasion);
    List<String> domains = simulation.census.cells().get(target.by());
    double[] kept = new double[all.rows()];
    int n = 0;
    for (int row = 0; row < all.rows(); row++) {
      if (all.occasion()[row] == when
          && (domains == null || domains.get(row).equals(target.domain()))) {
        kept[n++] = response[row];
      }
    }
    return statistic(
        target.indicator().name(), target.indicator().setting(), Arrays.copyOf(kept, n));
  }

  /** The setting is its threshold or probability. */
  public static double statistic(String name, double setting, double[] values) {
    int n = values.length;
    double total = Arrays.stream(values).sum();
    return switch (name) {
      case "mean" -> total / n;
      case "total" -> total;
      case "share-below" -> (double) Arrays.stream(values).filter(v -> v < setting).count() / n;
      case "poverty-gap" -> Arrays.stream(values).map(v -> Math.max(1 - v / setting, 0)).sum() / n;
      case "quantile" ->
          new Percentile()
              .withEstimationType(Percentile.EstimationType.R_7)
              .evaluate(values, 100 * setting);
      default -> {
        double differences = 0;
        for (double a : values) {
          for (double b : values) {
            differences += Math.abs(a - b);
          }
        }
        yield differences / (2 * n * total);
      }
    };
  }
}
