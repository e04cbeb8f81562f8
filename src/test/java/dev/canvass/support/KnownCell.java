package dev.canvass.support;

import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.sampler.Components;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One cell of a panel with two occasions, whose parameters are the same at every draw. All that
 * varies is then the fill-in, so nothing hides its errors.
 *
 * @param values some that the response can take, for the sample that a fit must have
 * @param mean the predictor on the first occasion; on the second it is a tenth of an sd higher
 * @param sd of a unit's latent value, or a negative binomial's dispersion
 * @param correlation of a unit's two latent values
 * @param threshold of the shares, the gap and the severity; positive
 * @param calibration of both occasions
 */
public record KnownCell(
    ResponseSettings response,
    List<Double> values,
    double mean,
    double sd,
    double correlation,
    double threshold,
    Calibrated calibration) {

  public KnownCell(
      ResponseSettings response,
      List<Double> values,
      double mean,
      double sd,
      double correlation,
      double threshold) {
    this(response, values, mean, sd, correlation, threshold, Calibrated.NOT);
  }

  /** Of one unit's contribution to a statistic. */
  public record UnitMoments(double mean, double variance) {}

  /** Shapes of the normal family that a large cell must get right, by name. */
  public static Map<String, KnownCell> shapes() {
    ResponseSettings plain = ResponseSettings.of(new Transformation.Identity());
    ResponseSettings log = ResponseSettings.of(new Transformation.Log());
    List<Double> whole = List.of(1.0, 2.0, 4.0);
    List<Double> shares = List.of(0.1, 0.5, 0.7);
    Map<String, KnownCell> shapes = new LinkedHashMap<>();
    shapes.put("censored", new KnownCell(plain.withBounds(0, 100), whole, 85, 15, 0.2, 80));
    shapes.put("log", new KnownCell(log, whole, 1, 0.5, 0.3, 3));
    shapes.put("long-tailed log", new KnownCell(log, whole, 1, 1.5, 0, 2));
    shapes.put(
        "logit",
        new KnownCell(ResponseSettings.of(new Transformation.Logit()), shares, 1, 1.5, 0.5, 0.6));
    shapes.put(
        "cube",
        new KnownCell(ResponseSettings.power(3).withBounds(0, 1), shares, 0.2, 0.3, 0.6, 0.5));
    shapes.put(
        "rounded", new KnownCell(plain.withBounds(1, 5).withStep(1), whole, 3.3, 1.1, 0.6, 3));
    return shapes;
  }

  public KnownCell withCorrelation(double other) {
    return new KnownCell(response, values, mean, sd, other, threshold, calibration);
  }

  public KnownCell with(Calibrated other) {
    return new KnownCell(response, values, mean, sd, correlation, threshold, other);
  }

  /** The mean, and each measure at the threshold. */
  public List<Indicator.Additive> statistics() {
    return Stream.<Indicator.Additive>concat(
            Stream.of(Indicator.Sum.MEAN),
            Stream.of(ThresholdMeasure.values())
                .map(measure -> new Indicator.AtValue(measure, threshold)))
        .toList();
  }

  /** The draws of the statistics and their changes, by names such as "mean[y,1 to 2]". */
  public Map<String, double[]> fill(int units, int draws) {
    return fill(units, draws, false, 1);
  }

  /** The same with the key that turns whole cells off, and independent of those. */
  public Map<String, double[]> fillByUnits(int units, int draws) {
    return fill(units, draws, true, 2);
  }

  /** A cell that is filled unit by unit has the same draws with that key and without. */
  public boolean isDrawnWhole(int units) {
    return !Arrays.deepEquals(
        fill(units, 3, false, 1).values().toArray(), fill(units, 3, true, 1).values().toArray());
  }

  private Map<String, double[]> fill(int units, int draws, boolean byUnits, long seed) {
    Population population = population(units, byUnits);
    Estimates estimates =
        Fits.fillIn(
            population,
            posterior(population.sample.sample(), draws),
            new DrawCalibration(
                List.of(calibration, calibration),
                DrawCalibration.zeroMeans(population.sample.sample().layout())),
            seed,
            Runtime.getRuntime().availableProcessors());
    Map<String, double[]> byName = new LinkedHashMap<>();
    for (int target = 0; target < estimates.targets().size(); target++) {
      byName.put(estimates.targets().get(target).name(), estimates.draws(target));
    }
    return byName;
  }

  /** On the first occasion, of a normal response, by adaptive integration over the latent value. */
  public UnitMoments exact(Indicator.Additive statistic) {
    ResponseScale scale = calibration.applyTo(population(1, true).sample.sample().scales().get(0));
    double from = Math.max(scale.truncated() ? (scale.latentLower() - mean) / sd : -15, -15);
    double to = Math.min(scale.truncated() ? (scale.latentUpper() - mean) / sd : 15, 15);
    DoubleUnaryOperator value =
        z -> statistic.sum(new double[] {scale.toOriginal(mean + sd * z)}, 0, 1, threshold);
    double inside = integral(z -> 1, from, to);
    double first = integral(value, from, to) / inside;
    return new UnitMoments(
        first, integral(z -> Math.pow(value.applyAsDouble(z) - first, 2), from, to) / inside);
  }

  private Population population(int units, boolean byUnits) {
    Columns sample =
        Columns.of(
            List.of("cluster", "id", "occasion", "y"),
            IntStream.range(0, 60)
                .mapToObj(
                    row ->
                        List.of(
                            row / 12,
                            row / 2,
                            1 + row % 2,
                            values.get(row * row / 7 % values.size())))
                .toList());
    Specification specification =
        Specification.of(
                Formula.parse("y ~ (1 | cluster)"), new TableSource.InMemory(sample.table()))
            .with(ModelSettings::adaptive, false)
            .with(ModelSettings::occasion, "occasion")
            .with(ModelSettings::unit, "id")
            .with(ModelSettings::panel, true)
            .withEntry(ModelSettings::responses, "y", response)
            .with(
                DataFiles::population,
                new TableSource.InMemory(
                    Columns.of(
                            List.of("cluster", "occasion", "count"),
                            List.of(List.of(0, 1, units), List.of(0, 2, units)))
                        .table()))
            .with(
                EstimateSettings::frame,
                new FrameSettings("count", false, 0, false, false, false, null, byUnits))
            .with(
                EstimateSettings::requests,
                statistics().stream().map(each -> new Request(each, List.of(), null)).toList());
    return new Job(specification, warning -> {}).population().orElseThrow();
  }

  private Posterior posterior(Sample sample, int draws) {
    DrawLayout places = Components.drawLayout(sample);
    double[] known = new double[places.parameters() + places.extras()];
    for (int occasion = 0; occasion < 2; occasion++) {
      known[sample.layout().coefficient(occasion, 0)] = mean + occasion * sd / 10;
      known[places.delta(0, occasion, occasion)] = 1;
      if (!sample.layout().familyParameters(occasion).isEmpty()) {
        known[places.familyParameters(occasion)[0]] = sd;
      }
    }
    if (sample.isGaussian()) {
      known[places.sigma(0, 0, 0)] = sd * sd;
      known[places.sigma(0, 1, 1)] = sd * sd;
      known[places.sigma(0, 1, 0)] = sd * sd * correlation;
    }
    return new Posterior(sample, places, (chain, draw, place) -> known[place], 1, draws, 1, 0);
  }

  /** Of f(z) exp(-z^2 / 2). */
  private static double integral(DoubleUnaryOperator f, double from, double to) {
    DoubleUnaryOperator weighted = z -> f.applyAsDouble(z) * Math.exp(-z * z / 2);
    int panels = 1000;
    double width = (to - from) / panels;
    return IntStream.range(0, panels)
        .mapToDouble(i -> refined(weighted, from + i * width, from + (i + 1) * width))
        .sum();
  }

  /**
   * Splits an interval until Simpson's rule is settled; unevenly, or even steps could pass for a
   * line.
   */
  private static double refined(DoubleUnaryOperator f, double a, double b) {
    double middle = a + 0.382 * (b - a);
    double parts = simpson(f, a, middle) + simpson(f, middle, b);
    return b - a < 1e-11 || Math.abs(parts - simpson(f, a, b)) <= 1e-9 * Math.abs(parts) + 1e-18
        ? parts
        : refined(f, a, middle) + refined(f, middle, b);
  }

  private static double simpson(DoubleUnaryOperator f, double a, double b) {
    return (b - a)
        * (f.applyAsDouble(a) + 4 * f.applyAsDouble((a + b) / 2) + f.applyAsDouble(b))
        / 6;
  }
}
