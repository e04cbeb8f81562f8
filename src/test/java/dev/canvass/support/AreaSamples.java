package dev.canvass.support;

import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.numerics.math.CountVariates;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Direct estimates for a {@link Country}, whose standard errors come from the same simulated units,
 * as they do in practice.
 */
public final class AreaSamples {
  /** What the units' values are. */
  public enum Values {
    YES_OR_NO,
    COUNTS,
    INCOMES
  }

  /** The areas' values and the design. */
  public static final class Shape {
    public Values values = Values.YES_OR_NO;

    /** The typical area's logit or log. */
    public double level = -1.8;

    public int units = 30;

    /** The sd of the logs of the areas' sample sizes. */
    public double sizeSd = 0.3;

    /** The slope of the log sample size on the area's effect. */
    public double sizeSlope;

    /** The squared CV of the units' weights. */
    public double weightVariance;

    /** The correlation of a yes or no within clusters of five units. */
    public double clustering;

    /** Whether the errors are those of the mean of all estimates, at each area's size. */
    public boolean smoothed;

    public int years = 1;
  }

  private static final int CLUSTER = 5;

  public final Shape shape = new Shape();
  public final Country country;

  /** With the columns area, year, x, n, k, y and se. The total k is unweighted. */
  public final Columns sample;

  /** With area, year, x and size. */
  public final Columns frame;

  private final Map<String, Double> truth = new HashMap<>();

  public AreaSamples(long seed, Consumer<Shape> change) {
    change.accept(shape);
    country = new Country(seed, own -> own.areas = shape.years > 1 ? 50 : 100);
    RandomGenerator random = Simulation.random(-seed - 1);
    List<List<Object>> listed = new ArrayList<>();
    List<List<Object>> sampled = new ArrayList<>();
    int areas = country.shape.areas;
    for (int area = 0; area < areas; area++) {
      String name = Country.name(area);
      double x = country.frame.number("x", area);
      double effect = country.truth[area] - 5 - 0.5 * x;
      double size =
          shape.units * Math.exp(shape.sizeSd * random.nextGaussian() + shape.sizeSlope * effect);
      int n = (int) Math.max(shape.clustering > 0 ? 2 * CLUSTER : 3, Math.round(size));
      double drift = shape.years > 1 ? 0.25 * random.nextGaussian() : 0;
      for (int year = 1; year <= shape.years; year++) {
        double odds = Math.exp(shape.level + 0.5 * x + effect + drift + 0.05 * (year - 1));
        double value = shape.values == Values.YES_OR_NO ? odds / (1 + odds) : odds;
        truth.put(name + ":" + year, value);
        truth.merge(":" + year, value / areas, Double::sum);
        listed.add(List.of(name, year, x, 1_000_000));
        if ((area + 1) % country.shape.unsampledEvery != 0) {
          double[] direct = direct(value, n, random);
          sampled.add(List.of(name, year, x, n, direct[0], direct[1], direct[2]));
        }
        drift = 0.6 * drift + 0.2 * random.nextGaussian();
      }
    }
    frame = Columns.of(List.of("area", "year", "x", "size"), listed);
    Columns raw = Columns.of(List.of("area", "year", "x", "n", "k", "y", "se"), sampled);
    double mean = sampled.stream().mapToDouble(row -> (Double) row.get(5)).average().orElseThrow();
    sample =
        shape.smoothed
            ? raw.with("se", row -> Math.sqrt(mean * (1 - mean) / raw.number("n", row)))
            : raw;
  }

  /** The true value of an area, or of all areas if its name is empty, in a year or the only one. */
  public double truth(String area, String year) {
    return truth.get(area + ":" + (year.isEmpty() ? "1" : year));
  }

  /** The area-level model of some version of the sample. */
  public Survey ofEstimates(Columns estimates) {
    return survey("y", estimates)
        .response(
            "y",
            (shape.values == Values.YES_OR_NO ? Response.logit() : Response.log())
                .standardError("se"));
  }

  /** The model of the successes and trials, which is exact without weights or clusters. */
  public Survey ofCounts() {
    return survey("k", sample).response("k", Response.binomial().trials("n"));
  }

  private Survey survey(String response, Columns rows) {
    Survey survey =
        shape.years == 1
            ? Survey.of(response + " ~ x + (1 | area)", rows.data())
            : Survey.of(
                    response + " ~ x + factor(year) + (1 | area) + (1 | area:year)", rows.data())
                .occasion("year")
                .perOccasion(false)
                .structure("area:year", "ar1");
    return survey
        .structure("area", "spatial")
        .neighbours("area", country.pairs.data())
        .population(Frame.cells(frame.data(), "size").withoutSample())
        .estimate(Statistic.mean().by("area"));
  }

  /** Returns the total of n units, their weighted mean, and its linearised standard error. */
  private double[] direct(double value, int n, RandomGenerator random) {
    int each = shape.clustering > 0 ? CLUSTER : 1;
    int clusters = n / each;
    double[] sums = new double[clusters];
    double[] weights = new double[clusters];
    double total = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      double own = value;
      if (shape.clustering > 0) {
        double yes = Variates.gamma(value * (1 / shape.clustering - 1), random);
        own = yes / (yes + Variates.gamma((1 - value) * (1 / shape.clustering - 1), random));
      }
      for (int unit = 0; unit < each; unit++) {
        double weight =
            shape.weightVariance > 0 ? Variates.gamma(1 / shape.weightVariance, random) : 1;
        double y =
            switch (shape.values) {
              case YES_OR_NO -> random.nextDouble() < own ? 1 : 0;
              case COUNTS -> CountVariates.poisson(own, random);
              case INCOMES -> own * Math.exp(0.9 * random.nextGaussian() - 0.405);
            };
        total += y;
        sums[cluster] += weight * y;
        weights[cluster] += weight;
      }
    }
    double all = Vectors.sum(weights, 0, clusters);
    double mean = Vectors.sum(sums, 0, clusters) / all;
    Vectors.addScaled(sums, -mean, weights, clusters);
    return new double[] {
      total, mean, Math.sqrt(Vectors.dot(sums, sums, clusters) * clusters / (clusters - 1)) / all
    };
  }
}
