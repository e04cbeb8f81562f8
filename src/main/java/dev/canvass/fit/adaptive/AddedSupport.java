package dev.canvass.fit.adaptive;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * How large the added parts are at their posterior means, which the priors have shrunk to what the
 * data support. A part of the mean is measured by its variance over the sampled rows, as a share of
 * that of the whole linear predictor.
 */
final class AddedSupport {
  private final SampleTable table;
  private final Posterior posterior;
  private final Sample sample;
  private final Layout layout;

  AddedSupport(SampleTable table, Posterior posterior) {
    this.table = table;
    this.posterior = posterior;
    this.sample = table.sample();
    this.layout = sample.layout();
  }

  /** It is empty if no terms and no spread were added. */
  Optional<String> describe() {
    List<String> sentences = new ArrayList<>();
    List<String> shares = new ArrayList<>();
    if (table.additions().made()) {
      sharesOfMean()
          .forEach(
              (part, share) ->
                  shares.add(String.format(Locale.ROOT, "%s %.1f%%", part, 100 * share)));
    }
    if (!shares.isEmpty()) {
      sentences.add(
          "Their shares in the variance of the fitted values are: %s."
              .formatted(String.join(", ", shares)));
    }
    if (table.additions().spreadByArea() || !table.additions().columns().spread().isEmpty()) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "The most variable tenth of the units have at least %.1f times the sd of the least"
                  + " variable tenth.",
              spreadRatio()));
    }
    return sentences.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", sentences));
  }

  /** Each is the mean over the equations. */
  private Map<String, Double> sharesOfMean() {
    Map<String, Double> shares = new LinkedHashMap<>();
    int[] equations = layout.firstEquations();
    for (int equation : equations) {
      int[] rows = sample.rowsOfEquation(equation);
      Map<String, double[]> parts = new LinkedHashMap<>();
      double[] whole = new double[rows.length];
      BiConsumer<String, double[]> add =
          (part, values) -> {
            Vectors.addScaled(whole, 1, values, rows.length);
            Vectors.addScaled(
                parts.computeIfAbsent(part, key -> new double[rows.length]),
                1,
                values,
                rows.length);
          };
      for (int column = 0; column < layout.fixedColumns().size(); column++) {
        double[] values = Vectors.pick(sample.x()[column], rows);
        Vectors.scale(values, posterior.mean(layout.coefficient(equation, column)), rows.length);
        add.accept(partOf(column), values);
      }
      double[][][] effects = posterior.effects(posterior::mean, equation);
      for (int term = 0; term < layout.terms().size(); term++) {
        RandomTerm own = sample.terms().get(term);
        for (int column = 0; column < layout.width(term); column++) {
          double[] values =
              Vectors.pick(
                  effects[term][layout.effect(term, equation, column)],
                  Vectors.pick(own.level(), rows));
          Vectors.multiply(values, values, Vectors.pick(own.z()[column], rows), rows.length);
          add.accept(
              term < layout.written().terms() ? "" : layout.terms().get(term).name(), values);
        }
      }
      parts.remove("");
      parts.forEach(
          (part, values) ->
              shares.merge(
                  part,
                  Moments.variance(values) / Moments.variance(whole) / equations.length,
                  Double::sum));
    }
    return shares;
  }

  /** The curves count as one part, and the written columns as none. */
  private String partOf(int column) {
    return column < layout.written().fixedColumns()
        ? ""
        : layout.ridges().stream()
            .filter(ridge -> ridge.columns().contains(column))
            .map(ridge -> ridge.label().startsWith("curve(") ? "curves" : ridge.label())
            .findFirst()
            .orElseThrow();
  }

  /** The 90th percentile of the units' sds over the 10th. */
  private double spreadRatio() {
    int count = Math.min(100, posterior.draws());
    double[] logs = new double[sample.rows()];
    for (int i = 0; i < count; i++) {
      double[] h = posterior.spreads((int) ((long) i * posterior.draws() / count));
      Arrays.setAll(logs, row -> logs[row] + Math.log(h[row]) / 2 / count);
    }
    double[] sorted = Moments.sorted(logs);
    return Math.exp(Moments.quantile(sorted, 0.9) - Moments.quantile(sorted, 0.1));
  }
}
