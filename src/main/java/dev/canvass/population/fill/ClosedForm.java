package dev.canvass.population.fill;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Placement;
import dev.canvass.population.statistic.Placement.Ranges;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.sampler.Components;
import dev.canvass.sampler.KnownCovariances;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Nandram's (2.7) and its variance, with no matrix over the units. A mean, a total or a change is a
 * known constant + a'beta + c'u + independent residuals, so this collects a and c from the same
 * batches that the fill-in draws.
 */
public final class ClosedForm {
  /** A target's posterior mean and standard deviation. */
  public record MeanAndSd(double mean, double sd) {}

  private final Layout layout;
  private final Sample sample;
  private final KnownCovariances known;
  private final Partition partition;
  private final List<Batch> batches;
  private final Estimates estimates;

  /** Refuses a population whose quantities are not linear in its values. */
  public ClosedForm(Population population, Supplier<KnownCovariances> posterior) {
    if (!population.isLinear()
        || population.quantities.series.stream()
            .anyMatch(each -> each.indicator() instanceof Indicator.Ratio)
        || population.bootstrap != null
        || population.sample.sample().spread().varies()
        || population.sample.sample().layout().autoregressiveTerms().length > 0
        || population.sample.sample().layout().hasRidges()) {
      throw new InputException(
          "The closed form holds only for means and totals of normal, untransformed, unbounded"
              + " responses, without a step, a spread, a ridge or an AR(1) term, and with every"
              + " cluster's size known. Fit the model instead.");
    }
    this.sample = population.sample.sample();
    this.layout = sample.layout();

    this.known = posterior.get();
    this.partition =
        PartitionBuilder.build(
            population,
            population.listing,
            Components.drawLayout(sample),
            0,
            population.listing.members().size());
    this.batches =
        partition.batches().stream()
            .flatMap(batch -> Stream.concat(Stream.of(batch), batch.parts.stream()))
            .toList();
    this.estimates = Estimates.withoutDraws(population);
  }

  /** The targets, without draws. */
  public Estimates estimates() {
    return estimates;
  }

  public MeanAndSd of(int target) {
    Functional functional = new Functional();
    Estimates.TargetSource source = estimates.sources.get(target);
    Quantities quantities = estimates.population.quantities;
    int split = quantities.splits().indexOf(quantities.splitOf(source.series()));
    for (Batch batch : batches) {
      ResponsePattern pattern = batch.pattern;
      double[] root = new double[pattern.items * pattern.items];
      if (!layout.areaLevel()) {
        Dense.select(known.sigma(pattern.block), layout.blockSize(), pattern.component, root);
        Dense.cholesky(root, root, pattern.items);
      }
      weights(source, split, batch)
          .forEach((unit, weights) -> functional.add(batch, unit, root, weights));
    }
    return functional.moments();
  }

  /** What each item counts in the target, for those of a batch's units that count at all. */
  private Map<Integer, double[]> weights(Estimates.TargetSource source, int split, Batch batch) {
    Quantities.Series series = source.series();
    ResponsePattern pattern = batch.pattern;
    Map<Integer, double[]> weights = new TreeMap<>();
    for (int item = 0; item < pattern.items; item++) {
      if (pattern.response[item] != series.response()) {
        continue;
      }
      Ranges ranges = batch.placement.ranges()[pattern.wave[item]][split];
      double[] own = batch.placement.weights()[item];
      for (int range = 0; range < ranges.starts().length; range++) {
        int cell = ranges.cells()[range];
        if (cell == Placement.NOWHERE || (cell != source.cell() && cell != source.baselineCell())) {
          continue;
        }
        double size =
            series.indicator().equals(Indicator.Sum.MEAN)
                ? estimates.sizes[series.breakdown()][cell]
                : 1;
        double weight = (cell == source.cell() ? 1 : -1) * ranges.members()[range] / size;
        for (int place = ranges.starts()[range]; place < ranges.end(range, batch.units); place++) {
          int unit = ranges.unitAt(place);
          weights.computeIfAbsent(unit, key -> new double[pattern.items])[item] =
              weight * (own.length == 0 ? 1 : own[unit]);
        }
      }
    }
    return weights;
  }

