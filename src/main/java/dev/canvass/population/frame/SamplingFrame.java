package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The list of the population, checked against the sample.
 *
 * @param counts each row's number of units; empty for a census
 * @param scale the unit of the counts
 * @param breakdowns the whole population, then each set of columns of domains
 */
public record SamplingFrame(
    Table table,
    DroppedRows dropped,
    Groups groups,
    int[] occasion,
    double[] counts,
    CountScale scale,
    Attributes attributes,
    List<Breakdown> breakdowns,
    boolean includesSample) {
  private static final int MOST_IN_CELL = 2_000_000_000;

  public static SamplingFrame of(
      Table table,
      DroppedRows dropped,
      FrameSettings settings,
      SampleTable sample,
      List<List<String>> by,
      Map<String, Boolean> thresholds,
      Consumer<String> warnings) {
    Groups groups = Groups.of(table, sample, settings.includesSample(), warnings);
    int[] occasion = sample.occasionsOf(table);
    sample.check(table);
    int occasions = sample.sample().layout().occasions().size();
    List<Breakdown> breakdowns = new ArrayList<>(List.of(Breakdown.whole(occasions)));
    by.stream()
        .filter(columns -> !columns.isEmpty())
        .distinct()
        .forEach(columns -> breakdowns.add(Breakdown.of(table, columns, occasions)));
    double[] counts =
        settings.count() == null
            ? new double[0]
            : counts(table.column(settings.count()), settings.includesSample());
    SamplingFrame frame =
        new SamplingFrame(
            table,
            dropped,
            groups,
            occasion,
            counts,
            counts.length == 0 || settings.includesSample() || sample.sample().layout().areaLevel()
                ? CountScale.UNITS
                : CountScale.of(counts, occasion, groups, sample.sample()),
            Attributes.of(table, settings.members(), thresholds, row -> true),
            breakdowns,
            settings.includesSample());
    Aggregation.check(frame, sample, settings.count(), warnings);
    if (settings.includesSample()) {
      frame.requireRoom(sample);
    } else {
      frame.checkWithoutSample(sample.sample(), warnings);
    }
    return frame;
  }

  /** This census's frame for other rows, each of which has the labels of one of its own. */
  public SamplingFrame over(Table rows, int[] like, FrameRules rules) {
    return new SamplingFrame(
        rows,
        dropped,
        groups.over(like),
        Vectors.pick(occasion, like),
        counts,
        scale,
        Attributes.of(rows, attributes.membersColumn(), rules.thresholds(), row -> true),
        breakdowns.stream().map(breakdown -> breakdown.over(like)).toList(),
        includesSample);
  }

  /** The same frame with only the {@link Breakdown#domainsWithRows}. */
  public SamplingFrame withOwnDomains() {
    return new SamplingFrame(
        table,
        dropped,
        groups,
        occasion,
        counts,
        scale,
        attributes,
        breakdowns.stream().map(Breakdown::withOwnDomains).toList(),
        includesSample);
  }

  /** The place of the breakdown by some columns. */
  public int breakdownBy(List<String> by) {
    return breakdowns.stream()
        .map(Breakdown::columns)
        .toList()
        .lastIndexOf(by.stream().map(name -> table.column(name).name()).toList());
  }

  public boolean isCensus() {
    return counts.length == 0;
  }

  public boolean hasFractions() {
    return Arrays.stream(counts).anyMatch(count -> count != Math.rint(count));
  }

  public double count(int row) {
    return isCensus() ? table.standsFor(row) : counts[row];
  }

  public int occasions() {
    return breakdowns.get(0).occasions();
  }

  /** Each row's group. */
  public int[] group() {
    return groups.ofRow();
  }

  /** The number of units as {@code [group][occasion]}. */
  public double[][] groupSizes() {
    return sizes(group(), groups.count());
  }

  /** The number of units as {@code [level][occasion]}. */
  public double[][] levelSizes(int term) {
    return sizes(levelOfRow(term), groups.levels()[term]);
  }

  /** The units' members as {@code [group][occasion]}. */
  public double[][] groupMembers() {
    return sums(group(), groups.count(), this::members);
  }

  /** The units' members as {@code [level][occasion]}. */
  public double[][] levelMembers(int term) {
    return sums(levelOfRow(term), groups.levels()[term], this::members);
  }

  /** The members of all a row's units together. */
  public double members(int row) {
    return count(row) * attributes.members(row);
  }

  /** Whether a breakdown's domains are the groups themselves. */
  public boolean isByGroup(Breakdown breakdown) {
    return breakdown.columns().stream().anyMatch(groups.columns()::contains)
        && breakdown.domains().size() == groups.count();
  }

  private int[] levelOfRow(int term) {
    return Vectors.pick(groups.level()[term], group());
  }

  private double[][] sizes(int[] classOfRow, int classes) {
    return sums(classOfRow, classes, this::count);
  }

  private double[][] sums(int[] classOfRow, int classes, IntToDoubleFunction ofRow) {
    double[][] sizes = new double[classes][occasions()];
    for (int row = 0; row < classOfRow.length; row++) {
      sizes[classOfRow[row]][occasion[row]] += ofRow.applyAsDouble(row);
    }
    return sizes;
  }

  private static double[] counts(Column column, boolean includesSample) {
    double[] numbers = column.numbers();
    column.refuse(
        row -> numbers[row] < 0 || (includesSample && numbers[row] != Math.rint(numbers[row])),
        row ->
            numbers[row] < 0
                ? "is negative, and a count of units is at least 0. Correct it."
                : "is fractional, and a count of units is a whole number from 0. Correct it. If the"
                    + " counts are estimates, set includes_sample = false.");
    column.refuse(
        row -> numbers[row] > MOST_IN_CELL,
        row ->
            "is over the limit of %d units in a cell. Correct it, or split the cell."
                .formatted(MOST_IN_CELL));
    return numbers;
  }

  /** Compares a list that does not include the sample with the sample's size and occasions. */
  private void checkWithoutSample(Sample sample, Consumer<String> warnings) {
    double[] listed = sizes(new int[occasion.length], 1)[0];
    double total = Arrays.stream(listed).sum();
    if (total == 0) {
      throw new InputException(
          "Every count of %s is 0. Give the number of units in each cell."
              .formatted(table.source()));
    }
    double sampled = IntStream.range(0, sample.rows()).mapToDouble(sample::unitsIn).sum();
    if (total < sampled && !scale.isRelative() && !sample.layout().areaLevel()) {
      warnings.accept(
          "%s lists %s units, which is fewer than the sample's %s, and their chance variation enters the intervals. %s"
              .formatted(
                  table.source(),
                  Numbers.significant(total, 6),
                  Numbers.format(sampled),
                  isCensus()
                      ? "If its rows are cells, set count to the column of their sizes."
                      : "If they are shares or thousands, multiply the counts up to the"
                          + " population's size."));
    }
    for (int j = 0; j < listed.length; j++) {
      if (listed[j] == 0) {
        warnings.accept(
            "%s has no units%s, so that occasion and its changes have no estimates."
                .formatted(table.source(), sample.layout().during(j)));
      }
    }
    for (Breakdown breakdown : breakdowns.subList(1, breakdowns.size())) {
      double[][] sizes = sizes(breakdown.domainOfRow(), breakdown.domains().size());
      List<String> empty =
          IntStream.range(0, sizes.length)
              .filter(domain -> Arrays.stream(sizes[domain]).sum() == 0)
              .mapToObj(breakdown.domains()::get)
              .toList();
      if (!empty.isEmpty()) {
        warnings.accept(
            "These domains of \"%s\" have only counts of 0, and so no estimates: %s."
                .formatted(breakdown.by(), Spelling.list(empty)));
      }
    }
  }

  private void requireRoom(SampleTable sampleTable) {
    Sample sample = sampleTable.sample();
    double[][] sizes = groupSizes();
    int[] group = sampleTable.groups().codes();
    long[][] sampled = new long[sampleTable.groups().count()][occasions()];
    int[] when = sample.occasion();
    BitSet excused = dropped.excused(sampleTable.all());
    for (int row = 0; row < sample.rows(); row++) {
      sampled[group[row]][when[row]] +=
          excused.get(row) && sizes[group[row]][when[row]] > 0 ? 0 : (long) sample.unitsIn(row);
    }
    sampleTable.refuseGroups(
        row -> sampled[group[row]][when[row]] > sizes[group[row]][when[row]],
        row ->
            "has %d sampled units%s, but %s holds only %d. The population includes the sample: %s."
                .formatted(
                    sampled[group[row]][when[row]],
                    sample.layout().during(when[row]),
                    table.source(),
                    (long) sizes[group[row]][when[row]],
                    isCensus()
                        ? "add the missing rows, or if rows are cells, set count to the column"
                            + " of their sizes"
                        : "correct the count, or set includes_sample = false"));
  }
}
