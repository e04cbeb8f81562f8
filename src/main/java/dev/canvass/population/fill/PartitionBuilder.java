package dev.canvass.population.fill;

import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.KeyedNormals;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.CellPolicy;
import dev.canvass.population.Population;
import dev.canvass.population.fill.BatchPacker.Summed;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Lays some members out as batches and large cells. The layout decides which random values a unit
 * gets, so outside the large cells it takes no notice of the domains and the statistics.
 */
final class PartitionBuilder {
  private record Outcomes(BitSet present, BitSet observed) {}

  /**
   * Members that can share a run.
   *
   * @param summable the values that must also be equal if the run's total is one draw: the units'
   *     members and the spread's covariates
   */
  private record RunKey(int group, List<Double> summable) {}

  /** Sets the stream of a cell's last fraction apart from those of its whole units. */
  private static final long FRACTION_STREAMS = 1L << 32;

  /** Relative counts are drawn as a population of this size, whose chance variation is tiny. */
  private static final double UNITS_OF_RELATIVE_COUNTS = 1e9;

  /**
   * If a cell of relative counts has no accurate histogram, one of its units in this many is drawn.
   */
  private static final int THINNING_OF_RELATIVE_COUNTS = 1000;

  private final Sample sample;
  private final Layout layout;
  private final SamplingFrame frame;
  private final Members members;
  private final Quantities quantities;
  private final boolean sumsCells;
  private final boolean sumsGroups;
  private final boolean drawsHistograms;
  private final MemberRows rows;
  private final BatchPacker packer;
  private final Partition partition;

  /** The units that a relative count of 1 is drawn as. */
  private final double unitsInCount;

  private PartitionBuilder(
      Population population, Listing listing, DrawLayout places, int from, int to) {
    this.sample = population.sample.sample();
    this.layout = sample.layout();
    this.frame = population.frame;
    this.members = listing.members();
    this.quantities = population.quantities;
    CellPolicy policy = new CellPolicy(population);
    this.sumsCells = policy.sumsCells();
    this.sumsGroups = policy.sumsGroups() && !layout.areaLevel();
    this.drawsHistograms = policy.drawsHistograms();
    this.rows = new MemberRows(population, listing, from, to);
    this.unitsInCount =
        frame.scale().isRelative()
            ? UNITS_OF_RELATIVE_COUNTS / Vectors.sum(frame.counts(), 0, frame.counts().length)
            : 1;
    int[] groups = IntStream.range(from, to).map(this::group).distinct().toArray();
    int[][] levels =
        Arrays.stream(frame.groups().level())
            .map(level -> Arrays.stream(Vectors.pick(level, groups)).distinct().sorted().toArray())
            .toArray(int[][]::new);
    Placer placer = new Placer(population, !listing.equals(population.listing));
    this.packer = new BatchPacker(population, placer, places, levels);
    long[][] keys =
        Arrays.stream(levels)
            .map(level -> Arrays.stream(level).mapToLong(KeyedNormals::key).toArray())
            .toArray(long[][]::new);
    this.partition = new Partition(levels, keys, new ArrayList<>(), new ArrayList<>());
  }

  /** The partition for the members from one up to another, of which there is at least one. */
  static Partition build(
      Population population, Listing listing, DrawLayout places, int from, int to) {
    PartitionBuilder builder = new PartitionBuilder(population, listing, places, from, to);
    Map<Outcomes, Map<RunKey, IntStream.Builder>> sorted = new LinkedHashMap<>();
    for (int member = from; member < to; member++) {
      sorted
          .computeIfAbsent(builder.outcomes(member), key -> new LinkedHashMap<>())
          .computeIfAbsent(builder.runKey(member), key -> IntStream.builder())
          .add(member);
    }
    sorted.forEach(
        (outcomes, runs) ->
            builder.add(
                new ResponsePattern(builder.layout, outcomes.present(), outcomes.observed()),
                runs.values().stream().map(alike -> alike.build().toArray()).toList()));
    return builder.partition;
  }

  private int group(int member) {
    return frame.group()[members.anyFrameRow(member)];
  }

  private Outcomes outcomes(int member) {
    Outcomes outcomes = new Outcomes(new BitSet(), new BitSet());
    for (int wave = 0; wave < members.waves(); wave++) {
      int row = members.frameRow(member, wave);
      int sampleRow = members.sampleRow(member, wave);
      for (int r = 0; row != Members.NONE && r < layout.responses().size(); r++) {
        int outcome = layout.outcome(frame.occasion()[row], r);
        outcomes.present().set(outcome);
        outcomes
            .observed()
            .set(outcome, sampleRow != Members.NONE && sample.isObserved(r, sampleRow));
      }
    }
    return outcomes;
  }

