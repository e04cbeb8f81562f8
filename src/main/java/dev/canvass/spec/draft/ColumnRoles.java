package dev.canvass.spec.draft;

import dev.canvass.data.table.Column;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The role that each column seems to have, by its name, its values and the files that have it. */
final class ColumnRoles {
  private static final Pattern TIME =
      Pattern.compile("year|yr|wave|round|period|quarter|month|date|occasion|jahr|année|año|anno");
  private static final Pattern STANDARD_ERROR = Pattern.compile("se|sd|stderr|error");
  private static final Pattern VARIANCE = Pattern.compile("var|variance|vardir");
  static final Pattern COUNT = Pattern.compile("n|count|freq|pop|population|units");
  private static final Pattern GROUP =
      Pattern.compile(
          "area|district|county|region|state|province|prov|municipality|commune|village|ward|tract"
              + "|cluster|psu|school|clinic|facility|hospital|domain|group|id|code");

  /** A factor with more levels than this is better served by a random term. */
  private static final int MOST_FIXED_LEVELS = 7;

  final FileSketch sample;
  final Optional<FileSketch> population;
  final DesignColumns design;
  final Optional<ColumnSketch> occasion;
  final Optional<ColumnSketch> weight;
  final Optional<ColumnSketch> error;
  final Optional<ColumnSketch> unit;
  final ColumnSketch response;
  final Optional<ColumnSketch> trials;

  /** The grouping columns, from the fewest levels to the most. */
  final List<ColumnSketch> groups;

  final List<ColumnSketch> covariates;
  final Optional<ColumnSketch> count;

  /** The sample's columns that have no role yet. */
  private final List<ColumnSketch> free;

  ColumnRoles(FileSketch sample, Optional<FileSketch> population, @Nullable String named) {
    this.sample = sample;
    this.population = population;
    this.free = new ArrayList<>(sample.columns());
    Optional<ColumnSketch> given = Optional.ofNullable(named).map(this::takeNamed);
    free.removeIf(column -> !column.isUsable());
    this.design = new DesignColumns(sample, population, free.stream().filter(this::isOwn).toList());
    this.weight = design.weight();
    free.removeIf(design::isWeighting);
    this.occasion =
        take(column -> column.isNamed(TIME) && column.distinct > 1 && column.missing == 0);
    this.error =
        take(
            column ->
                isOwn(column)
                    && (column.isNamed(STANDARD_ERROR) || column.isNamed(VARIANCE))
                    && column.least() >= 0
                    && free.stream().anyMatch(this::namesRows));
    this.unit = error.isPresent() ? Optional.empty() : take(this::namesUnits);
    this.groups = takeGroups();
    this.response = given.orElseGet(this::takeResponse);
    this.covariates = free.stream().filter(this::isCovariate).toList();
    this.count = population.flatMap(this::countIn);
    this.trials = count.isPresent() && error.isEmpty() ? take(this::isTrials) : Optional.empty();
  }

  boolean errorIsVariance() {
    return error.filter(column -> column.isNamed(VARIANCE)).isPresent();
  }

  boolean isPanel() {
    return occasion.isPresent() && unit.filter(ids -> !sample.isKeyedBy(List.of(ids))).isPresent();
  }

  /** Direct estimates of a few occasions or more are best tied together by series. */
  boolean hasSeries() {
    return error.isPresent() && occasion.filter(column -> levels(column) > 2).isPresent();
  }

  /** Whether nearly every level of one group lies in a single level of another. */
  boolean isNested(ColumnSketch inner, ColumnSketch outer) {
    return sample.rowsBy(List.of(inner, outer)).size() <= 1.1 * inner.distinct;
  }

  /** The sample's columns that the draft does not use. */
  List<ColumnSketch> unused() {
    List<ColumnSketch> unused = new ArrayList<>(sample.columns());
    Stream.of(occasion, weight, error, unit, trials, Optional.of(response))
        .flatMap(Optional::stream)
        .forEach(unused::remove);
    unused.removeAll(groups);
    unused.removeAll(covariates);
    return unused;
  }

