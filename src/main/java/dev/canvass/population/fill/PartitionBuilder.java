package dev.canvass.population.fill;

import dev.canvass.math.KeyedNormals;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.population.CellPolicy;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Attributes;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Lays some members out as runs, batches and large cells. */
final class PartitionBuilder {
  private record Outcomes(BitSet present, BitSet observed) {}

  /** The spread's covariates tell kinds apart only where a kind's units are to be averaged. */
  private record Kind(
      Outcomes outcomes,
      List<Integer> cells,
      List<Attributes.Values> attributes,
      int group,
      List<Double> spread) {}

  /** Sets the stream of a cell's last fraction apart from those of its whole units. */
  private static final long FRACTION_STREAMS = 1L << 32;

  private final Sample sample;
  private final Layout layout;
  private final SamplingFrame frame;
  private final Members members;
  private final DrawLayout places;
  private final boolean linear;
  private final boolean byTotals;
  private final Quantities quantities;
  private final CellPolicy policy;
  private final List<LargeCell> largeCells = new ArrayList<>();
  private final int from;
  private final long firstMember;

  /** The breakdown that these members have no domain in, or -1. */
  private final int skippedBreakdown;

  /** {@code [column][(member - from) * waves + wave]}. */
  private final double[][] design;

  private final double[][] sampleDesign;

  /** Each term's levels among these members, ascending. */
  private final int[][] levels;

  private PartitionBuilder(
      Population population, Listing listing, DrawLayout places, int from, int to) {
    this.sample = population.sample.sample();
    this.layout = sample.layout();
    this.frame = population.frame;
    this.members = listing.members();
    this.places = places;
    this.linear = population.linear;
    this.byTotals = population.byTotals;
    this.quantities = population.quantities;
    this.policy = new CellPolicy(population);
    this.from = from;
    this.firstMember = listing.firstMember();
    // A copy of a cluster is another cluster, so it must not count in the original's own domain.
    this.skippedBreakdown =
        listing.equals(population.listing)
            ? -1
            : IntStream.range(0, frame.breakdowns().size())
                .filter(g -> frame.isByGroup(frame.breakdowns().get(g)))
                .findFirst()
                .orElse(-1);
    int[] rows =
        Arrays.copyOfRange(members.frameRows(), from * members.waves(), to * members.waves());
    Arrays.setAll(rows, at -> rows[at] == Members.NONE ? members.anyFrameRow(from) : rows[at]);
    this.design = listing.design().apply(rows);
    this.sampleDesign = sample.design();
    int[] groups = Arrays.stream(rows).map(row -> frame.group()[row]).distinct().toArray();
    this.levels =
        Arrays.stream(frame.groups().level())
            .map(level -> Arrays.stream(Vectors.pick(level, groups)).distinct().sorted().toArray())
            .toArray(int[][]::new);
  }

  /** The partition for the members from one up to another, of which there is at least one. */
  static Partition build(
      Population population, Listing listing, DrawLayout places, int from, int to) {
    return new PartitionBuilder(population, listing, places, from, to).partition(to);
  }

  private Partition partition(int to) {
    Map<Kind, IntStream.Builder> kinds = new LinkedHashMap<>();
    for (int member = from; member < to; member++) {
      kinds.computeIfAbsent(kind(member), kind -> IntStream.builder()).add(member);
    }
    Map<Outcomes, List<Kind>> byOutcomes = new LinkedHashMap<>();
    kinds
        .keySet()
        .forEach(
            kind ->
                byOutcomes
                    .computeIfAbsent(kind.outcomes(), outcomes -> new ArrayList<>())
                    .add(kind));
    List<Batch> batches = new ArrayList<>();
    byOutcomes.forEach(
        (outcomes, alike) -> {
          ResponsePattern pattern =
              new ResponsePattern(layout, outcomes.present(), outcomes.observed());
          List<AlikeUnits> runs = new ArrayList<>();
          for (Kind kind : alike) {
            addRuns(pattern, kind, Objects.requireNonNull(kinds.get(kind)).build().toArray(), runs);
          }
          pack(pattern, runs, batches);
        });
    long[][] keys =
        Arrays.stream(levels)
            .map(level -> Arrays.stream(level).mapToLong(KeyedNormals::key).toArray())
            .toArray(long[][]::new);
    return new Partition(levels, keys, batches, largeCells);
  }

