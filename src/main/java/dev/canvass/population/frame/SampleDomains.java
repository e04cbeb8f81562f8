package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Levels;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Finds the domain of each of {@link AllRows}: by its link to the frame, else by its own column,
 * else by its group.
 */
public final class SampleDomains {
  private static final int UNKNOWN = AllRows.UNKNOWN;
  private static final int SEVERAL = -2;

  private final SamplingFrame frame;
  private final SampleTable sample;
  private final AllRows all;
  private final Consumer<String> warnings;

  /** The rows that the model leaves out, but that a direct estimate uses. */
  private final int[] incomplete;

  private final int[] occasion;
  private final int[] frameRow;

  /** The domains are kept by column, so that a column in several breakdowns is warned of once. */
  private final Map<String, int[]> byColumn = new HashMap<>();

  public SampleDomains(
      SamplingFrame frame, SampleTable sample, Members members, Consumer<String> warnings) {
    this.frame = frame;
    this.sample = sample;
    this.all = sample.all();
    this.warnings = warnings;
    this.incomplete = all.incomplete();
    this.occasion = all.occasions(sample.roles(), sample.sample());
    this.frameRow = new int[all.table().rows()];
    Arrays.fill(frameRow, Members.NONE);
    int[] linked = members.frameRowsOfSample(all.fitted().length);
    IntStream.range(0, linked.length).forEach(row -> frameRow[all.fitted()[row]] = linked[row]);
    String unit = sample.roles().unit();
    if (unit != null
        && incomplete.length > 0
        && frame.isCensus()
        && frame.table().find(unit).isPresent()) {
      linkIncomplete(unit);
    }
    warnOfUnlisted();
  }

  /** Each row's domain or {@link AllRows#UNKNOWN}; empty if nothing tells the sample's domains. */
  public int[] in(Breakdown breakdown) {
    if (breakdown.isWhole()) {
      return new int[frameRow.length];
    }
    int[] domains = breakdown.crossed().isEmpty() ? byColumn(breakdown) : crossing(breakdown);
    if (domains.length > 0) {
      warnOfUnplaced(breakdown, domains);
    }
    return domains;
  }

  private int[] crossing(Breakdown breakdown) {
    List<int[]> parts = breakdown.crossed().stream().map(this::byColumn).toList();
    if (parts.stream().anyMatch(part -> part.length == 0)) {
      return new int[0];
    }
    List<int[]> keys =
        breakdown.crossed().stream().map(part -> breakdown.within(part).orElseThrow()).toList();
    Map<List<Integer>, Integer> known = new HashMap<>();
    IntStream.range(0, breakdown.domains().size())
        .forEach(domain -> known.put(keys.stream().map(key -> key[domain]).toList(), domain));
    return IntStream.range(0, frameRow.length)
        .map(row -> known.getOrDefault(parts.stream().map(part -> part[row]).toList(), UNKNOWN))
        .toArray();
  }

  private int[] byColumn(Breakdown breakdown) {
    return byColumn.computeIfAbsent(breakdown.by(), by -> locate(breakdown));
  }

  private int[] locate(Breakdown breakdown) {
    boolean named = all.table().find(breakdown.by()).isPresent();
    boolean linked = Arrays.stream(frameRow).anyMatch(row -> row != Members.NONE);
    int[] ofGroup = domainsOfGroups(breakdown);
    if (!named && !linked && Arrays.stream(ofGroup).anyMatch(domain -> domain == SEVERAL)) {
      return new int[0];
    }
    int[] own = new int[frameRow.length];
    Arrays.fill(own, UNKNOWN);
    if (named) {
      own =
          all.table()
              .codes(
                  breakdown.by(), UNKNOWN, cells -> cells.factor().codesAmong(breakdown.domains()));
      compare(breakdown, Vectors.pick(own, all.fitted()), linked);
    }
    int[] ofDropped = frame.dropped().domains(breakdown);
    int[] domains = new int[own.length];
    for (int row = 0; row < domains.length; row++) {
      int group = frame.groups().ofSampleRow()[row];
      int dropped = frame.dropped().ofSampleRow()[row];
      if (frameRow[row] != Members.NONE) {
        domains[row] = breakdown.domain(frameRow[row]);
      } else if (dropped != Members.NONE && ofDropped[dropped] >= 0) {
        domains[row] = ofDropped[dropped];
      } else {
        domains[row] =
            own[row] != UNKNOWN || group < 0 ? own[row] : Math.max(UNKNOWN, ofGroup[group]);
      }
    }
    return domains;
  }