  /** Whether the population has one row for a group whose sampled units differ in a covariate. */
  boolean hasCovariateMeans() {
    return count.isPresent()
        && error.isEmpty()
        && population.orElseThrow().isKeyedBy(cellColumns(false))
        && sample.rowsBy(cellColumns(true)).size() > sample.rowsBy(cellColumns(false)).size();
  }

  /** Whether the counts have fractions, or the sample has more units in a cell than they allow. */
  boolean excludesSample() {
    if (count.isEmpty() || error.isPresent()) {
      return false;
    }
    List<ColumnSketch> columns = cellColumns(!hasCovariateMeans());
    Map<List<String>, Double> listed = units(population.orElseThrow(), columns, count);
    return !count.get().isWhole()
        || units(sample, columns, trials).entrySet().stream()
            .filter(cell -> !cell.getKey().contains(""))
            .anyMatch(cell -> cell.getValue() > listed.getOrDefault(cell.getKey(), 0.0));
  }

  private static Map<List<String>, Double> units(
      FileSketch file, List<ColumnSketch> columns, Optional<ColumnSketch> counts) {
    Optional<double[]> sizes = counts.map(each -> each.column.numbers());
    FileSketch.Keys keys = file.keys(columns);
    Map<List<String>, Double> units = new HashMap<>();
    IntStream.range(0, file.table().rows())
        .forEach(
            row ->
                units.merge(keys.of(row), sizes.map(each -> each[row]).orElse(1.0), Double::sum));
    return units;
  }

  private List<ColumnSketch> cellColumns(boolean withNumbers) {
    return Stream.of(
            groups.stream(),
            occasion.filter(this::isListed).stream(),
            covariates.stream().filter(column -> withNumbers || !column.isNumeric()))
        .flatMap(columns -> columns)
        .toList();
  }

  private ColumnSketch takeNamed(String name) {
    Column column = sample.table().column(name);
    return take(each -> each.column.equals(column))
        .orElseThrow(
            () ->
                new InputException(
                    "\"%s\" only numbers the rows. Name another response.".formatted(name)));
  }

  private Optional<ColumnSketch> take(Predicate<ColumnSketch> fits) {
    Optional<ColumnSketch> found = free.stream().filter(fits).findFirst();
    found.ifPresent(free::remove);
    return found;
  }

  /** Whether the population lacks the column. */
  private boolean isOwn(ColumnSketch column) {
    return population.flatMap(file -> file.twinOf(column)).isEmpty();
  }

  /** Whether the population, if there is one, has a value of the column in every row. */
  private boolean isListed(ColumnSketch column) {
    return population
        .map(file -> file.twinOf(column).filter(c -> c.isUsable() && c.missing == 0).isPresent())
        .orElse(true);
  }

  private boolean namesRows(ColumnSketch column) {
    return column.mayBeLabels()
        && column.missing == 0
        && sample.isKeyedBy(Stream.concat(Stream.of(column), occasion.stream()).toList());
  }

  /** Without a population, a column of numbers that never repeat may as well be a response. */
  private boolean namesUnits(ColumnSketch column) {
    return isListed(column)
        && namesRows(column)
        && population
            .map(
                file ->
                    file.isKeyedBy(
                        Stream.concat(Stream.of(column), occasion.filter(this::isListed).stream())
                            .toList()))
            .orElse(!column.isNumeric() || column.isNamed(GROUP));
  }

  private int levels(ColumnSketch column) {
    return Math.max(
        column.distinct,
        population.flatMap(file -> file.twinOf(column)).map(twin -> twin.distinct).orElse(0));
  }

