package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.LargeFile;
import dev.canvass.data.table.Table;
import dev.canvass.fit.adaptive.PopulationView;
import dev.canvass.fit.adaptive.SamplingUnitTerm;
import dev.canvass.fit.adaptive.UnitTerm;
import dev.canvass.formula.Rewriting;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Estimates;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.census.CensusFile;
import dev.canvass.population.census.RowClasses;
import dev.canvass.population.census.SlicedCensus;
import dev.canvass.population.fill.Calibrations;
import dev.canvass.population.fill.FillIn;
import dev.canvass.population.fill.SlicedPopulation;
import dev.canvass.population.frame.FrameRows;
import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.frame.PopulationScan;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The population's file, read whole or, if it is a large census, streamed by a pool of workers. */
final class PopulationList implements PopulationView {
  /**
   * The population after its checks.
   *
   * @param slices gives them afresh for each fill-in, so that nothing of one stays in the heap
   */
  record Matched(Population population, Supplier<SlicedPopulation> slices) {
    Estimates fillIn(
        Posterior posterior,
        Calibrations calibrations,
        Specification specification,
        DoubleConsumer listener,
        @Nullable Path folder) {
      Path checkpoint = folder == null ? null : folder.resolve("fill-in");
      return FillIn.run(
          slices.get(),
          posterior,
          calibrations,
          specification.sampler().seed(),
          listener,
          checkpoint);
    }
  }

  /**
   * What has been read of the file, and how it is then matched with the sample.
   *
   * @param census absent if the table is the whole file
   */
  private record ReadList(
      Table table,
      @Nullable CensusFile census,
      BiFunction<Inquiry, Shared<Inquiry>, Matched> matching) {}

  private final Specification specification;
  private final TableSource source;
  private final WorkerPool pool;
  private final Observer observer;
  private final ReadList contents;

  /**
   * The added groupings are those of stored chains, whose columns are read although no setting
   * names them.
   */
  PopulationList(
      Specification specification,
      TableSource source,
      Table sample,
      List<List<String>> addedGroupings,
      WorkerPool pool,
      Observer observer,
      Consumer<String> warnings) {
    this.specification = specification;
    this.source = source;
    this.pool = pool;
    this.observer = observer;
    this.contents =
        largeFile(warnings)
            .map(
                file ->
                    streamed(
                        readInBlocks(file, sample, addedGroupings, warnings), sample, warnings))
            .orElseGet(() -> inMemory(sample, addedGroupings, warnings));
  }

  @Override
  public Table table() {
    return contents.table();
  }

  @Override
  public boolean exceeds(int rows) {
    return source instanceof TableSource.OnDisk onDisk
        && LargeFile.above(rows, onDisk.file(), onDisk.format()).isPresent();
  }

  @Override
  public <T extends Serializable> List<T> scan(PopulationScan<T> scan, SampleTable written) {
    CensusFile census = contents.census();
    if (census == null) {
      return List.of(scan.of(table(), written));
    }
    Shared<Inquiry> shared = share(specification.inquiry(written));
    return census.scan(scan, () -> shared.get().sample());
  }

  /** Checks the population against the sample and the requests. */
  Matched match(SampleTable sample) {
    Inquiry inquiry = specification.inquiry(sample);
    return contents.matching().apply(inquiry, share(inquiry));
  }

  private Shared<Inquiry> share(Inquiry inquiry) {
    return pool.share(inquiry, () -> RemoteInputs.inquiry(specification, inquiry.sample()));
  }

  private ReadList inMemory(
      Table sample, List<List<String>> addedGroupings, Consumer<String> warnings) {
    Table table = source.read(warnings).labelledLike(sample);
    requireColumns(table, addedGroupings);
    return new ReadList(
        table,
        null,
        (inquiry, shared) -> {
          Population population = new Population(table, inquiry, warnings);
          return new Matched(
              population,
              () ->
                  SlicedPopulation.inMemory(
                      population, pool, () -> RemoteInputs.population(shared, source)));
        });
  }

  private ReadList streamed(CensusFile file, Table sample, Consumer<String> warnings) {
    // The classes of rows and the excerpt are tables of their own, and would each warn of a column.
    Set<String> told = new HashSet<>();
    Consumer<String> once = text -> Optional.of(text).filter(told::add).ifPresent(warnings);
    return new ReadList(
        file.table().reportingTo(once).labelledLike(sample),
        file,
        (inquiry, shared) -> {
          // A misspelt response is refused before the census is sliced.
          List<String> responses = inquiry.sample().sample().layout().responses();
          inquiry.requests().forEach(request -> request.responses(responses));
          SlicedCensus census =
              new SlicedCensus(
                  file,
                  inquiry.rules(),
                  () -> shared.get().rules(),
                  specification.estimates().sliceRows(),
                  once,
                  observer::stage);
          Population population = new Population(census.excerpt(), census.slices(), inquiry, once);
          return new Matched(
              population, () -> SlicedPopulation.streamed(population, census, shared));
        });
  }

