package dev.canvass.population.frame;

import dev.canvass.math.Ordering;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts the rows of a frame of cells into kinds of unit, and finds each sampled row's kind. Units
 * of a kind share their group, domains, attributes and covariates (only the factors, if rows hold
 * means).
 */
final class CellKinds {
  /** Covariates that agree this closely were merely rounded differently in the two files. */
  static final double ROUNDING = 1e-5;

  /** The units of one kind, with the frame row that stands for them on each occasion. */
  static final class Kind {
    final int[] row;
    final double[] count;

    Kind(int occasions) {
      row = new int[occasions];
      count = new double[occasions];
      Arrays.fill(row, Members.NONE);
    }
  }

  private record Key(int group, List<Integer> labels, List<Double> numbers) {}

  private final SamplingFrame frame;
  private final SampleTable sample;
  private final boolean means;
  private final double[][] measured;
  private final Map<Key, Kind> kinds = new LinkedHashMap<>();

  /**
   * Merges rows of one kind. Their means are pooled in {@code design}, in the first row's place.
   */
  CellKinds(SamplingFrame frame, SampleTable sample, boolean means, double[][] design) {
    this.frame = frame;
    this.sample = sample;
    this.means = means;
    this.measured = measurements(frame.table());
    List<int[]> labels = codes(frame.table(), labelNames());
    for (int row : Ordering.by(frame.group())) {
      int occasion = frame.occasion()[row];
      double count = frame.count(row);
      if (count == 0) {
        continue;
      }
      Kind kind =
          kinds.computeIfAbsent(
              key(frame.group()[row], labels, measured, row), key -> new Kind(frame.occasions()));
      if (kind.row[occasion] == Members.NONE) {
        kind.row[occasion] = row;
      }
      kind.count[occasion] += count;
      for (double[] column : design) {
        column[kind.row[occasion]] +=
            (column[row] - column[kind.row[occasion]]) * count / kind.count[occasion];
      }
    }
  }

  /** In the order of their groups. */
  Collection<Kind> all() {
    return kinds.values();
  }

  /** Each sampled row's kind. Refuses a row with none, or several. */
  Kind[] match() {
    Table table = sample.table();
    double[][] sampled = measurements(table);
    List<String> shared =
        labelNames().stream().filter(name -> table.find(name).isPresent()).toList();
    List<int[]> frameLabels = codes(frame.table(), shared);
    List<int[]> sampleLabels = codes(table, shared);
    Map<Key, List<Kind>> byKey = new HashMap<>();
    Map<Integer, List<Kind>> byGroup = new HashMap<>();
    kinds.forEach(
        (key, kind) -> {
          int row = Arrays.stream(kind.row).max().orElseThrow();
          byKey
              .computeIfAbsent(key(key.group(), frameLabels, measured, row), k -> new ArrayList<>())
              .add(kind);
          byGroup.computeIfAbsent(key.group(), k -> new ArrayList<>()).add(kind);
        });
    Kind[] matches = new Kind[table.rows()];
    int[] fits = new int[table.rows()];
    for (int row = 0; row < matches.length; row++) {
      int occasion = sample.sample().occasion()[row];
      Key key = key(sample.groups().codes()[row], sampleLabels, sampled, row);
      List<Kind> found = present(byKey.getOrDefault(key, List.of()), occasion);
      if (found.isEmpty()) {
        found =
            present(byGroup.getOrDefault(key.group(), List.of()), occasion).stream()
                .filter(
                    kind ->
                        isNear(key, key(key.group(), frameLabels, measured, kind.row[occasion])))
                .toList();
      }
      fits[row] = found.size();
      if (found.size() == 1) {
        matches[row] = found.get(0);
      }
    }
    table.refuse(row -> fits[row] == 0, row -> noCell(row, shared));
    table.refuse(row -> fits[row] > 1, row -> severalCells(shared));
    return matches;
  }

  private String noCell(int row, List<String> shared) {
    Set<String> names = new LinkedHashSet<>(sample.groups().columns());
    Optional.ofNullable(sample.roles().occasion()).ifPresent(names::add);
    names.addAll(shared);
    names.addAll(means ? List.of() : sample.roles().covariates());
    return "%s has no cell for this unit, with %s. The population includes the sample: add the cell, correct the value, or set includes_sample = false%s."
        .formatted(
            frame.table().source(),
            names.stream()
                .map(name -> name + " \"" + sample.table().column(name).text(row) + '"')
                .collect(Collectors.joining(", ")),
            means ? "" : ". If its rows hold the cells' means, set covariates = \"means\"");
  }

  private String severalCells(List<String> shared) {
    List<String> lacking = labelNames().stream().filter(name -> !shared.contains(name)).toList();
    return "this unit fits several cells of %s. %s"
        .formatted(
            frame.table().source(),
            lacking.isEmpty()
                ? "Write its covariates with the same digits in both files."
                : "Add " + Spelling.list(lacking) + " to the sample, to tell which.");
  }

  private List<String> labelNames() {
    return Stream.of(
            frame.breakdowns().stream().map(Breakdown::columns).flatMap(List::stream),
            frame.attributes().columns(),
            sample.factors().stream())
        .flatMap(names -> names)
        .filter(name -> !name.equals(sample.roles().occasion()))
        .distinct()
        .toList();
  }

  /** Means tell no kinds apart. */
  private double[][] measurements(Table table) {
    return sample.measurements().stream()
        .filter(name -> !means)
        .map(name -> sample.constants().numbers(table.column(name)))
        .toArray(double[][]::new);
  }

  /** Each row's place among the frame's labels, however its table spells them. */
  private List<int[]> codes(Table table, List<String> names) {
    return names.stream()
        .map(
            name ->
                table
                    .column(name)
                    .factor()
                    .codesAmong(frame.table().column(name).factor().levels()))
        .toList();
  }

  private Key key(int group, List<int[]> labels, double[][] columns, int row) {
    return new Key(
        group,
        labels.stream().map(codes -> codes[row]).toList(),
        Arrays.stream(columns).map(column -> column[row] + 0.0).toList());
  }

  private static List<Kind> present(List<Kind> candidates, int occasion) {
    return candidates.stream().filter(kind -> kind.count[occasion] > 0).toList();
  }

  private static boolean isNear(Key a, Key b) {
    return a.labels().equals(b.labels())
        && IntStream.range(0, a.numbers().size())
            .allMatch(
                c ->
                    Math.abs(a.numbers().get(c) - b.numbers().get(c))
                        <= ROUNDING * Math.abs(a.numbers().get(c)));
  }
}