  private List<ColumnSketch> takeGroups() {
    List<ColumnSketch> possible =
        free.stream()
            .filter(column -> column.mayBeLabels() && column.missing == 0 && isListed(column))
            .filter(column -> column.distinct > 1)
            .filter(column -> error.isPresent() || column.distinct < sample.table().rows())
            .sorted(Comparator.comparingInt(this::levels))
            .toList();
    List<ColumnSketch> likely =
        possible.stream().filter(column -> !column.isNumeric() || column.isNamed(GROUP)).toList();
    List<ColumnSketch> chosen = new ArrayList<>();
    for (ColumnSketch column : likely) {
      if (levels(column) > MOST_FIXED_LEVELS) {
        free.remove(column);
        // A name beside its code would be the same term twice.
        if (chosen.stream().noneMatch(other -> groupAlike(column, other))) {
          chosen.add(column);
        }
      }
    }
    if (chosen.isEmpty()) {
      List<ColumnSketch> rest = likely.isEmpty() ? possible : likely;
      if (rest.isEmpty()) {
        throw new InputException(
            "No column of %s can group its rows, as districts or schools would. It must have a label in every row%s. Add one, or correct its name."
                .formatted(
                    sample.table().source(),
                    population
                        .map(file -> ", and be in " + file.table().source() + " too")
                        .orElse("")));
      }
      chosen.add(rest.get(rest.size() - 1));
      free.removeAll(chosen);
    }
    return chosen;
  }

  private boolean groupAlike(ColumnSketch one, ColumnSketch other) {
    return one.distinct == other.distinct
        && sample.rowsBy(List.of(one, other)).size() == one.distinct;
  }

  /**
   * The response is a column that the population lacks. Without a population, it is the last that
   * fits.
   */
  private ColumnSketch takeResponse() {
    List<ColumnSketch> possible =
        free.stream()
            .filter(
                column ->
                    isOwn(column) && !DesignColumns.isNamedOther(column) && column.distinct > 1)
            .filter(column -> column.isNumeric() || column.isYesOrNo())
            .filter(column -> !describesGroups(column))
            .toList();
    if (possible.isEmpty()) {
      throw new InputException(
          "No column of %s looks like a response: numbers other than weights, or yes and no%s. Name it with --response."
              .formatted(
                  sample.table().source(),
                  population.isPresent() ? ", that the population lacks" : ""));
    }
    ColumnSketch found = possible.get(population.isPresent() ? 0 : possible.size() - 1);
    free.remove(found);
    return found;
  }

  /** A stratum's size or a cluster's weight does not vary within it, and a response does. */
  private boolean describesGroups(ColumnSketch column) {
    return Stream.concat(design.stratum().stream(), groups.stream())
        .anyMatch(group -> design.isConstantWithin(column, group));
  }

  private boolean isCovariate(ColumnSketch column) {
    return isListed(column)
        && column.distinct > 1
        && !DesignColumns.isNamedOther(column)
        && (column.isNumeric() || levels(column) <= MOST_FIXED_LEVELS);
  }

  /** A column that only the population has, where its name or the sample shows rows to be cells. */
  private Optional<ColumnSketch> countIn(FileSketch file) {
    if (unit.isPresent()) {
      return Optional.empty();
    }
    List<ColumnSketch> possible =
        file.columns().stream()
            .filter(column -> sample.twinOf(column).isEmpty() && column.least() >= 0)
            .sorted(Comparator.comparing(column -> !column.isWhole()))
            .toList();
    boolean cells =
        error.isPresent()
            || (!file.isPart()
                && (file.isKeyedBy(cellColumns(false))
                    || (file.isKeyedBy(cellColumns(true)) && !hasMeasurements(file))));
    return possible.stream()
        .filter(column -> column.isNamed(COUNT))
        .findFirst()
        .or(() -> possible.stream().filter(column -> cells).findFirst());
  }

  /** Whether a covariate has so many values that a census's rows would all differ too. */
  private boolean hasMeasurements(FileSketch file) {
    int groupCount = file.rowsBy(groups).size();
    return covariates.stream()
        .anyMatch(column -> levels(column) > Math.max(groupCount, MOST_FIXED_LEVELS));
  }

  private boolean isTrials(ColumnSketch column) {
    if (!isOwn(column)
        || !column.isWhole()
        || DesignColumns.isNamedOther(column)
        || !response.isWhole()
        || response.isYesOrNo()
        || response.least() != 0
        || !sample.isKeyedBy(cellColumns(true))) {
      return false;
    }
    double[] successes = response.column.numbers();
    double[] sizes = column.column.numbers();
    return IntStream.range(0, sizes.length).noneMatch(row -> successes[row] > sizes[row]);
  }
}