  private RunKey runKey(int member) {
    List<Double> summable = new ArrayList<>();
    for (int wave = 0; sumsGroups && wave < members.waves(); wave++) {
      int row = members.frameRow(member, wave);
      if (row != Members.NONE) {
        summable.add(frame.attributes().members(row));
        for (int c = 0; c < layout.spread().columns().size(); c++) {
          summable.add(rows.covariate(member, wave, layout.spreadColumn(c)));
        }
      }
    }
    return new RunKey(group(member), summable);
  }

  /**
   * Large cells share no batch with other units, since the statistics decide how they are drawn.
   */
  private void add(ResponsePattern pattern, List<int[]> alikeMembers) {
    List<AlikeUnits> singles = new ArrayList<>();
    List<Summed> sums = new ArrayList<>();
    List<AlikeUnits> small = new ArrayList<>();
    List<AlikeUnits> large = new ArrayList<>();
    for (int[] alike : alikeMembers) {
      if (layout.areaLevel()) {
        Arrays.stream(alike)
            .forEach(area -> singles.add(rows.run(pattern, area).weighted(members.count(area))));
        continue;
      }
      int[] units = Arrays.stream(alike).filter(this::isOneUnit).toArray();
      if (sumsGroups && units.length > 1) {
        sums.add(new Summed(rows.mean(pattern, units), rows.runs(pattern, units)));
      } else {
        singles.addAll(rows.runs(pattern, units));
      }
      for (int cell : Arrays.stream(alike).filter(member -> !isOneUnit(member)).toArray()) {
        for (AlikeUnits run : runsOfCell(pattern, cell)) {
          boolean isLarge = pattern.observed == 0 && run.units() >= CellPolicy.LEAST_LARGE;
          (run.units() == 1 ? singles : isLarge ? large : small).add(run);
        }
      }
    }
    partition.batches().addAll(packer.units(pattern, singles));
    partition.batches().addAll(packer.sums(pattern, sums));
    partition.batches().addAll(exactly(pattern, small));
    if (drawsHistograms) {
      large.forEach(run -> partition.largeCells().add(largeCell(pattern, run)));
    } else {
      partition.batches().addAll(exactly(pattern, large));
    }
  }

  private boolean isOneUnit(int member) {
    return members.count(member) == 1 && !frame.scale().isRelative();
  }

  /**
   * Returns a run of a cell's whole units, and a run of one more unit that is weighted by the
   * remaining fraction.
   */
  private List<AlikeUnits> runsOfCell(ResponsePattern pattern, int cell) {
    double count = members.count(cell);
    AlikeUnits one = rows.run(pattern, cell);
    if (frame.scale().isRelative()) {
      int units = (int) Math.max(CellPolicy.LEAST_LARGE, Math.rint(count * unitsInCount));
      return List.of(one.resized(units, one.stream()).weighted(count / units));
    }
    List<AlikeUnits> runs = new ArrayList<>();
    if (count >= 1) {
      runs.add(one.resized((int) count, one.stream()));
    }
    if (count > (int) count) {
      runs.add(one.resized(1, one.stream() + FRACTION_STREAMS).weighted(count - (int) count));
    }
    return runs;
  }

  private List<Batch> exactly(ResponsePattern pattern, List<AlikeUnits> cells) {
    if (!sumsCells || cells.stream().allMatch(run -> run.units() == 1)) {
      return packer.units(pattern, cells);
    }
    return packer.sums(
        pattern,
        cells.stream().map(run -> new Summed(run.resized(1, run.stream()), List.of(run))).toList());
  }

  private LargeCell largeCell(ResponsePattern pattern, AlikeUnits run) {
    int singly = run.units() / (frame.scale().isRelative() ? THINNING_OF_RELATIVE_COUNTS : 1);
    AlikeUnits drawn =
        run.resized(singly, run.stream()).weighted(run.weight() * run.units() / singly);
    return new LargeCell(
        packer.units(pattern, List.of(run.resized(1, run.stream()))).get(0),
        run.units(),
        run.weight(),
        exactly(pattern, List.of(drawn)),
        IntStream.range(0, pattern.items)
            .mapToObj(
                item ->
                    measures(pattern.response[item], run.rows().inFrame()[pattern.wave[item]][0]))
            .toList());
  }

  private List<LargeCell.Measure> measures(int response, int frameRow) {
    List<LargeCell.Measure> measures = new ArrayList<>();
    for (Quantities.Series series : quantities.series) {
      if (series.response() == response
          && series.indicator() instanceof Indicator.Additive sum
          && !sum.isLinear()) {
        int column = quantities.splitOf(series).thresholdColumn();
        measures.add(
            new LargeCell.Measure(
                sum, column < 0 ? sum.setting() : frame.attributes().threshold(column, frameRow)));
      }
    }
    return measures.stream().distinct().toList();
  }
}