  /**
   * The file, if it is to be streamed. Lists of cells, of areas or of the sampled clusters alone
   * are short, and a statistic from Java needs all values at once, so these stay in memory.
   */
  private Optional<LargeFile> largeFile(Consumer<String> warnings) {
    Optional<LargeFile> large =
        source instanceof TableSource.OnDisk onDisk
                && specification.estimates().frame().count() == null
                && specification.estimates().frame().clusters() == 0
                && specification.model().responses().values().stream()
                    .allMatch(response -> response.error() == null)
            ? LargeFile.above(
                pool.isRemote() ? 0 : specification.estimates().sliceRows(),
                onDisk.file(),
                onDisk.format())
            : Optional.empty();
    if (large.isPresent()
        && specification.estimates().requests().stream()
            .anyMatch(request -> request.indicator() instanceof Indicator.Custom)) {
      warnings.accept(
          "A custom statistic needs the whole census in memory, where it would otherwise be"
              + " streamed. The other figures therefore differ from those of a run without it,"
              + " within their Monte Carlo error.");
      return Optional.empty();
    }
    return large;
  }

  private CensusFile readInBlocks(
      LargeFile file, Table sample, List<List<String>> addedGroupings, Consumer<String> warnings) {
    Table first = file.firstRows();
    requireColumns(first, addedGroupings);
    Roles roles = specification.model().roles();
    List<Request> requests = specification.allRequests();
    List<List<String>> by =
        Stream.of(
                requests.stream().map(Request::by),
                addedGroupings.stream().map(roles::withoutOccasion),
                Stream.of(SamplingUnitTerm.grouping(specification, sample))
                    .filter(
                        columns ->
                            !columns.isEmpty()
                                && columns.stream().allMatch(name -> first.find(name).isPresent()))
                    .filter(columns -> !exceeds(UnitTerm.MOST_CENSUS_ROWS)))
            .flatMap(groupings -> groupings)
            .toList();
    List<String> ofStatistics = FrameRules.columns(by, Request.thresholdColumns(requests));
    List<String> needed =
        FrameRows.needed(first, specification.estimates().frame(), roles, ofStatistics);
    List<String> required =
        FrameRows.required(first, specification.estimates().frame(), roles, ofStatistics);
    Optional<String> tied =
        Optional.ofNullable(roles.unit())
            .filter(id -> UnitTerm.isWanted(specification) && !exceeds(UnitTerm.MOST_CENSUS_ROWS));
    List<String> labels =
        Stream.of(
                roles.groupingColumns().stream(),
                by.stream().flatMap(List::stream),
                tied.stream(),
                Stream.of(roles.occasion(), specification.estimates().frame().members()))
            .flatMap(names -> names)
            .filter(name -> name != null && needed.contains(name))
            .distinct()
            .toList();
    String unit = Optional.ofNullable(roles.unit()).filter(needed::contains).orElse(null);
    boolean timeless = roles.occasion() != null && !needed.contains(roles.occasion());
    List<Column> kept =
        Stream.concat(
                needed.stream().map(first::column),
                Stream.ofNullable(roles.unit()).flatMap(name -> first.find(name).stream()))
            .toList();
    return new CensusFile(
        file.read(kept, timeless, pool, warnings, observer.stage("Reading the census")),
        new RowClasses(
            labels, required, unit, unit == null ? Set.of() : texts(sample.column(unit))),
        pool,
        observer.stage("Counting the census"));
  }

  private void requireColumns(Table table, List<List<String>> addedGroupings) {
    for (List<String> grouping : addedGroupings) {
      for (String name : specification.model().roles().withoutOccasion(grouping)) {
        if (table.find(name).isEmpty()) {
          throw new InputException(
              "%s has no column \"%s\", and the adaptive model of the stored chains has the term (1 | %s). Add the column, or run canvass fit with this population."
                  .formatted(table.source(), name, Rewriting.grouping(grouping)));
        }
      }
    }
  }

  private static Set<String> texts(Column column) {
    return IntStream.range(0, column.rows()).mapToObj(column::text).collect(Collectors.toSet());
  }
}
