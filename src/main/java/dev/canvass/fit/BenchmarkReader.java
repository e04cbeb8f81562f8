package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.benchmark.Benchmark;
import dev.canvass.design.benchmark.Targets;
import dev.canvass.formula.Levels;
import dev.canvass.input.InputException;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.spec.BenchmarkSettings;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matches the benchmarks and their targets with the population. */
final class BenchmarkReader {
  private static final String TARGET = "target";
  private static final String STANDARD_ERROR = "standard_error";

  private final Specification specification;
  private final Population population;
  private final SampleDesign design;
  private final Consumer<String> warnings;

  private BenchmarkReader(
      Specification specification,
      Population population,
      SampleDesign design,
      Consumer<String> warnings) {
    this.specification = specification;
    this.population = population;
    this.design = design;
    this.warnings = warnings;
  }

  static List<Benchmark> readAll(
      Specification specification,
      Population population,
      SampleDesign design,
      Consumer<String> warnings) {
    if (!specification.estimates().benchmarks().isEmpty() && population.bootstrap != null) {
      throw new InputException(
          "A benchmark cannot be combined with clusters under [population], since the domains'"
              + " sizes must be known to add them up. List every cluster, or remove it.");
    }
    BenchmarkReader reader = new BenchmarkReader(specification, population, design, warnings);
    List<Benchmark> benchmarks = new ArrayList<>();
    for (BenchmarkSettings given : specification.estimates().benchmarks()) {
      Benchmark next = reader.read(given);
      if (benchmarks.stream().noneMatch(earlier -> earlier.covers(next))) {
        benchmarks.add(next);
      }
    }
    return benchmarks;
  }

  private Benchmark read(BenchmarkSettings given) {
    List<String> responses = population.quantities.layout.responses();
    List<Series> series =
        given.requests(specification.estimates().requests(), responses).stream()
            .map(
                request ->
                    population
                        .quantities
                        .find(
                            request.indicator(),
                            request.responses(responses).get(0),
                            population.frame.breakdownBy(request.by()))
                        .orElseThrow())
            .toList();
    return new Benchmark(
        population,
        series.get(0),
        series.get(1),
        targets(given.target(), series.get(1)),
        given.target() instanceof BenchmarkSettings.DirectTarget);
  }

  private Targets targets(BenchmarkSettings.TargetFigures target, Series aggregate) {
    if (target instanceof BenchmarkSettings.TableTarget table) {
      return fromTable(
          table.source().read(warnings).labelledLike(population.sample.all().table()), aggregate);
    }
    if (!(target instanceof BenchmarkSettings.NumberTarget number)) {
      return Targets.direct(population, design, aggregate);
    }
    Breakdown within = population.frame.breakdowns().get(aggregate.breakdown());
    if (within.cells() > 1) {
      throw new InputException(
          "A benchmark's target is one number, and it needs %d. Name a file with a row for each, and the columns %s and \"%s\"."
              .formatted(within.cells(), Spelling.list(keyColumns(within)), TARGET));
    }
    return Targets.independent(
        Numbers.format(number.value()), new double[] {number.value()}, new double[1]);
  }

  private Targets fromTable(Table table, Series aggregate) {
    int g = aggregate.breakdown();
    Breakdown within = population.frame.breakdowns().get(g);
    int[] cell = cells(table, within);
    int[] rowOfCell = new int[within.cells()];
    Arrays.fill(rowOfCell, -1);
    IntStream.range(0, cell.length)
        .filter(row -> rowOfCell[cell[row]] < 0)
        .forEach(row -> rowOfCell[cell[row]] = row);
    table.refuse(
        row -> rowOfCell[cell[row]] != row,
        row ->
            "this is a second target for %s. Remove one."
                .formatted(population.cellName(g, cell[row])));
    double[] sizes = population.listedSizes()[g];
    List<String> lacking =
        IntStream.range(0, sizes.length)
            .filter(each -> sizes[each] > 0 && rowOfCell[each] < 0)
            .mapToObj(each -> population.cellName(g, each))
            .toList();
    if (!lacking.isEmpty()) {
      throw new InputException(
          "%s has no target for %s. A benchmark needs one for every domain: add the rows."
              .formatted(table.source(), Spelling.list(lacking)));
    }
    UnaryOperator<double[]> byCell =
        values ->
            Arrays.stream(rowOfCell)
                .mapToDouble(row -> row < 0 ? Double.NaN : values[row])
                .toArray();
    return Targets.independent(
        "the target in " + table.source(),
        byCell.apply(figures(table, within, aggregate)),
        byCell.apply(standardErrors(table)));
  }

  private int[] cells(Table table, Breakdown within) {
    int[] cells =
        within.occasions() > 1
                || (specification.model().occasion() != null
                    && table.find(specification.model().occasion()).isPresent())
            ? population.sample.occasionsOf(table)
            : new int[table.rows()];
    if (within.isWhole()) {
      return cells;
    }
    within.columns().forEach(name -> table.column(name).requireComplete());
    Levels theirs = Levels.of(within.columns(), table);
    int[] domain = Levels.of(within.columns(), population.frame.table()).match(table);
    table.refuse(
        row -> domain[row] == Levels.ABSENT,
        row -> {
          String label = theirs.label(theirs.codes()[row]);
          return "%s \"%s\" is not in the population. %s"
              .formatted(within.by(), label, Spelling.suggest(label, within.domains()));
        });
    Arrays.setAll(cells, row -> within.cell(domain[row], cells[row]));
    return cells;
  }

  /**
   * Reads the targets from the column named target or after the response, or else from the only
   * column without another role.
   */
  private double[] figures(Table table, Breakdown within, Series aggregate) {
    String response = population.quantities.layout.responses().get(aggregate.response());
    List<Column> others =
        table.columns().stream()
            .filter(
                column ->
                    !column.isRowNames()
                        && !within.columns().contains(column.name())
                        && !column.name().equals(specification.model().occasion())
                        && !column.name().equals(STANDARD_ERROR))
            .toList();
    Column column =
        table
            .find(TARGET)
            .or(() -> table.find(response))
            .or(() -> others.stream().filter(only -> others.size() == 1).findAny())
            .orElseThrow(
                () ->
                    new InputException(
                        "%s has the columns %s. Call the one with the benchmark's figures \"%s\"."
                            .formatted(table.source(), Spelling.list(table.names()), TARGET)));
    column.requireComplete();
    return column.numbers();
  }

  private static double[] standardErrors(Table table) {
    if (table.find(STANDARD_ERROR).isEmpty()) {
      return new double[table.rows()];
    }
    Column column = table.column(STANDARD_ERROR);
    double[] errors = column.numbers();
    column.refuse(
        row -> !(errors[row] >= 0),
        row -> "is not a standard error. Give a number from 0, which is for an exact figure.");
    return errors;
  }

  private List<String> keyColumns(Breakdown within) {
    return Stream.concat(
            within.columns().stream(), Stream.ofNullable(specification.model().occasion()))
        .toList();
  }
}