  private Batch batch(ResponsePattern pattern, List<AlikeUnits> runs, int repeats) {
    return new Batch(
        pattern,
        runs,
        repeats,
        byTotals,
        (term, group) -> Arrays.binarySearch(levels[term], frame.groups().level()[term][group]),
        sample,
        places);
  }

  private Kind kind(int member) {
    Outcomes outcomes = new Outcomes(new BitSet(), new BitSet());
    List<Integer> cells = new ArrayList<>();
    List<Attributes.Values> attributes = new ArrayList<>();
    List<Double> spread = new ArrayList<>();
    for (int wave = 0; wave < members.waves(); wave++) {
      int row = members.frameRow(member, wave);
      if (row == Members.NONE) {
        continue;
      }
      attributes.add(frame.attributes().of(row));
      int occasion = frame.occasion()[row];
      int sampleRow = members.sampleRow(member, wave);
      for (int response = 0; response < layout.responses().size(); response++) {
        outcomes.present().set(layout.outcome(occasion, response));
        outcomes
            .observed()
            .set(
                layout.outcome(occasion, response),
                sampleRow != Members.NONE && sample.isObserved(response, sampleRow));
      }
      for (int g = 0; g < frame.breakdowns().size(); g++) {
        Breakdown breakdown = frame.breakdowns().get(g);
        cells.add(g == skippedBreakdown ? -1 : breakdown.cell(breakdown.domain(row), occasion));
      }
      for (int c = 0; linear && c < layout.spread().columns().size(); c++) {
        spread.add(covariate(member, wave, layout.spreadColumn(c)));
      }
    }
    return new Kind(
        outcomes, cells, attributes, frame.group()[members.anyFrameRow(member)], spread);
  }

  private void addRuns(ResponsePattern pattern, Kind kind, int[] alike, List<AlikeUnits> runs) {
    if (linear) {
      runs.add(averaged(run(pattern, kind, alike), alike));
      return;
    }
    int[] singles =
        Arrays.stream(alike).filter(member -> byTotals || members.count(member) <= 1).toArray();
    for (int at = 0; at < singles.length; at += Batch.MOST_UNITS) {
      int[] some = Arrays.copyOfRange(singles, at, Math.min(at + Batch.MOST_UNITS, singles.length));
      runs.add(
          run(pattern, kind, some)
              .weighted(Arrays.stream(some).mapToDouble(members::count).toArray()));
    }
    for (int member : alike) {
      double count = members.count(member);
      if (!byTotals && count > 1) {
        AlikeUnits one = run(pattern, kind, new int[] {member});
        AlikeUnits whole = one.resized((int) count, one.stream());
        if (pattern.observed == 0 && policy.drawsWhole(count)) {
          largeCells.add(largeCell(pattern, whole));
        } else {
          runs.add(whole);
        }
        if (count > (int) count) {
          runs.add(one.resized(1, one.stream() + FRACTION_STREAMS).weighted(count - (int) count));
        }
      }
    }
  }

  private LargeCell largeCell(ResponsePattern pattern, AlikeUnits run) {
    List<Batch> units = new ArrayList<>();
    pack(pattern, new ArrayList<>(List.of(run)), units);
    return new LargeCell(
        batch(pattern, List.of(run.resized(1, run.stream())), 1),
        run.units(),
        units,
        IntStream.range(0, pattern.items)
            .mapToObj(
                item -> measures(pattern.response[item], run.attributes().get(pattern.wave[item])))
            .toList());
  }

  private List<LargeCell.Measure> measures(int response, Attributes.Values own) {
    List<LargeCell.Measure> measures = new ArrayList<>();
    for (Quantities.Series series : quantities.series) {
      if (series.response() == response
          && series.indicator() instanceof Indicator.Additive sum
          && !sum.isLinear()) {
        int column = frame.attributes().thresholdColumns().indexOf(sum.relativeTo());
        measures.add(
            new LargeCell.Measure(
                sum, sum instanceof Indicator.AtColumn ? own.threshold(column) : sum.setting()));
      }
    }
    return measures.stream().distinct().toList();
  }

