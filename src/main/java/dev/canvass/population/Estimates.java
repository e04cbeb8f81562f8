package dev.canvass.population;

import dev.canvass.model.Layout;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.population.statistic.Target;
import dev.canvass.sample.Sample;
import dev.canvass.table.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The draws of every population quantity and change. Domains without units have none. */
public final class Estimates {
  /**
   * Where a target comes from.
   *
   * @param baselineCell -1 unless it is a change
   */
  public record Source(Series series, int cell, int baselineCell) {}

  public final Population population;
  public final double[][] sizes;
  public final List<Source> sources = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final double[][] rows;

  public Estimates(Population population, double[][] rows, double[][] sizes) {
    this.population = population;
    this.rows = rows;
    this.sizes = sizes;
    for (Series series : population.quantities.published()) {
      Breakdown breakdown = population.frame.breakdowns().get(series.breakdown());
      double[] size = sizes[series.breakdown()];
      double[] sampled = sampleSizes(series, breakdown);
      for (int first = 0; first < size.length; first += breakdown.occasions()) {
        int end = first + breakdown.occasions();
        for (int cell = first; cell < end; cell++) {
          if (size[cell] > 0) {
            add(new Source(series, cell, -1), breakdown, sampled[cell]);
          }
        }
        for (int cell = first + 1; cell < end; cell++) {
          if (size[cell] > 0 && size[cell - 1] > 0) {
            add(new Source(series, cell, cell - 1), breakdown, sampled[cell]);
          }
        }
      }
    }
  }

  public List<Target> targets() {
    return Collections.unmodifiableList(targets);
  }

  /** A Gini coefficient lies between 0 and 1 only if no value is negative. */
  public void warnOfNegativeValues(Consumer<String> warnings) {
    for (Series share : population.quantities.negativeShares()) {
      double largest =
          IntStream.range(0, population.frame.occasions())
              .filter(cell -> sizes[0][cell] > 0)
              .mapToDouble(
                  cell ->
                      Arrays.stream(rows).mapToDouble(row -> row[share.start() + cell]).sum()
                          / rows.length)
              .max()
              .orElse(0);
      if (largest > 0) {
        boolean observed =
            Arrays.stream(population.sample.sample().y()[share.response()]).anyMatch(y -> y < 0);
        warnings.accept(
            "Negative values of \"%s\" enter the Gini coefficient (%s%% of the units), which can then exceed 1 and is unstable where a domain's mean is near 0. %s"
                .formatted(
                    population.quantities.layout.responses().get(share.response()),
                    Numbers.significant(100 * largest, 2),
                    observed
                        ? "The sample has some: set them to 0 and give bounds = [0, inf], or"
                            + " publish another statistic."
                        : "All are filled in: give the response bounds = [0, inf], or a"
                            + " transformation such as the log."));
      }
    }
  }

  public double value(int target, int draw) {
    return value(sources.get(target), draw);
  }

  private double value(Source source, int draw) {
    int start = source.series().start();
    return rows[draw][start + source.cell()]
        - (source.baselineCell() < 0 ? 0 : rows[draw][start + source.baselineCell()]);
  }

  /** One target's draws, chain after chain. */
  public double[] draws(int target) {
    double[] draws = new double[rows.length];
    Source source = sources.get(target);
    for (int draw = 0; draw < draws.length; draw++) {
      draws[draw] = value(source, draw);
    }
    return draws;
  }

  private void add(Source source, Breakdown breakdown, double sampled) {
    Layout layout = population.quantities.layout;
    Series series = source.series();
    int occasion = source.cell() % breakdown.occasions();
    sources.add(source);
    targets.add(
        new Target(
            series.response() == Quantities.ALL_RESPONSES
                ? ""
                : layout.responses().get(series.response()),
            series.indicator(),
            breakdown.by(),
            breakdown.domains().get(source.cell() / breakdown.occasions()),
            layout.occasions().get(occasion),
            source.baselineCell() < 0 ? "" : layout.occasions().get(occasion - 1),
            sampled,
            sizes[series.breakdown()][source.cell()]));
  }

  private double[] sampleSizes(Series series, Breakdown breakdown) {
    Sample sample = population.sample.sample();
    int[] domains = population.fittedDomains(series.breakdown());
    double[] counts = new double[breakdown.cells()];
    Arrays.fill(counts, domains.length == 0 ? Double.NaN : 0);
    for (int row = 0; row < domains.length; row++) {
      if (domains[row] >= 0
          && (series.response() == Quantities.ALL_RESPONSES
              || sample.isObserved(series.response(), row))) {
        counts[breakdown.cell(domains[row], sample.occasion()[row])] +=
            series.response() == Quantities.ALL_RESPONSES
                ? sample.unitsIn(row)
                : sample.trials(series.response(), row);
      }
    }
    return counts;
  }
}
