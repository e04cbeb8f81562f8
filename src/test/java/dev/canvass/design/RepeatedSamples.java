package dev.canvass.design;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** How the direct estimates of a {@link SkewedPopulation} vary over samples. */
public record RepeatedSamples(List<Map<String, Direct>> samples) {
  /** The mean estimated variance over the estimates' variance, and its Monte Carlo error. */
  public record Ratio(double value, double error) {}

  public static RepeatedSamples of(SkewedPopulation population, int villages, int count) {
    RandomGenerator random = Simulation.random(villages);
    return new RepeatedSamples(
        Stream.generate(() -> population.sample(villages, random)).limit(count).toList());
  }

  /** The error is the delta method's, and so allows for long tails in both parts. */
  public Ratio varianceRatio(String name) {
    double[] estimates = all(name).mapToDouble(Direct::estimate).toArray();
    double mean = Moments.mean(estimates);
    double variance = Moments.variance(estimates);
    double ratio =
        all(name).mapToDouble(each -> Math.pow(each.standardError(), 2)).average().orElseThrow()
            / variance;
    double[] residuals =
        all(name)
            .mapToDouble(
                each ->
                    Math.pow(each.standardError(), 2) - ratio * Math.pow(each.estimate() - mean, 2))
            .toArray();
    return new Ratio(ratio, Moments.sd(residuals) / variance / Math.sqrt(samples.size()));
  }

  /** The share of samples whose estimate is within 1.96 standard errors of the truth. */
  public double coverage(String name, double truth) {
    return (double)
            all(name)
                .filter(each -> Math.abs(each.estimate() - truth) <= 1.96 * each.standardError())
                .count()
        / samples.size();
  }

  private Stream<Direct> all(String name) {
    return samples.stream().map(sample -> sample.get(name));
  }
}