  /**
   * One unit for each member. Its stream is odd, which leaves the next for a cell's full batches.
   */
  private AlikeUnits run(ResponsePattern pattern, Kind kind, int[] some) {
    int breakdowns = frame.breakdowns().size();
    int[][] cells = new int[pattern.occasions.length][breakdowns];
    double[][][] columns = new double[cells.length][design.length][];
    for (int v = 0; v < cells.length; v++) {
      int first = v * breakdowns;
      Arrays.setAll(cells[v], g -> kind.cells().get(first + g));
      for (int c = 0; c < design.length; c++) {
        double[] values = new double[some.length];
        boolean varies = false;
        for (int i = 0; i < some.length; i++) {
          values[i] = covariate(some[i], wave(pattern.occasions[v]), c);
          varies |= values[i] != values[0];
        }
        columns[v][c] = varies ? values : new double[] {values[0]};
      }
    }
    int[][] sampleRows = new int[pattern.observed][];
    Arrays.setAll(
        sampleRows,
        item ->
            Arrays.stream(some)
                .map(
                    member ->
                        members.sampleRow(member, wave(layout.occasionOf(pattern.outcome[item]))))
                .toArray());
    double[][] observed = new double[pattern.observed][];
    Arrays.setAll(
        observed, item -> Vectors.pick(sample.y()[pattern.response[item]], sampleRows[item]));
    return new AlikeUnits(
        kind.group(),
        2 * (firstMember + some[0]) + 1,
        some.length,
        cells,
        kind.attributes(),
        columns,
        observed,
        sampleRows,
        new double[] {1});
  }

  /** A sampled unit has the covariates that its residuals were fitted with. */
  private double covariate(int member, int wave, int column) {
    int row = members.sampleRow(member, wave);
    return row == Members.NONE
        ? design[column][(member - from) * members.waves() + wave]
        : sampleDesign[column][row];
  }

  private int wave(int occasion) {
    return members.waves() == 1 ? 0 : occasion;
  }

  /**
   * Where all is linear, the mean of n units is one unit at their mean covariates, with Sigma / n.
   */
  private AlikeUnits averaged(AlikeUnits run, int[] some) {
    double[] counts = Arrays.stream(some).mapToDouble(members::count).toArray();
    double weight = Vectors.sum(counts, 0, counts.length);
    UnaryOperator<double[][]> means =
        columns ->
            Arrays.stream(columns)
                .map(
                    column ->
                        column.length == 1
                            ? column
                            : new double[] {Vectors.dot(column, counts, counts.length) / weight})
                .toArray(double[][]::new);
    int[][] anyRow =
        Arrays.stream(run.sampleRows()).map(rows -> new int[] {rows[0]}).toArray(int[][]::new);
    return new AlikeUnits(
        run.group(),
        run.stream(),
        1,
        run.cells(),
        run.attributes(),
        Arrays.stream(run.design()).map(means).toArray(double[][][]::new),
        means.apply(run.observed()),
        anyRow,
        new double[] {weight});
  }

  private void pack(ResponsePattern pattern, List<AlikeUnits> runs, List<Batch> batches) {
    runs.sort(Comparator.comparing(run -> run.cells()[0], Arrays::compare));
    List<AlikeUnits> open = new ArrayList<>();
    int units = 0;
    for (AlikeUnits whole : runs) {
      AlikeUnits run = whole;
      if (run.units() > Batch.MOST_UNITS) {
        int repeats = (run.units() - 1) / Batch.MOST_UNITS;
        batches.add(
            batch(pattern, List.of(run.resized(Batch.MOST_UNITS, run.stream() + 1)), repeats));
        run = run.resized(run.units() - repeats * Batch.MOST_UNITS, run.stream());
      }
      if (units + run.units() > Batch.MOST_UNITS) {
        batches.add(batch(pattern, open, 1));
        open = new ArrayList<>();
        units = 0;
      }
      open.add(run);
      units += run.units();
    }
    if (!open.isEmpty()) {
      batches.add(batch(pattern, open, 1));
    }
  }
}
