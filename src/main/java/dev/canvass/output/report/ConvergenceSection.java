package dev.canvass.output.report;

import dev.canvass.fit.Results;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.numerics.math.Limit;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Trace, rank and autocorrelation plots of the worst-mixing quantities and the leading ones. */
final class ConvergenceSection {
  private static final int MOST_QUANTITIES = 6;
  private static final int TRACE_POINTS = 4_000;
  private static final int LEAST_TRACE_POINTS = 20;
  private static final int RANK_BINS = 20;
  private static final int LAGS = 20;

  private record Quantity(Summary summary, Supplier<double[][]> chains) {}

  private ConvergenceSection() {}

  static void write(Html html, Results results) {
    html.section(
        "convergence",
        "Convergence",
        () -> {
          html.note(
              "The verdict covers every parameter and estimate. Shown here are those with the"
                  + " largest R-hat and the least effective sample sizes (ESS), then the leading"
                  + " ones. Each colour is a chain. Good chains overlap, share the ranks evenly and"
                  + " soon lose their autocorrelation.");
          chosen(results).forEach(quantity -> html.wrap("article", () -> plots(html, quantity)));
        });
  }

  private static List<Quantity> chosen(Results results) {
    Posterior posterior = results.posterior();
    Stream<Quantity> parameters =
        IntStream.range(0, results.parameters().size())
            .mapToObj(i -> new Quantity(results.parameters().get(i), () -> posterior.chainsOf(i)));
    Stream<Quantity> estimates =
        results.rows().stream()
            .filter(row -> !Benchmarking.fixesDraws(results, row))
            .sorted(Comparator.comparing(row -> !row.target().by().isEmpty()))
            .map(row -> new Quantity(row.summary(), () -> posterior.byChain(results.draws(row))));
    List<Quantity> varying =
        Stream.concat(estimates, parameters)
            .filter(quantity -> quantity.summary().sd() > 0)
            .toList();
    Stream<Quantity> worst =
        Stream.<ToDoubleFunction<Summary>>of(s -> -s.rhat(), Summary::essBulk, Summary::essTail)
            .flatMap(
                measure ->
                    varying.stream()
                        .min(Comparator.comparingDouble(q -> measure.applyAsDouble(q.summary())))
                        .stream());
    return Stream.concat(worst, varying.stream()).distinct().limit(MOST_QUANTITIES).toList();
  }

  private static void plots(Html html, Quantity quantity) {
    Summary summary = quantity.summary();
    double[][] chains = quantity.chains().get();
    int draws = chains[0].length;
    int most = Math.max(LEAST_TRACE_POINTS, TRACE_POINTS / chains.length);
    boolean fails = Verdict.fails(summary);
    html.wrap(
        "h3",
        () ->
            html.text(summary.variable())
                .element(
                    "small",
                    "R-hat %s, bulk ESS %s, tail ESS %s%s"
                        .formatted(
                            orUndefined(summary.rhat(), 3, Verdict.RHAT),
                            orUndefined(summary.essBulk(), 0, Verdict.ESS),
                            orUndefined(summary.essTail(), 0, Verdict.ESS),
                            fails ? ": not converged" : ""),
                    "class",
                    fails ? "flagged" : "passed"));
    html.grid(
        3,
        () -> {
          trace(chains, most)
              .addTo(
                  html,
                  "Trace",
                  draws > most
                      ? "The least and greatest draw in each of %d stretches.".formatted(most / 2)
                      : "");
          new Chart("ranks").with("counts", rankCounts(chains)).addTo(html, "Ranks", "");
          new Chart("autocorrelation")
              .with("values", Convergence.autocorrelations(chains, Math.min(LAGS, draws - 1)))
              .addTo(html, "Autocorrelation", "");
        });
  }

  private static String orUndefined(double value, int decimals, Limit limit) {
    return Double.isNaN(value) ? "undefined" : Rounding.fixed(value, decimals, limit);
  }

  private static Chart trace(double[][] chains, int most) {
    List<int[]> drawn = Arrays.stream(chains).map(chain -> Thinning.envelope(chain, most)).toList();
    return new Chart("trace")
        .with("length", chains[0].length)
        .with("draws", drawn)
        .with(
            "values",
            IntStream.range(0, chains.length)
                .mapToObj(c -> Vectors.pick(chains[c], drawn.get(c)))
                .toList());
  }

  /**
   * Each chain's histogram of its draws' ranks among all chains (Vehtari et al., 2021). Tied draws
   * are spread evenly over the ranks they share, or a share in a small domain would look unmixed.
   */
  static List<double[]> rankCounts(double[][] chains) {
    double[] sorted = Moments.sorted(Moments.pool(chains));
    List<double[]> histograms =
        Stream.generate(() -> new double[RANK_BINS]).limit(chains.length).toList();
    double[] before = new double[chains.length];
    for (int bin = 0; bin < RANK_BINS; bin++) {
      double edge = (bin + 1.0) * sorted.length / RANK_BINS;
      double value = sorted[(int) Math.ceil(edge) - 1];
      double tiesInside =
          (edge - countBelow(sorted, value, 0))
              / (countBelow(sorted, value, 1) - countBelow(sorted, value, 0));
      for (int c = 0; c < chains.length; c++) {
        double upToEdge = countBelow(chains[c], value, tiesInside);
        histograms.get(c)[bin] = upToEdge - before[c];
        before[c] = upToEdge;
      }
    }
    return histograms;
  }

  private static double countBelow(double[] draws, double value, double weightOfTie) {
    double count = 0;
    for (double draw : draws) {
      count += draw < value ? 1 : draw == value ? weightOfTie : 0;
    }
    return count;
  }
}
