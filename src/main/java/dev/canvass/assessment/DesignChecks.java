package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Ordering;
import dev.canvass.math.Orthogonaliser;
import dev.canvass.math.Vectors;
import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Looks for signs that the design is informative, which the model assumes it is not: residuals that
 * depend on the clusters' sizes or on the weights. Each slot's residuals from the fixed part are
 * regressed on the logarithm of either, between clusters and, for weights, within them.
 */
public final class DesignChecks {
  /** The false-alarm rate of each warning, shared among its tests. */
  private static final double LEVEL = 0.02;

  private record Trend(int slot, double t, double probability) {}

  private DesignChecks() {}

  /**
   * Tests the weights and the sizes, unless their array is empty.
   *
   * @param sizes the sampled clusters' units in the population, as {@code [cluster][occasion]}
   */
  public static void warn(
      Posterior posterior, double[] weights, long[][] sizes, Consumer<String> warnings) {
    Sample sample = posterior.sample();
    List<Trend> bySize = new ArrayList<>();
    List<Trend> byWeight = new ArrayList<>();
    for (int slot = 0; slot < sample.layout().slots(); slot++) {
      SlotResiduals residuals = new SlotResiduals(posterior, slot);
      if (sizes.length > 0) {
        residuals
            .between(row -> Math.log((double) sizes[sample.cluster()[row]][sample.occasion()[row]]))
            .ifPresent(bySize::add);
      }
      if (weights.length > 0) {
        residuals.between(row -> Math.log(weights[row])).ifPresent(byWeight::add);
        residuals.within(row -> Math.log(weights[row])).ifPresent(byWeight::add);
      }
    }
    report(
        bySize,
        "cluster size",
        "Add the log of the cluster's size to both files and to the formula.",
        sample.layout(),
        warnings);
    report(
        byWeight,
        "the weights",
        "Add the variables that the weights come from, such as strata or sizes, to the formula.",
        sample.layout(),
        warnings);
  }

  private static void report(
      List<Trend> trends, String cause, String remedy, Layout layout, Consumer<String> warnings) {
    trends.stream()
        .min(Comparator.comparingDouble(Trend::probability))
        .filter(trend -> trend.probability() * trends.size() < LEVEL)
        .ifPresent(
            trend ->
                warnings.accept(
                    String.format(
                        Locale.ROOT,
                        "The residuals of %s %s with %s (t = %.1f). The model assumes that they do"
                            + " not, so the estimates may be biased. %s",
                        layout.slotLabel(trend.slot()),
                        trend.t() > 0 ? "rise" : "fall",
                        cause,
                        trend.t(),
                        remedy)));
  }

  /** One slot's t - B'x at the posterior means. */
  private static final class SlotResiduals {
    private final int slot;
    private final int[] rows;
    private final List<int[]> clusters;
    private final double[] residuals;
    private final double[][] x;

    /** One over the sd of each cluster's mean residual. */
    private final double[] precisionRoots;

    SlotResiduals(Posterior posterior, int slot) {
      Sample sample = posterior.sample();
      Layout layout = sample.layout();
      DrawLayout places = posterior.places();
      int response = layout.responseOf(slot);
      this.slot = slot;
      this.rows = sample.rowsOf(slot);
      this.clusters =
          Arrays.stream(
                  Ordering.groups(
                      Arrays.stream(rows).map(row -> sample.cluster()[row]).toArray(),
                      sample.clusters().size()))
              .filter(members -> members.length > 0)
              .toList();
      this.x =
          Arrays.stream(sample.x())
              .map(column -> Sample.pick(column, rows))
              .toArray(double[][]::new);
      IntToDoubleFunction mean = place -> Moments.mean(Moments.pool(posterior.chainsOf(place)));
      ResponseScale scale = sample.scales().get(response);
      ResponseScale typical =
          scale.learnsLambda()
              ? scale.withLambda(mean.applyAsDouble(places.lambda(response)))
              : scale;
      this.residuals =
          Arrays.stream(rows)
              .mapToDouble(
                  row ->
                      sample.censoring(response, row) == 0
                          ? typical.toLatent(sample.y()[response][row])
                          : mean.applyAsDouble(places.latent(response, row)))
              .toArray();
      for (int c = 0; c < x.length; c++) {
        Vectors.addScaled(residuals, -mean.applyAsDouble(places.beta(slot, c)), x[c], rows.length);
      }
      double unitVariance =
          IntStream.range(0, posterior.draws())
              .mapToDouble(draw -> posterior.unitVariance(draw, slot))
              .average()
              .orElseThrow();
      this.precisionRoots =
          clusters.stream().mapToDouble(members -> unitVariance / members.length).toArray();
      int slopes = sample.z().length;
      List<double[]> z =
          Arrays.stream(sample.z()).map(column -> means(Sample.pick(column, rows))).toList();
      for (int i = 0; i < slopes * slopes; i++) {
        double delta =
            mean.applyAsDouble(
                places.delta(slot * slopes + i / slopes, slot * slopes + i % slopes));
        for (int k = 0; k < precisionRoots.length; k++) {
          precisionRoots[k] += z.get(i / slopes)[k] * delta * z.get(i % slopes)[k];
        }
      }
      Vectors.reciprocalRoot(precisionRoots, precisionRoots.length);
    }

    Optional<Trend> between(IntToDoubleFunction variable) {
      UnaryOperator<double[]> view =
          column -> {
            double[] means = means(column);
            Vectors.multiply(means, means, precisionRoots, means.length);
            return means;
          };
      // Terms that vary within clusters were fitted mostly there, so only the others are taken out.
      Stream<double[]> held =
          Arrays.stream(x)
              .filter(column -> Arrays.stream(centred(column)).allMatch(value -> value == 0));
      return trend(view, held, variable, clusters.size());
    }

    Optional<Trend> within(IntToDoubleFunction variable) {
      return trend(this::centred, Arrays.stream(x), variable, rows.length - clusters.size());
    }

    private Optional<Trend> trend(
        UnaryOperator<double[]> view,
        Stream<double[]> held,
        IntToDoubleFunction variable,
        int observations) {
      Orthogonaliser basis = new Orthogonaliser(1e-4);
      held.map(view).forEach(basis::add);
      double[] y = view.apply(residuals);
      if (!basis.add(view.apply(Arrays.stream(rows).mapToDouble(variable).toArray()))
          || observations - basis.rank() < 2) {
        return Optional.empty();
      }
      int degrees = observations - basis.rank();
      double[] rest = basis.residual(y);
      double t =
          basis.coordinates(y)[basis.rank() - 1]
              / Math.sqrt(Vectors.dot(rest, rest, rest.length) / degrees);
      return Optional.of(
          new Trend(slot, t, 2 * new TDistribution(degrees).cumulativeProbability(-Math.abs(t))));
    }

    private double[] means(double[] column) {
      return clusters.stream()
          .mapToDouble(members -> Moments.mean(Sample.pick(column, members)))
          .toArray();
    }

    private double[] centred(double[] column) {
      double[] means = means(column);
      double[] centred = new double[column.length];
      for (int k = 0; k < means.length; k++) {
        for (int i : clusters.get(k)) {
          centred[i] = column[i] - means[k];
        }
      }
      return centred;
    }
  }
}
