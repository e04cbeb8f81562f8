package dev.canvass.population;

import dev.canvass.input.InputException;
import dev.canvass.math.Dense;
import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.KnownCovariances;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Nandram's (2.7) and its variance, with no matrix larger than one cluster's effects. A mean, a
 * total or a change is a known constant + a'beta + sum c_k'u_k + independent residuals, so this
 * collects a and c from the same blocks that the fill-in draws.
 */
public final class ClosedForm {
  /** A target's posterior mean and standard deviation. */
  public record Moments(double mean, double sd) {}

  private final Layout layout;
  private final int sampledClusters;
  private final KnownCovariances known;
  private final Part part;
  private final Estimates estimates;

  /** Refuses a population whose quantities are not linear in its values. */
  public ClosedForm(Population population, Supplier<KnownCovariances> posterior) {
    if (!population.linear || population.bootstrap != null) {
      throw new InputException(
          "The closed form holds only for means and totals of untransformed, unbounded responses,"
              + " with every cluster's size known. Fit the model instead.");
    }
    Sample sample = population.sample.sample();
    this.layout = sample.layout();
    this.sampledClusters = sample.clusters().size();
    this.known = posterior.get();
    this.part =
        PartBuilder.build(
            population,
            population.listing,
            new DrawLayout(sample),
            0,
            population.listing.members().size());
    this.estimates =
        new Estimates(
            population,
            new double[0][],
            population.sizes(new int[population.frame.clusters().size()]));
  }

  /** The targets, without draws. */
  public Estimates estimates() {
    return estimates;
  }

  public Moments of(int target) {
    Functional functional = new Functional();
    for (Block block : part.blocks()) {
      Sheet sheet = block.sheet;
      double[] root = new double[sheet.items * sheet.items];
      Dense.select(known.sigma(sheet.block), layout.blockSize(), sheet.component, root);
      Dense.cholesky(root, root, sheet.items);
      for (Block.Span span : block.spans) {
        double[] weights = weights(estimates.sources.get(target), sheet, span);
        for (int run = span.from();
            run < span.to() && Arrays.stream(weights).anyMatch(weight -> weight != 0);
            run++) {
          functional.add(block, run, root, weights);
        }
      }
    }
    return functional.moments();
  }

  /** What each item of one unit in the span counts in the target. */
  private double[] weights(Estimates.Source source, Sheet sheet, Block.Span span) {
    Quantities.Series series = source.series();
    double[] weights = new double[sheet.items];
    for (int item = 0; item < sheet.items; item++) {
      int cell = span.cells()[sheet.visit[item]][series.grouping()];
      if (sheet.response[item] == series.response()
          && (cell == source.cell() || cell == source.baselineCell())) {
        double size =
            series.indicator().equals(Indicator.Sum.MEAN)
                ? estimates.sizes[series.grouping()][cell]
                : 1;
        weights[item] = (cell == source.cell() ? 1 : -1) / size;
      }
    }
    return weights;
  }

  /** One target as a linear function. */
  private final class Functional {
    private final double[] onBeta = new double[layout.coefficients()];
    private final double[][] onEffects =
        new double[layout.effects()][part.firstCluster() + part.clusterKeys().length];
    private double constant;
    private double residualVariance;

    /**
     * Adds a run, which here is one unit that stands for many. With v = L'weights, the unknown
     * items' part of v multiplies fresh noise, and the known items' part multiplies L^-1 (y -
     * mean).
     */
    void add(Block block, int run, double[] root, double[] weights) {
      Sheet sheet = block.sheet;
      int n = sheet.items;
      double count = block.weights.length == 0 ? 1 : block.weights[run];
      double[] onObserved = new double[n];
      for (int item = 0; item < n; item++) {
        double v = 0;
        for (int later = item; later < n; later++) {
          v += root[later * n + item] * weights[later];
        }
        onObserved[item] = item < sheet.known ? v : 0;
        residualVariance += item < sheet.known ? 0 : count * v * v;
      }
      Dense.solveLowerTransposed(root, onObserved, n);
      int terms = layout.fixedTerms().size();
      int slopes = layout.randomTerms().size();
      for (int item = 0; item < n; item++) {
        constant += item < sheet.known ? count * onObserved[item] * block.observed[item][run] : 0;
        double onMean = sheet.known == n ? 0 : count * (weights[item] - onObserved[item]);
        int at = sheet.visit[item] * (terms + slopes);
        for (int c = 0; c < terms; c++) {
          onBeta[sheet.slot[item] * terms + c] += onMean * block.runDesign[at + c][run];
        }
        for (int t = 0; t < slopes; t++) {
          onEffects[sheet.slot[item] * slopes + t][block.cluster[run]] +=
              onMean * block.runDesign[at + terms + t][run];
        }
      }
    }

    Moments moments() {
      int d = onEffects.length;
      double[] delta = known.delta();
      double[][] sampled =
          Arrays.stream(onEffects)
              .map(row -> Arrays.copyOf(row, sampledClusters))
              .toArray(double[][]::new);
      double variance = residualVariance + known.variance(onBeta, sampled);
      for (int i = 0; i < d * d; i++) {
        variance +=
            delta[i]
                * Dense.dot(
                    onEffects[i / d],
                    sampledClusters,
                    onEffects[i % d],
                    sampledClusters,
                    onEffects[0].length - sampledClusters);
      }
      return new Moments(constant + known.mean(onBeta, sampled), Math.sqrt(variance));
    }
  }
}
