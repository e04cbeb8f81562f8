package dev.canvass.population.fill;

import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Placement;
import dev.canvass.population.statistic.Placement.Ranges;
import dev.canvass.population.statistic.Placement.Roster;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Quantities.Split;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the cells in which a batch's units count. Nothing else in a batch depends on the domains.
 */
final class Placer {
  private record RangeKey(int cell, double members, double threshold) {}

  private static final RangeKey UNCOUNTED = new RangeKey(Placement.NOWHERE, 0, 0);
  private static final Ranges NO_RANGES =
      new Ranges(new int[0], new int[0], new int[0], new double[0], new double[0]);

  private final SamplingFrame frame;
  private final Quantities quantities;
  private final List<Split> splits;

  /** The breakdowns in which these units have no domain. */
  private final BitSet absent = new BitSet();

  /** A copy of a cluster is another cluster, so it must not count in the original's own domain. */
  Placer(Population population, boolean ofCopies) {
    this.frame = population.frame;
    this.quantities = population.quantities;
    this.splits = quantities.splits();
    for (int g = 0; ofCopies && g < frame.breakdowns().size(); g++) {
      absent.set(g, frame.isByGroup(frame.breakdowns().get(g)));
    }
  }

  /** The breakdowns that put some runs' units into several domains. */
  BitSet dividing(List<AlikeUnits> runs) {
    BitSet dividing = new BitSet();
    int[][] firsts = runs.get(0).rows().inFrame();
    for (int g = 1; g < frame.breakdowns().size(); g++) {
      Breakdown breakdown = frame.breakdowns().get(g);
      for (AlikeUnits run : runs) {
        for (int wave = 0; wave < firsts.length; wave++) {
          int first = breakdown.domain(firsts[wave][0]);
          int[] rows = run.rows().inFrame()[wave];
          if (Arrays.stream(rows).anyMatch(row -> breakdown.domain(row) != first)) {
            dividing.set(g);
          }
        }
      }
    }
    return dividing;
  }

  /**
   * Places a batch's units. If each stands for a total of several, they count only in means and
   * totals.
   */
  Placement place(ResponsePattern pattern, List<AlikeUnits> runs, boolean areTotals) {
    double[] weights = AlikeUnits.repeat(runs, AlikeUnits::weight);
    double[] ofMeans = AlikeUnits.repeat(runs, run -> run.weight() * run.size());
    double[][] ofItem = new double[pattern.items][];
    Arrays.setAll(
        ofItem, item -> AlikeUnits.unlessAllOne(!pattern.hasResidual(item) ? weights : ofMeans));
    Ranges[][] ranges = new Ranges[pattern.occasions.length][];
    Roster[] rosters = new Roster[quantities.needsValues() && !areTotals ? ranges.length : 0];
    for (int wave = 0; wave < ranges.length; wave++) {
      int[] rows = frameRows(runs, wave);
      ranges[wave] =
          splits.stream()
              .map(split -> areTotals && !split.linear() ? NO_RANGES : ranges(runs, rows, split))
              .toArray(Ranges[]::new);
      if (rosters.length > 0) {
        rosters[wave] = roster(rows);
      }
    }
    return new Placement(pattern, weights.length, ofItem, ranges, rosters);
  }

  private Ranges ranges(List<AlikeUnits> runs, int[] rows, Split split) {
    Map<RangeKey, Integer> places = new LinkedHashMap<>();
    int[] rangeOfUnit = new int[rows.length];
    int unit = 0;
    for (AlikeUnits run : runs) {
      boolean counts = !(split.linear() && run.talliedElsewhere().get(split.breakdown()));
      for (int end = unit + run.units(); unit < end; unit++) {
        rangeOfUnit[unit] =
            places.computeIfAbsent(counts ? key(rows[unit], split) : UNCOUNTED, k -> places.size());
      }
    }
    if (places.keySet().stream().allMatch(key -> key.cell() == Placement.NOWHERE)) {
      return NO_RANGES;
    }
    int[] order = Ordering.by(rangeOfUnit);
    return new Ranges(
        IntStream.range(0, order.length).allMatch(at -> order[at] == at) ? new int[0] : order,
        IntStream.range(0, order.length)
            .filter(at -> at == 0 || rangeOfUnit[order[at]] != rangeOfUnit[order[at - 1]])
            .toArray(),
        places.keySet().stream().mapToInt(RangeKey::cell).toArray(),
        places.keySet().stream().mapToDouble(RangeKey::members).toArray(),
        places.keySet().stream().mapToDouble(RangeKey::threshold).toArray());
  }

  private RangeKey key(int row, Split split) {
    return new RangeKey(
        cell(split.breakdown(), row),
        frame.attributes().members(row),
        frame.attributes().threshold(split.thresholdColumn(), row));
  }

  private Roster roster(int[] rows) {
    int[] units =
        IntStream.range(0, rows.length)
            .flatMap(
                unit ->
                    IntStream.range(0, (int) frame.attributes().members(rows[unit]))
                        .map(member -> unit))
            .toArray();
    int[][] cells = new int[frame.breakdowns().size()][0];
    for (int g : quantities.domainsNeedingValues()) {
      cells[g] = Arrays.stream(units).map(unit -> cell(g, rows[unit])).toArray();
    }
    return new Roster(
        units.length, frame.attributes().membersColumn() == null ? new int[0] : units, cells);
  }

  private int cell(int g, int row) {
    Breakdown breakdown = frame.breakdowns().get(g);
    return absent.get(g)
        ? Placement.NOWHERE
        : breakdown.cell(breakdown.domain(row), frame.occasion()[row]);
  }

  private static int[] frameRows(List<AlikeUnits> runs, int wave) {
    IntStream.Builder rows = IntStream.builder();
    for (AlikeUnits run : runs) {
      int[] own = run.rows().inFrame()[wave];
      for (int unit = 0; unit < run.units(); unit++) {
        rows.add(own[own.length == 1 ? 0 : unit]);
      }
    }
    return rows.build().toArray();
  }
}
