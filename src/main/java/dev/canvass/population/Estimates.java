package dev.canvass.population;

import dev.canvass.population.Quantities.Series;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The draws of every population quantity and change. Domains without units have none. */
public final class Estimates {
  /**
   * Where a target comes from.
   *
   * @param baselineCell -1 unless it is a change
   */
  record Source(Series series, int cell, int baselineCell) {}

  final Population population;
  final double[][] sizes;
  final List<Source> sources = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final double[][] rows;

  Estimates(Population population, double[][] rows, double[][] sizes) {
    this.population = population;
    this.rows = rows;
    this.sizes = sizes;
    for (Series series : population.quantities.series) {
      Grouping grouping = population.frame.groupings().get(series.grouping());
      double[] size = sizes[series.grouping()];
      double[] sampled = sampleSizes(series, grouping);
      for (int first = 0; first < size.length; first += grouping.occasions()) {
        int end = first + grouping.occasions();
        for (int cell = first; cell < end; cell++) {
          if (size[cell] > 0) {
            add(new Source(series, cell, -1), grouping, sampled[cell]);
          }
        }
        for (int cell = first + 1; cell < end; cell++) {
          if (size[cell] > 0 && size[cell - 1] > 0) {
            add(new Source(series, cell, cell - 1), grouping, sampled[cell]);
          }
        }
      }
    }
  }

  public List<Target> targets() {
    return Collections.unmodifiableList(targets);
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

  private void add(Source source, Grouping grouping, double sampled) {
    Layout layout = population.quantities.layout;
    Series series = source.series();
    int occasion = source.cell() % grouping.occasions();
    sources.add(source);
    targets.add(
        new Target(
            series.response() == Quantities.ALL_RESPONSES
                ? ""
                : layout.responses().get(series.response()),
            series.indicator(),
            grouping.by(),
            grouping.domains().get(source.cell() / grouping.occasions()),
            layout.occasions().get(occasion),
            source.baselineCell() < 0 ? "" : layout.occasions().get(occasion - 1),
            sampled,
            sizes[series.grouping()][source.cell()]));
  }

  private double[] sampleSizes(Series series, Grouping grouping) {
    Sample sample = population.sample.sample();
    int[] domains = population.sampleDomains[series.grouping()];
    double[] counts = new double[grouping.cells()];
    Arrays.fill(counts, domains.length == 0 ? Double.NaN : 0);
    for (int row = 0; row < domains.length; row++) {
      if (series.response() == Quantities.ALL_RESPONSES
          || sample.isObserved(series.response(), row)) {
        counts[grouping.cell(domains[row], sample.occasion()[row])]++;
      }
    }
    return counts;
  }
}
