package dev.canvass.population;

import dev.canvass.data.table.Numbers;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.population.statistic.Target;
import dev.canvass.runtime.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** The draws of every population quantity and change. Domains without units have none. */
public final class Estimates {
  /**
   * The series and the cells that a {@link Target} is computed from.
   *
   * @param baselineCell the cell that a change starts from, or -1 for a level
   */
  public record TargetSource(Series series, int cell, int baselineCell) {
    /** For each domain, its cells that exist, and then the changes between them. */
    public static List<TargetSource> all(Series series, Breakdown breakdown, IntPredicate exists) {
      List<TargetSource> sources = new ArrayList<>();
      for (int first = 0; first < breakdown.cells(); first += breakdown.occasions()) {
        int end = first + breakdown.occasions();
        IntStream.range(first, end)
            .filter(exists)
            .forEach(cell -> sources.add(new TargetSource(series, cell, -1)));
        IntStream.range(first + 1, end)
            .filter(cell -> exists.test(cell) && exists.test(cell - 1))
            .forEach(cell -> sources.add(new TargetSource(series, cell, cell - 1)));
      }
      return sources;
    }

    public Target target(
        List<String> responses,
        List<String> occasions,
        Breakdown breakdown,
        double sampled,
        double size) {
      int occasion = cell % occasions.size();
      return new Target(
          series.response() == Quantities.ALL_RESPONSES ? "" : responses.get(series.response()),
          series.indicator(),
          breakdown.by(),
          breakdown.domains().get(cell / occasions.size()),
          occasions.get(occasion),
          baselineCell < 0 ? "" : occasions.get(occasion - 1),
          sampled,
          size);
    }
  }

  public final Population population;
  public final double[][] sizes;
  public final List<TargetSource> sources = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final double[][] rows;

  public Estimates(Population population, double[][] rows, double[][] sizes) {
    this.population = population;
    this.rows = rows;
    this.sizes = sizes;
    Layout layout = population.quantities.layout;
    for (Series series : population.quantities.published()) {
      Breakdown breakdown = population.frame.breakdowns().get(series.breakdown());
      double[] size = sizes[series.breakdown()];
      double[] sampled = sampleSizes(series, breakdown);
      for (TargetSource source : TargetSource.all(series, breakdown, cell -> size[cell] > 0)) {
        sources.add(source);
        targets.add(
            source.target(
                layout.responses(),
                layout.occasions(),
                breakdown,
                sampled[source.cell()],
                size[source.cell()]));
      }
    }
  }

  /** The targets alone, of a population whose sizes are known. */
  public static Estimates withoutDraws(Population population) {
    return new Estimates(population, new double[0][], population.listedSizes());
  }

  /** Returns the estimates after a change to a copy of each draw's row. */
  public Estimates changed(int threads, ObjIntConsumer<double[]> change) {
    double[][] copies = Vectors.copy(rows);
    Workers.forEach(copies.length, threads, draw -> change.accept(copies[draw], draw));
    return new Estimates(population, copies, sizes);
  }

  public int draws() {
    return rows.length;
  }

  public List<Target> targets() {
    return Collections.unmodifiableList(targets);
  }

  /** Measures of inequality keep their range only if no value is negative. */
  public void warnOfNegativeValues(Consumer<String> warnings) {
    for (Map.Entry<Series, Indicator> measured :
        population.quantities.negativeShares().entrySet()) {
      Series share = measured.getKey();
      boolean gini = measured.getValue() instanceof Indicator.Gini;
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
            "Negative values of \"%s\" enter the %s (%s%% of the units), which can then %s is near 0. %s"
                .formatted(
                    population.quantities.layout.responses().get(share.response()),
                    gini ? "Gini coefficient" : "quintile share ratio",
                    Numbers.significant(100 * largest, 2),
                    gini
                        ? "exceed 1 and is unstable where a domain's mean"
                        : "be negative and is unstable where the lowest fifth's total",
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

  private double value(TargetSource source, int draw) {
    int start = source.series().start();
    return rows[draw][start + source.cell()]
        - (source.baselineCell() < 0 ? 0 : rows[draw][start + source.baselineCell()]);
  }

  /** One target's draws, chain after chain. */
  public double[] draws(int target) {
    return draws(sources.get(target));
  }

  public double[] draws(TargetSource source) {
    double[] draws = new double[rows.length];
    for (int draw = 0; draw < draws.length; draw++) {
      draws[draw] = value(source, draw);
    }
    return draws;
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