  private void linkIncomplete(String unit) {
    int[] rows = all.having(incomplete, List.of(unit));
    Column ids = all.table().select(rows).column(unit);
    List<String> labels = ids.factor().levels();
    int[] id = ids.codesAmong(labels);
    Map<UnitOnOccasion, Integer> wanted = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      wanted.put(
          new UnitOnOccasion(id[i], frame.groups().ofSampleRow()[rows[i]], occasion[rows[i]]),
          rows[i]);
    }
    int[] listed = frame.table().column(unit).codesAmong(labels);
    for (int row = 0; row < listed.length; row++) {
      Integer match =
          listed[row] < 0
              ? null
              : wanted.get(
                  new UnitOnOccasion(listed[row], frame.group()[row], frame.occasion()[row]));
      if (match != null) {
        frameRow[match] = row;
      }
    }
  }

  private int[] domainsOfGroups(Breakdown breakdown) {
    int[] ofGroup = new int[frame.groups().count()];
    Arrays.fill(ofGroup, UNKNOWN);
    for (int row = 0; row < frame.group().length; row++) {
      int group = frame.group()[row];
      int domain = breakdown.domain(row);
      ofGroup[group] = ofGroup[group] == UNKNOWN || ofGroup[group] == domain ? domain : SEVERAL;
    }
    return ofGroup;
  }

  /** Checks the fitted rows' own column against the frame. */
  private void compare(Breakdown breakdown, int[] own, boolean linked) {
    Column column = sample.table().column(breakdown.by());
    if (!frame.includesSample()) {
      return;
    }
    if (!linked) {
      column.requireComplete();
      column.refuse(
          row -> own[row] == UNKNOWN,
          row ->
              "is a domain that %s does not have. %s"
                  .formatted(
                      frame.table().source(),
                      Spelling.suggest(column.text(row), breakdown.domains())));
      return;
    }
    int[] listed = Vectors.pick(frameRow, all.fitted());
    int[] differing =
        IntStream.range(0, own.length)
            .filter(row -> !column.isMissing(row) && listed[row] != Members.NONE)
            .filter(row -> own[row] != breakdown.domain(listed[row]))
            .toArray();
    if (differing.length > 0) {
      warnings.accept(
          "%d sampled units have another \"%s\" in %s than in the sample, first at the sample's row %d. The population's is used."
              .formatted(
                  differing.length,
                  breakdown.by(),
                  frame.table().source(),
                  sample.table().rowNumber(differing[0])));
    }
  }

  /**
   * Warns of rows that the fit leaves out, and that lie in clusters that the population lacks. Such
   * rows still enter the direct estimates.
   */
  private void warnOfUnlisted() {
    if (!frame.includesSample()) {
      return;
    }
    int[] group = frame.groups().ofSampleRow();
    int[] rows =
        IntStream.range(0, group.length)
            .filter(row -> group[row] < 0 && occasion[row] != UNKNOWN)
            .toArray();
    if (rows.length > 0) {
      warnings.accept(
          "%d rows of %s that the fit leaves out lie in clusters that the population lacks: %s. The direct estimates count these as sampled clusters, so check their ids."
              .formatted(
                  rows.length,
                  all.table().source(),
                  sample.roles().namesUnits(frame.groups().columns())
                      ? "the first is row " + all.table().rowNumber(rows[0])
                      : Spelling.list(
                          Levels.of(frame.groups().columns(), all.table().select(rows)).labels())));
    }
  }

  private void warnOfUnplaced(Breakdown breakdown, int[] domains) {
    int[] unplaced = all.unplaced(domains);
    if (unplaced.length > 0) {
      warnings.accept(
          "%d rows of %s (first at row %d) have a response, but no \"%s\" that the population has. They enter the direct estimates of the whole population only."
              .formatted(
                  unplaced.length,
                  all.table().source(),
                  all.table().rowNumber(unplaced[0]),
                  breakdown.by()));
    }
  }
}
