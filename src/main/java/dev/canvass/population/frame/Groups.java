package dev.canvass.population.frame;

import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The population's groups and levels. A <em>group</em> is a combination of all grouping columns, so
 * its units share their level of every term. The sampled groups come first, in the sample's order,
 * and so do each term's sampled levels.
 *
 * @param ofRow each frame row's group
 * @param ofSampleRow the group of each of {@link AllRows}, or {@link Levels#ABSENT}
 * @param level {@code [term][group]}, with the spread's levels as a last term if it has any
 * @param levels the number of levels of each term
 */
public record Groups(
    List<String> columns,
    List<String> labels,
    int[] ofRow,
    int[] ofSampleRow,
    int[][] level,
    int[] levels) {
  /** Refuses a sampled group that the table lacks, if that includes the sample. */
  static Groups of(
      Table table, SampleTable sample, boolean includesSample, Consumer<String> warnings) {
    Levels listed = sample.levelsIn(table, sample.groups().columns());
    if (includesSample) {
      requireListed(listed, table, sample);
    }
    int[] number = sampledFirst(listed, sample.groups());
    int[] unsampled =
        IntStream.range(0, number.length)
            .filter(group -> number[group] >= sample.groups().count())
            .toArray();
    List<List<String>> groupings = sample.roles().groupings();
    int terms = groupings.size();
    int[][] level = new int[terms][];
    int[] levels = new int[terms];
    Set<String> doubts = new LinkedHashSet<>();
    for (int term = 0; term < terms; term++) {
      Levels ofTerm = listed.coarsened(groupings.get(term));
      Levels sampled = sample.groups().coarsened(groupings.get(term));
      Levels known = sample.levels().get(term);
      int[] ofListed = sampledFirst(ofTerm, known);

      level[term] =
          IntStream.concat(
                  Arrays.stream(sampled.codes()),
                  Arrays.stream(unsampled).map(group -> ofListed[ofTerm.codes()[group]]))
              .toArray();
      levels[term] = Math.max(known.count(), Arrays.stream(ofListed).max().orElseThrow() + 1);
      boolean areIds = sample.roles().namesUnits(ofTerm.columns());
      doubtUnlisted(ofTerm, sampled, table, areIds, doubts::add);
      doubtUnsampled(
          ofTerm,
          sampled,
          table,
          Set.copyOf(groupings).size() == 1
              ? "cluster"
              : Spelling.quote(String.join(":", ofTerm.columns())) + " level",
          areIds,
          doubts::add);
    }
    doubts.forEach(warnings);
    return new Groups(
        listed.columns(),
        Stream.concat(
                sample.groups().labels().stream(), Arrays.stream(unsampled).mapToObj(listed::label))
            .toList(),
        Vectors.pick(number, listed.codes()),
        Arrays.stream(listed.match(sample.all().table()))
            .map(group -> group == Levels.ABSENT ? group : number[group])
            .toArray(),
        level,
        levels);
  }

  /** The groups of other rows, each of which is in the group of the given row here. */
  Groups over(int[] like) {
    return new Groups(columns, labels, Vectors.pick(ofRow, like), ofSampleRow, level, levels);
  }

  public int count() {
    return labels.size();
  }

  /** Such as {@code district:county}. */
  String name() {
    return String.join(":", columns);
  }

  private static int[] sampledFirst(Levels listed, Levels sampled) {
    int[] number = listed.among(sampled);
    int next = sampled.count();
    for (int level = 0; level < number.length; level++) {
      number[level] = number[level] == Levels.ABSENT ? next++ : number[level];
    }
    return number;
  }

  /** The numbers of the levels that the other table lacks. */
  private static int[] absent(Levels levels, Levels other) {
    int[] places = levels.among(other);
    return IntStream.range(0, places.length)
        .filter(level -> places[level] == Levels.ABSENT)
        .toArray();
  }

  private static void requireListed(Levels listed, Table table, SampleTable sample) {
    Levels sampled = sample.groups();
    int[] places = sampled.among(listed);
    sample.refuseGroups(
        row -> places[sampled.codes()[row]] == Levels.ABSENT,
        row ->
            "is a sampled cluster that %s does not list. %s"
                .formatted(
                    table.source(),
                    Labels.lookalike(sampled.label(sampled.codes()[row]), listed.labels())
                        .map(near -> "It has \"" + near + "\": write the id the same way in both.")
                        .orElse(
                            "The population includes the sample: add the cluster, or correct the"
                                + " id.")));
  }

  /**
   * Warns of sampled levels that the list lacks. If the list need not include the sample, two
   * spellings of one level would pass for two levels.
   */
  private static void doubtUnlisted(
      Levels listed, Levels sampled, Table table, boolean areIds, Consumer<String> warnings) {
    List<String> unlisted =
        Arrays.stream(absent(sampled, listed)).mapToObj(sampled::label).toList();
    if (!unlisted.isEmpty()) {
      List<String> others = Arrays.stream(absent(listed, sampled)).mapToObj(listed::label).toList();
      warnings.accept(
          "%s lacks %d of the %d sampled levels of \"%s\"%s. They inform the fit alone.%s"
              .formatted(
                  table.source(),
                  unlisted.size(),
                  sampled.count(),
                  String.join(":", sampled.columns()),
                  areIds ? "" : ": " + Spelling.withNearest(unlisted, others),
                  others.isEmpty()
                      ? ""
                      : " It has %d that are not sampled: if those are the same, write each one way."
                          .formatted(others.size())));
    }
  }

  private static void doubtUnsampled(
      Levels listed,
      Levels sampled,
      Table table,
      String noun,
      boolean areIds,
      Consumer<String> warnings) {
    int[] others = absent(listed, sampled);
    for (int level : others) {
      if (listed.key(level).stream().anyMatch(Labels::isTotal)) {
        warnings.accept(
            "%s has the %s \"%s\", which counts as unsampled. If its rows are totals of others, remove them."
                .formatted(table.source(), noun, listed.label(level)));
      }
    }
    Set<List<String>> loose =
        IntStream.range(0, sampled.count()).mapToObj(sampled::looseKey).collect(Collectors.toSet());
    List<String> suspects =
        Arrays.stream(others)
            .filter(level -> loose.contains(listed.looseKey(level)))
            .mapToObj(listed::label)
            .toList();
    if (!suspects.isEmpty()) {
      warnings.accept(
          "In %s, %s %ss differ from sampled ones only by zero padding, case or spaces, and count as unsampled%s. If they are the same, write each id one way."
              .formatted(
                  table.source(),
                  areIds ? "some" : "these",
                  noun,
                  areIds ? "" : ": " + Spelling.list(suspects)));
    }
  }
}
