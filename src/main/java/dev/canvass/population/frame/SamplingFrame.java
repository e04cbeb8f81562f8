package dev.canvass.population.frame;

import dev.canvass.math.Vectors;
import dev.canvass.sample.Sample;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * The list of the population, checked against the sample.
 *
 * @param counts each row's number of units; empty for a census
 * @param breakdowns the whole population, then each column of domains
 */
public record SamplingFrame(
    Table table,
    DroppedRows dropped,
    Groups groups,
    int[] occasion,
    int[] counts,
    List<Breakdown> breakdowns) {
  private static final int MOST_IN_CELL = 2_000_000_000;

  public static SamplingFrame of(
      Table table,
      DroppedRows dropped,
      FrameSettings settings,
      SampleTable sample,
      List<String> by,
      Consumer<String> warnings) {
    Groups groups = Groups.of(table, sample, warnings);
    int[] occasion = sample.occasionsOf(table);
    sample.check(table);
    int occasions = sample.sample().layout().occasions().size();
    List<Breakdown> breakdowns = new ArrayList<>(List.of(Breakdown.whole(occasions)));
    by.stream()
        .map(Labels::tidy)
        .distinct()
        .map(table::column)
        .forEach(column -> breakdowns.add(Breakdown.of(column, occasions)));
    int[] counts = settings.count() == null ? new int[0] : counts(table.column(settings.count()));
    SamplingFrame frame = new SamplingFrame(table, dropped, groups, occasion, counts, breakdowns);
    frame.requireRoom(sample);
    return frame;
  }

  public boolean isCensus() {
    return counts.length == 0;
  }

  public int count(int row) {
    return isCensus() ? 1 : counts[row];
  }

  public int occasions() {
    return breakdowns.get(0).occasions();
  }

  /** Each row's group. */
  public int[] group() {
    return groups.ofRow();
  }

  /** The number of units as {@code [group][occasion]}. */
  public long[][] groupSizes() {
    return sizes(group(), groups.count());
  }

  /** The number of units as {@code [level][occasion]}. */
  public long[][] levelSizes(int term) {
    return sizes(Vectors.pick(groups.level()[term], group()), groups.levels()[term]);
  }

  /** Whether a breakdown's domains are the groups themselves. */
  public boolean isByGroup(Breakdown breakdown) {
    return groups.columns().contains(breakdown.by())
        && breakdown.domains().size() == groups.count();
  }

  private long[][] sizes(int[] classOfRow, int classes) {
    long[][] sizes = new long[classes][occasions()];
    for (int row = 0; row < classOfRow.length; row++) {
      sizes[classOfRow[row]][occasion[row]] += count(row);
    }
    return sizes;
  }

  private static int[] counts(Column column) {
    double[] numbers = column.numbers();
    column.refuse(
        row -> numbers[row] < 0 || numbers[row] != Math.rint(numbers[row]),
        row ->
            "is %s, and a count of units is a whole number from 0. Correct it."
                .formatted(numbers[row] < 0 ? "negative" : "fractional"));
    column.refuse(
        row -> numbers[row] > MOST_IN_CELL,
        row ->
            "is over the limit of %d units in a cell. Correct it, or split the cell."
                .formatted(MOST_IN_CELL));
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  private void requireRoom(SampleTable sampleTable) {
    Sample sample = sampleTable.sample();
    long[][] sizes = groupSizes();
    int[] group = sampleTable.groups().codes();
    int[][] sampled = new int[sampleTable.groups().count()][occasions()];
    int[] when = sample.occasion();
    BitSet excused = dropped.excused(sampleTable.all());
    for (int row = 0; row < sample.rows(); row++) {
      sampled[group[row]][when[row]] +=
          excused.get(row) && sizes[group[row]][when[row]] > 0 ? 0 : 1;
    }
    sampleTable.refuseGroups(
        row -> sampled[group[row]][when[row]] > sizes[group[row]][when[row]],
        row ->
            "has %d sampled units%s, but %s holds only %d. The population includes the sample: %s."
                .formatted(
                    sampled[group[row]][when[row]],
                    sample.layout().during(when[row]),
                    table.source(),
                    sizes[group[row]][when[row]],
                    isCensus()
                        ? "add the missing rows, or if rows are cells, set count to the column"
                            + " of their sizes"
                        : "correct the count"));
  }
}
