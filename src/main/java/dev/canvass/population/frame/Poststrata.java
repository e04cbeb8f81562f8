package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts the rows of a frame of cells into poststrata, and finds each sampled row's poststratum.
 * Units of a poststratum share their group, domains, attributes and covariates (only the factors,
 * if rows hold means).
 *
 * <p>The poststrata decide which random values a unit gets. So they are split by every column that
 * could be asked for as a domain, whether or not it is.
 */
final class Poststrata {
  /** Covariates that agree this closely were merely rounded differently in the two files. */
  static final double ROUNDING = 1e-5;

  /** The units of one poststratum, with the frame row that stands for them on each occasion. */
  static final class Poststratum {
    final int[] row;
    final double[] count;

    Poststratum(int occasions) {
      row = new int[occasions];
      count = new double[occasions];
      Arrays.fill(row, Members.NONE);
    }
  }

  private record Traits(int group, List<Integer> labels, List<Double> numbers) {}

  /** A frame row that stands for a poststratum. */
  private record Candidate(Poststratum stratum, Traits key) {}

  private final SamplingFrame frame;
  private final SampleTable sample;
  private final boolean means;
  private final CellColumns columns;

  /** The columns of labels that the poststrata are split by. */
  private final List<String> names;

  private final double[][] measured;
  private final Map<Traits, List<Poststratum>> alikeToModel = new LinkedHashMap<>();

  /**
   * The row that stands for each row's poststratum on its occasion. A row of no units is its own.
   */
  private final int[] firstRow;

  private Poststrata(
      SamplingFrame frame,
      SampleTable sample,
      boolean means,
      CellColumns columns,
      List<String> more) {
    this.frame = frame;
    this.sample = sample;
    this.means = means;
    this.columns = columns;
    this.names = union(columns.ofModel(), more);
    this.measured = measurements(frame.table());
    this.firstRow = IntStream.range(0, frame.group().length).toArray();
    List<Factor> labels = names.stream().map(columns::inFrame).toList();
    List<Factor> ofModel = labels.subList(0, columns.ofModel().size());
    Map<Traits, Poststratum> strata = new HashMap<>();
    for (int row : Ordering.by(frame.group())) {
      if (frame.count(row) == 0) {
        continue;
      }
      Traits key = key(frame.group()[row], labels, measured, row);
      Poststratum stratum = strata.get(key);
      if (stratum == null) {
        stratum = new Poststratum(frame.occasions());
        strata.put(key, stratum);
        alikeToModel
            .computeIfAbsent(key(key.group(), ofModel, measured, row), k -> new ArrayList<>())
            .add(stratum);
      }
      int occasion = frame.occasion()[row];
      stratum.row[occasion] = stratum.row[occasion] == Members.NONE ? row : stratum.row[occasion];
      stratum.count[occasion] += frame.count(row);
      firstRow[row] = stratum.row[occasion];
    }
  }

  /** A column splits the poststrata only if each sampled unit can then still be placed in one. */
  static Poststrata of(SamplingFrame frame, SampleTable sample, FrameSettings settings) {
    CellColumns columns = new CellColumns(frame, sample);
    Poststrata strata = new Poststrata(frame, sample, settings.means(), columns, List.of());
    if (!strata.mergesRows()) {
      return strata;
    }
    Column count = frame.table().column(Objects.requireNonNull(settings.count()));
    for (String name : columns.possible(count)) {
      if (strata.isDividedBy(name)) {
        Poststrata finer = strata.splitBy(union(strata.names, List.of(name)));
        strata = !frame.includesSample() || finer.placesSample() ? finer : strata;
      }
    }
    return columns.ofStatistics().stream().anyMatch(strata::isDividedBy)
        ? strata.splitBy(columns.ofStatistics())
        : strata;
  }

  /**
   * The poststrata in the order of their groups, with those that the model cannot tell apart
   * together.
   */
  Collection<List<Poststratum>> alikeToModel() {
    return alikeToModel.values();
  }

  /**
   * Gives the row that stands for a poststratum the mean covariates of all the poststratum's rows.
   */
  void poolMeans(double[][] design) {
    double[] pooled = new double[firstRow.length];
    for (int row = 0; row < firstRow.length; row++) {
      int first = firstRow[row];
      pooled[first] += frame.count(row);
      for (int c = 0; first != row && c < design.length; c++) {
        design[c][first] += (design[c][row] - design[c][first]) * frame.count(row) / pooled[first];
      }
    }
  }

  /** Each sampled row's poststratum. Refuses a row with none, or several. */
  Poststratum[] match() {
    List<String> all = union(columns.ofStatistics(), names);
    List<String> shared = all.stream().filter(columns::isInSample).toList();
    List<List<Poststratum>> fitting = fitting(shared);
    sample.table().refuse(row -> fitting.get(row).isEmpty(), row -> noCell(row, shared));
    sample.table().refuse(row -> fitting.get(row).size() > 1, row -> severalCells(all));
    return fitting.stream().map(found -> found.get(0)).toArray(Poststratum[]::new);
  }

