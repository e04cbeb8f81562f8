package dev.canvass.job;

import dev.canvass.parallel.WorkerPool;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Estimates;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.census.CensusFile;
import dev.canvass.population.census.RowKinds;
import dev.canvass.population.census.SlicedCensus;
import dev.canvass.population.fill.FillIn;
import dev.canvass.population.fill.PooledFillIn;
import dev.canvass.population.frame.FrameRows;
import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Roles;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.Source;
import dev.canvass.spec.Specification;
import dev.canvass.table.Column;
import dev.canvass.table.LargeFile;
import dev.canvass.table.Table;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The population's file, read whole or, if it is a large census, streamed by a pool of workers. */
final class PopulationList {
  /** The population, with what workers need to fill it in. */
  record Matched(Population population, Shared<Inquiry> inquiry, WorkerPool pool, Source source) {
    Estimates fillIn(
        Posterior posterior,
        Specification specification,
        DoubleConsumer listener,
        @Nullable Path folder) {
      SlicedCensus census = population.census;
      if (census != null) {
        Path checkpoint = folder == null ? null : folder.resolve("slices");
        return PooledFillIn.ofSlices(
            population,
            census,
            inquiry,
            posterior,
            specification.sampler().seed(),
            listener,
            checkpoint);
      }
      if (pool.isRemote()) {
        Shared<Population> whole =
            pool.share(population, () -> Recipes.population(inquiry, source));
        return PooledFillIn.ofWhole(
            population, whole, posterior, specification.sampler().seed(), pool, listener);
      }
      Path checkpoint = folder == null ? null : folder.resolve("fill-in");
      return FillIn.run(
          population,
          posterior,
          specification.sampler().seed(),
          specification.run().threads(),
          listener,
          checkpoint);
    }
  }

  private final Specification specification;
  private final Source source;
  private final WorkerPool pool;
  private final Observer observer;
  private final Consumer<String> warnings;
  private final @Nullable CensusFile census;
  private final Table table;

  PopulationList(
      Specification specification,
      Source source,
      Table sample,
      WorkerPool pool,
      Observer observer,
      Consumer<String> warnings) {
    this.specification = specification;
    this.source = source;
    this.pool = pool;
    this.observer = observer;
    this.census = largeFile(warnings).map(file -> stream(file, sample, warnings)).orElse(null);
    // A census's kinds and its excerpt are tables of their own, and would each tell of a column.
    Set<String> told = new HashSet<>();
    this.warnings =
        census == null ? warnings : text -> Optional.of(text).filter(told::add).ifPresent(warnings);
    this.table =
        (census == null ? source.read(warnings) : census.table().reportingTo(this.warnings))
            .labelledLike(sample);
  }

  /** It has every label of the groups, the domains and the occasion, but perhaps not every row. */
  Table table() {
    return table;
  }

  /** Checks it against the sample and the requests. */
  Matched match(SampleTable sample) {
    Inquiry inquiry =
        new Inquiry(sample, specification.estimates().frame(), specification.allRequests());
    Shared<Inquiry> shared = pool.share(inquiry, () -> Recipes.inquiry(specification, sample));
    if (census == null) {
      return new Matched(new Population(table, inquiry, warnings), shared, pool, source);
    }
    inquiry.requests().forEach(request -> request.responses(sample.sample().layout().responses()));
    SlicedCensus slices =
        new SlicedCensus(
            census,
            inquiry.rules(),
            () -> shared.get().rules(),
            specification.estimates().sliceRows(),
            warnings,
            observer::stage);
    return new Matched(new Population(slices, inquiry, warnings), shared, pool, source);
  }

  /**
   * Cells, areas and the sampled clusters alone are few. A statistic from Java needs all values at
   * once.
   */
  private Optional<LargeFile> largeFile(Consumer<String> warnings) {
    Optional<LargeFile> large =
        source instanceof Source.OnDisk onDisk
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

  private CensusFile stream(LargeFile file, Table sample, Consumer<String> warnings) {
    Table first = file.firstRows();
    Roles roles = specification.model().roles();
    List<Request> requests = specification.allRequests();
    List<List<String>> by = requests.stream().map(Request::by).toList();
    List<String> ofStatistics = FrameRules.columns(by, Request.thresholdColumns(requests));
    List<String> needed =
        FrameRows.needed(first, specification.estimates().frame(), roles, ofStatistics);
    List<String> required =
        FrameRows.required(first, specification.estimates().frame(), roles, ofStatistics);
    List<String> labels =
        Stream.of(
                roles.groupingColumns().stream(),
                by.stream().flatMap(List::stream),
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
        new RowKinds(labels, required, unit, unit == null ? Set.of() : texts(sample.column(unit))),
        pool,
        observer.stage("Counting the census"));
  }

  private static Set<String> texts(Column column) {
    return IntStream.range(0, column.rows()).mapToObj(column::text).collect(Collectors.toSet());
  }
}
