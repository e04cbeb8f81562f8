package dev.canvass.design;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Ordering;
import dev.canvass.math.Orthogonaliser;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.family.ResponseScale;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Looks for signs that the design is informative, which the model assumes it is not: residuals that
 * depend on the clusters' sizes or on the weights. Each outcome's residuals, which keep the
 * clusters' effects, are regressed on the logarithm of either, between clusters and, for weights,
 * within them.
 */
public final class DesignChecks {
  /** The false-alarm rate of each warning, shared among its tests. */
  private static final double LEVEL = 0.02;

  private record Trend(int outcome, double t, double probability) {}

  private DesignChecks() {}

  /**
   * Tests the weights and the sizes, unless their array is empty.
   *
   * @param sizes the sampled clusters' units in the population, as {@code [cluster][occasion]}
   */
  public static void warn(
      Posterior posterior, double[] weights, long[][] sizes, Consumer<String> warnings) {
    Sample sample = posterior.sample();
    int[] cluster = sample.cluster();
    List<Trend> bySize = new ArrayList<>();
    List<Trend> byWeight = new ArrayList<>();
    for (int outcome = 0; outcome < sample.layout().outcomes(); outcome++) {
      if (sample.rowsOf(outcome).length == 0) {
        continue;
      }
      OutcomeResiduals residuals = new OutcomeResiduals(posterior, outcome);
      if (sizes.length > 0) {
        residuals
            .between(row -> Math.log((double) sizes[cluster[row]][sample.occasion()[row]]))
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
                        layout.outcomeLabel(trend.outcome()),
                        trend.t() > 0 ? "rise" : "fall",
                        cause,
                        trend.t(),
                        remedy)));
  }

  /** One outcome's t - eta at the posterior means, with the clusters' effects left out of eta. */
  private static final class OutcomeResiduals {
    private final int outcome;
    private final int[] rows;
    private final List<int[]> clusters;
    private final double[] residuals;
    private final double[][] x;

    /** One over the sd of each cluster's mean residual. */
    private final double[] precisionRoots;

    OutcomeResiduals(Posterior posterior, int outcome) {
      Sample sample = posterior.sample();
      Layout layout = sample.layout();
      DrawLayout places = posterior.places();
      int response = layout.responseOf(outcome);
      this.outcome = outcome;
      this.rows = sample.rowsOf(outcome);
      this.clusters =
          Arrays.stream(
                  Ordering.groups(Vectors.pick(sample.cluster(), rows), sample.clusters().size()))
              .filter(members -> members.length > 0)
              .toList();
      this.x = Vectors.pick(sample.x(), rows);
      IntToDoubleFunction mean = posterior::mean;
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
      int equation = layout.equationOf(outcome);
      double[][] design = Vectors.pick(sample.design(), rows);
      for (int term : sample.clusterTerms()) {
        Arrays.fill(design, layout.firstColumn(term), layout.firstColumn(term + 1), new double[0]);
      }
      double[] eta = new double[rows.length];
      new LinearPredictor(layout)
          .add(
              equation,
              design,
              sample.levelsOf(rows),
              IntStream.range(0, layout.coefficients()).mapToDouble(mean).toArray(),
              posterior.effects(mean, equation, sample.clusterTerms()),
              eta);
      Vectors.addScaled(residuals, -1, eta, eta.length);
      double unitVariance =
          IntStream.range(0, posterior.draws())
              .mapToDouble(draw -> posterior.unitVariance(draw, outcome))
              .average()
              .orElseThrow();
      this.precisionRoots =
          clusters.stream().mapToDouble(members -> unitVariance / members.length).toArray();
      Map<Integer, Double> meanDelta = new HashMap<>();
      for (int term : sample.clusterTerms()) {
        List<double[]> z =
            Arrays.stream(sample.terms().get(term).z())
                .map(column -> means(Vectors.pick(column, rows)))
                .toList();
        for (int k = 0; k < precisionRoots.length; k++) {
          int cluster = k;
          precisionRoots[k] +=
              posterior.effectVariance(
                  place -> meanDelta.computeIfAbsent(place, posterior::mean),
                  term,
                  equation,
                  z.stream().mapToDouble(column -> column[cluster]).toArray());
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
          new Trend(
              outcome, t, 2 * new TDistribution(degrees).cumulativeProbability(-Math.abs(t))));
    }

    private double[] means(double[] column) {
      return clusters.stream()
          .mapToDouble(members -> Moments.mean(Vectors.pick(column, members)))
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
