package dev.canvass.population.census;

import dev.canvass.data.table.Column;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Thins a slice to the rows that stand for it in memory: every sampled unit, and a systematic
 * sample of each class's other rows. Counts of units stay exact. What the checks say of the
 * covariates rests on this sample, which therefore has more of the sampled groups and of far
 * values.
 */
final class Excerpt {
  private final SampleTable sample;
  private final SamplingFrame slice;
  private final int repeats;

  private Excerpt(Slicer slicer, SamplingFrame slice) {
    this.sample = slicer.rules().sample();
    this.slice = slice;
    this.repeats = slicer.repeats();
  }

  /**
   * The rows to keep of a slice.
   *
   * @param size about how many rows of the whole census are kept in proportion, and again how many
   *     in equal parts for the sampled groups
   */
  static CountedRows of(
      CountedRows rows, SamplingFrame slice, Slicer slicer, int slices, double size) {
    Excerpt excerpt = new Excerpt(slicer, slice);
    BitSet linked = excerpt.sampledUnits();
    BitSet far = excerpt.farValues();
    double overall = size * slicer.repeats() / slicer.classes().table().rowsInFile();
    double ofFar = size / 10 / slices / Math.max(1, far.cardinality());
    double[][] groupSizes = slicer.classes().groupSizes();
    int sampledGroups = excerpt.sample.groups().count();
    int[] strata = new int[rows.classes().length];
    Arrays.setAll(
        strata, row -> 3 * rows.classes()[row] + (linked.get(row) ? 2 : far.get(row) ? 1 : 0));
    int[] counts = new int[strata.length];
    for (int[] stratum : Ordering.runs(Ordering.by(strata), strata)) {
      int first = stratum[0];
      int group = slice.group()[first * slicer.repeats()];
      double ofGroup =
          group < sampledGroups
              ? size * slicer.repeats() / sampledGroups / Arrays.stream(groupSizes[group]).sum()
              : 0;
      double rate =
          linked.get(first) ? 1 : Math.max(Math.max(overall, ofGroup), far.get(first) ? ofFar : 0);
      thin(stratum, rate, counts);
    }
    return new CountedRows(rows.rows(), counts, rows.classes())
        .select(IntStream.range(0, counts.length).filter(row -> counts[row] > 0).toArray());
  }

  /** Cuts the rows into equal runs, and lets the middle row of each count for it. */
  private static void thin(int[] rows, double rate, int[] counts) {
    long kept = Math.min(rows.length, (long) Math.ceil(rate * rows.length));
    for (long run = 0; run < kept; run++) {
      int from = (int) (run * rows.length / kept);
      int to = (int) ((run + 1) * rows.length / kept);
      counts[rows[(from + to) / 2]] = to - from;
    }
  }

  /** The file's rows that have the id and the group of a row of the sample, fitted or not. */
  private BitSet sampledUnits() {
    record SampledUnit(int id, int group) {}
    BitSet found = new BitSet();
    String unit = sample.roles().unit();
    if (unit == null || !slice.includesSample() || slice.table().find(unit).isEmpty()) {
      return found;
    }
    AllRows all = sample.all();
    int[] named = all.having(List.of(unit));
    Column ids = all.table().select(named).column(unit);
    List<String> labels = ids.factor().levels();
    int[] sampled = ids.codesAmong(labels);
    Set<SampledUnit> units = new HashSet<>();
    for (int i = 0; i < named.length; i++) {
      units.add(new SampledUnit(sampled[i], slice.groups().ofSampleRow()[named[i]]));
    }
    int[] listed = slice.table().column(unit).codesAmong(labels);
    IntStream.range(0, listed.length)
        .filter(
            row ->
                listed[row] >= 0
                    && units.contains(new SampledUnit(listed[row], slice.group()[row])))
        .forEach(row -> found.set(row / repeats));
    return found;
  }

  /** The file's rows with a number that is farther from the sample's range than that is wide. */
  private BitSet farValues() {
    BitSet far = new BitSet();
    for (String name : sample.measurements()) {
      DoubleSummaryStatistics range =
          Arrays.stream(sample.constants().numbers(sample.table().column(name)))
              .summaryStatistics();
      double width = range.getMax() - range.getMin();
      double[] listed = sample.constants().numbers(slice.table().column(name));
      for (int row = 0; row < listed.length; row++) {
        if (listed[row] < range.getMin() - width || listed[row] > range.getMax() + width) {
          far.set(row / repeats);
        }
      }
    }
    return far;
  }
}