  /** One target as a linear function. */
  private final class Functional {
    private final double[] onBeta = new double[layout.coefficients()];
    private final double[][][] onEffects =
        IntStream.range(0, layout.terms().size())
            .mapToObj(term -> new double[layout.effects(term)][partition.levels()[term].length])
            .toArray(double[][][]::new);
    private double constant;
    private double residualVariance;

    /**
     * Adds a unit, which may be the mean of many. With v = L'weights, the unknown items' part of v
     * multiplies fresh noise, and the known items' part multiplies L^-1 (y - mean).
     */
    void add(Batch batch, int unit, double[] root, double[] weights) {
      ResponsePattern pattern = batch.pattern;
      int n = pattern.items;
      double size = batch.sizes.length == 0 ? 1 : batch.sizes[unit];
      double[] onObserved = new double[n];
      for (int item = 0; item < n; item++) {
        double v = 0;
        for (int later = item; later < n; later++) {
          v += root[later * n + item] * weights[later];
        }
        onObserved[item] = item < pattern.observed ? v : 0;
        residualVariance += item < pattern.observed ? 0 : v * v / size;
      }
      if (pattern.observed > 0) {
        Dense.solveLowerTransposed(root, onObserved, n);
      }

      for (int item = 0; item < n; item++) {
        constant += item < pattern.observed ? onObserved[item] * batch.observed[item][unit] : 0;
        double onMean = pattern.observed == n ? 0 : weights[item] - onObserved[item];
        addMean(batch, unit, item, onMean);
      }
    }

    /** Adds a multiple of an item's mean, which is eta less the response's shift. */
    private void addMean(Batch batch, int unit, int item, double multiple) {
      int equation = batch.pattern.equation[item];
      double[] design = batch.designOf(batch.pattern.wave[item], unit);
      int run = batch.runOfUnit[unit];
      double offset = layout.hasOffset() ? design[design.length - 1] : 0;
      constant += multiple * (offset - sample.scales().get(batch.pattern.response[item]).shift());
      for (int c = 0; c < layout.fixedColumns().size(); c++) {
        onBeta[layout.coefficient(equation, c)] += multiple * design[c];
      }
      for (int term = 0; term < onEffects.length; term++) {
        for (int c = 0; c < layout.width(term); c++) {
          onEffects[term][layout.effect(term, equation, c)][batch.runLevel[term][run]] +=
              multiple * design[layout.firstColumn(term) + c];
        }
      }
    }

    /** The levels that have effects in the posterior come first. The others' are independent. */
    MeanAndSd moments() {
      double variance = residualVariance;
      double[][][] onSampled = new double[onEffects.length][][];
      for (int term = 0; term < onEffects.length; term++) {
        double[][] c = onEffects[term];
        int count = sample.terms().get(term).count();
        int[] levels =
            Arrays.stream(partition.levels()[term]).filter(level -> level < count).toArray();
        int sampled = levels.length;
        onSampled[term] = new double[c.length][count];
        for (int a = 0; a < c.length; a++) {
          Vectors.scatterScaled(onSampled[term][a], levels, 1, c[a]);
        }
        double[] delta = known.delta(term);
        for (int a = 0; a < c.length; a++) {
          for (int b = 0; b < c.length; b++) {
            variance +=
                delta[a * c.length + b]
                    * Dense.dot(c[a], sampled, c[b], sampled, c[a].length - sampled);
          }
        }
      }
      return new MeanAndSd(
          constant + known.mean(onBeta, onSampled),
          Math.sqrt(variance + known.variance(onBeta, onSampled)));
    }
  }
}