  private Poststrata splitBy(List<String> more) {
    return new Poststrata(frame, sample, means, columns, more);
  }

  private boolean mergesRows() {
    return IntStream.range(0, firstRow.length).anyMatch(row -> firstRow[row] != row);
  }

  private boolean isDividedBy(String name) {
    Factor labels = columns.inFrame(name);
    return IntStream.range(0, firstRow.length)
        .anyMatch(row -> labels.code(row) != labels.code(firstRow[row]));
  }

  /** Whether each sampled row fits one poststratum, which has room for it. */
  private boolean placesSample() {
    List<List<Poststratum>> fitting = fitting(names.stream().filter(columns::isInSample).toList());
    double[] taken = new double[firstRow.length];
    for (int row = 0; row < fitting.size(); row++) {
      if (fitting.get(row).size() != 1) {
        return false;
      }
      Poststratum stratum = fitting.get(row).get(0);
      int occasion = sample.sample().occasion()[row];
      taken[stratum.row[occasion]] += sample.sample().unitsIn(row);
      if (taken[stratum.row[occasion]] > stratum.count[occasion]) {
        return false;
      }
    }
    return true;
  }

  /** The poststrata that agree with each sampled row in some columns, and in the covariates. */
  private List<List<Poststratum>> fitting(List<String> shared) {
    record Place(int occasion, int group, List<Integer> labels) {}
    record Exact(int occasion, Traits key) {}
    List<Factor> frameLabels = shared.stream().map(columns::inFrame).toList();
    Map<Exact, List<Poststratum>> exact = new HashMap<>();
    Map<Place, List<Candidate>> byLabels = new HashMap<>();
    for (Poststratum stratum : alikeToModel.values().stream().flatMap(List::stream).toList()) {
      for (int row : Arrays.stream(stratum.row).filter(each -> each != Members.NONE).toArray()) {
        Traits key = key(frame.group()[row], frameLabels, measured, row);
        int occasion = frame.occasion()[row];
        exact.computeIfAbsent(new Exact(occasion, key), k -> new ArrayList<>()).add(stratum);
        byLabels
            .computeIfAbsent(new Place(occasion, key.group(), key.labels()), k -> new ArrayList<>())
            .add(new Candidate(stratum, key));
      }
    }
    double[][] sampled = measurements(sample.table());
    List<Factor> sampleLabels = shared.stream().map(columns::inSample).toList();
    List<List<Poststratum>> fitting = new ArrayList<>();
    for (int row = 0; row < sample.table().rows(); row++) {
      int occasion = sample.sample().occasion()[row];
      Traits key = key(sample.groups().codes()[row], sampleLabels, sampled, row);
      List<Poststratum> found = exact.get(new Exact(occasion, key));
      fitting.add(
          found != null
              ? found
              : byLabels
                  .getOrDefault(new Place(occasion, key.group(), key.labels()), List.of())
                  .stream()
                  .filter(cell -> isNear(key.numbers(), cell.key().numbers()))
                  .map(Candidate::stratum)
                  .toList());
    }
    return fitting;
  }

  private String noCell(int row, List<String> shared) {
    Set<String> named = new LinkedHashSet<>(sample.groups().columns());
    Optional.ofNullable(sample.roles().occasion()).ifPresent(named::add);
    named.addAll(shared);
    named.addAll(means ? List.of() : sample.roles().covariates());
    return "%s has no cell for this unit, with %s. The population includes the sample: add the cell, correct the value, or set includes_sample = false%s."
        .formatted(
            frame.table().source(),
            named.stream()
                .map(name -> name + " \"" + sample.table().column(name).text(row) + '"')
                .collect(Collectors.joining(", ")),
            means ? "" : ". If its rows hold the cells' means, set covariates = \"means\"");
  }

  private String severalCells(List<String> all) {
    List<String> lacking = all.stream().filter(name -> !columns.isInSample(name)).toList();
    return "this unit fits several cells of %s. %s"
        .formatted(
            frame.table().source(),
            lacking.isEmpty()
                ? "Write its covariates with the same digits in both files."
                : "Add " + Spelling.list(lacking) + " to the sample, to tell which.");
  }

  /**
   * The numeric covariates, or none if they are the cells' means, which tell no poststrata apart.
   */
  private double[][] measurements(Table table) {
    return sample.measurements().stream()
        .filter(name -> !means)
        .map(name -> sample.constants().numbers(table.column(name)))
        .toArray(double[][]::new);
  }

  private static List<String> union(List<String> some, List<String> others) {
    return Stream.concat(some.stream(), others.stream()).distinct().toList();
  }

  private static Traits key(int group, List<Factor> labels, double[][] numbers, int row) {
    return new Traits(
        group,
        labels.stream().map(factor -> factor.code(row)).toList(),
        Arrays.stream(numbers).map(column -> column[row] + 0.0).toList());
  }

  private static boolean isNear(List<Double> a, List<Double> b) {
    return IntStream.range(0, a.size())
        .allMatch(c -> Math.abs(a.get(c) - b.get(c)) <= ROUNDING * Math.abs(a.get(c)));
  }
}
