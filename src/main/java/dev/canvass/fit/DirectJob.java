package dev.canvass.fit;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.design.DesignSettings;
import dev.canvass.design.Direct;
import dev.canvass.design.DirectEstimator;
import dev.canvass.design.SampleDesign;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.AllRows;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Estimates;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.Target;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.runtime.parallel.Workers;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Direct estimates alone: of the sample's own domains, with no fit. */
public final class DirectJob {
  /**
   * One estimate or change.
   *
   * @param labels its domain's label in each of the breakdown's columns
   */
  public record DirectRow(
      Target target, List<String> labels, Direct direct, boolean unreliable, Withheld withheld) {}

  private final Specification specification;
  private final Consumer<String> warnings;
  private final AllRows all;
  private final List<String> occasions;
  private final SampleDesign design;
  private final List<Breakdown> breakdowns = new ArrayList<>();
  private final List<int[]> domains = new ArrayList<>();

  /** Reads and checks the sample. */
  public DirectJob(Specification given, Consumer<String> warnings) {
    this.warnings = warnings;
    if (given.model().responses().values().stream()
        .anyMatch(response -> response.error() != null)) {
      throw new InputException(
          "The sample's rows are direct estimates already, since a response has standard_error or"
              + " variance. Name the model file of the units' sample.");
    }
    given.run().remarks().forEach(warnings);
    Table table = given.readSample(warnings);
    DesignSettings drawn = given.estimates().design();
    Specification settled = BinomialResponse.settle(given, table, note -> {}, warnings);
    this.specification =
        drawn == null ? FormulaSettling.writeOutDot(settled, table, note -> {}) : settled;
    FactorLevels.check(specification, table, Optional.empty(), warnings);
    SampleDesign asGiven;
    if (drawn == null) {
      SampleTable sample =
          SampleTable.of(
              table, specification.model().roles(), specification.model().responses(), warnings);
      this.all = sample.all();
      this.occasions = sample.sample().layout().occasions();
      asGiven = Designs.of(specification, sample, warnings);
      warnings.accept(
          "There is no [design], so the sample is taken as %s. If it was drawn otherwise, say so under [design]."
              .formatted(GuessedUnits.describe(asGiven)));
    } else {
      this.all =
          AllRows.withoutModel(
              table, specification.model().formula(), specification.model().responses(), warnings);
      String occasion = specification.model().occasion();
      this.occasions =
          occasion == null
              ? List.of("")
              : table
                  .select(all.fitted())
                  .column(occasion)
                  .occasions(specification.model().occasionOrder())
                  .levels();
      asGiven =
          SampleDesign.of(
              all,
              all.occasions(occasion, occasions),
              occasions.size(),
              Designs.columns(specification, drawn, List.of()),
              warnings);
    }
    this.design =
        listOfPopulation(table)
            .map(
                list ->
                    Designs.scaledToPopulation(specification, asGiven, list, occasions, warnings))
            .orElse(asGiven);
    if (!design.hasWeights()) {
      warnings.accept(
          "No weight column is named, so all sampled units weigh alike, and there are no totals."
              + " Set weight if the sample has one.");
    }
    breakdowns.add(Breakdown.whole(occasions.size()));
    domains.add(new int[table.rows()]);
  }

  /**
   * Returns the estimates in the order that a fit gives them: the means first, and with each
   * request the whole population's value.
   */
  public List<DirectRow> run() {
    List<String> responses = specification.model().formula().responses();
    Set<Series> series = new LinkedHashSet<>();
    IntStream.range(0, responses.size())
        .forEach(response -> series.add(new Series(Indicator.Sum.MEAN, response, 0, 0)));
    int least = specification.report().leastRespondents();
    Set<List<String>> byIds = new LinkedHashSet<>();
    for (Request request : specification.allRequests()) {
      for (int response : request.responses(responses)) {
        series.add(new Series(request.indicator(), response, 0, 0));
        if (least > 1
            && request.by().stream()
                .anyMatch(column -> column.equals(specification.model().unit()))) {
          byIds.add(request.by());
        } else {
          series.add(new Series(request.indicator(), response, breakdownBy(request.by()), 0));
        }
      }
    }
    byIds.forEach(by -> warnings.accept(Withholding.warningOfIds(by)));
    warnOfNegativeValues(series, responses);
    DirectEstimator estimator =
        new DirectEstimator(design, responses, breakdowns, domains.toArray(int[][]::new));
    List<Estimates.TargetSource> sources = new ArrayList<>();
    for (Series each : series) {
      Breakdown breakdown = breakdowns.get(each.breakdown());
      sources.addAll(
          Estimates.TargetSource.all(
              each, breakdown, cell -> estimator.sampleSize(each, cell) > 0));
    }
    Direct[] direct = new Direct[sources.size()];
    Workers.forEach(
        direct.length,
        specification.run().threads(),
        i -> direct[i] = estimator.of(sources.get(i)));
    List<Withheld> withheld =
        Arrays.stream(direct)
            .map(each -> each.restsOnFewerThan(least) ? Withheld.DIRECT : Withheld.NOTHING)
            .toList();
    Arrays.setAll(direct, i -> withheld.get(i) == Withheld.DIRECT ? Direct.NONE : direct[i]);
    Withholding.describe(withheld, 0, least).forEach(warnings);
    // A sample in which all answer alike has a standard error of 0, and is no census for that.
    BitSet marks =
        specification
            .report()
            .cvLimit()
            .marks(
                sources,
                i -> direct[i].estimate(),
                i ->
                    direct[i].standardError() == 0 && !estimator.isEnumerated(sources.get(i))
                        ? Double.NaN
                        : direct[i].standardError());
    List<List<List<String>>> labels = breakdowns.stream().map(Breakdown::keys).toList();
    return IntStream.range(0, direct.length)
        .mapToObj(
            i -> {
              Estimates.TargetSource source = sources.get(i);
              int g = source.series().breakdown();
              return new DirectRow(
                  source.target(
                      responses,
                      occasions,
                      breakdowns.get(g),
                      estimator.sampleSize(source.series(), source.cell()),
                      Double.NaN),
                  labels.get(g).get(source.cell() / occasions.size()),
                  direct[i],
                  marks.get(i),
                  withheld.get(i));
            })
        .toList();
  }

  /** Only totals depend on the population's size, so it is not read without one. */
  private Optional<Table> listOfPopulation(Table sample) {
    TableSource source = specification.files().population();
    if (source == null
        || specification.estimates().weight() == null
        || specification.allRequests().stream()
            .noneMatch(request -> request.indicator().equals(Indicator.Sum.TOTAL))) {
      return Optional.empty();
    }
    if (source instanceof TableSource.OnDisk onDisk && !Files.exists(onDisk.file())) {
      warnings.accept(
          "The population's file %s does not exist, so the totals take the weights as they are given."
              .formatted(onDisk.file()));
      return Optional.empty();
    }
    // A large census is streamed by the groups of the random terms.
    return Optional.of(
        specification.model().formula().random().isEmpty()
            ? source.read(warnings).labelledLike(sample)
            : new PopulationList(
                    specification,
                    source,
                    sample,
                    List.of(),
                    new LocalPool(specification.run().threads()),
                    warnings::accept,
                    warnings)
                .table());
  }

  private void warnOfNegativeValues(Set<Series> series, List<String> responses) {
    series.stream()
        .filter(each -> each.indicator().measuresInequality())
        .map(Series::response)
        .distinct()
        .filter(response -> Arrays.stream(design.y()[response]).anyMatch(y -> y < 0))
        .forEach(
            response ->
                warnings.accept(
                    "\"%s\" has negative values, with which a Gini coefficient or a quintile share ratio can leave its usual range. If they are codes for no answer, empty those cells."
                        .formatted(responses.get(response))));
  }

  private int breakdownBy(List<String> by) {
    Table table = all.table();
    List<String> columns = by.stream().map(name -> table.column(name).name()).toList();
    int known = breakdowns.stream().map(Breakdown::columns).toList().indexOf(columns);
    if (known >= 0) {
      return known;
    }
    int[] rows = all.having(columns);
    if (rows.length == 0) {
      throw new InputException(
          "No row of %s has %s. Fill it in.".formatted(table.source(), Spelling.list(columns)));
    }
    Breakdown breakdown = Breakdown.of(table.select(rows), columns, occasions.size());
    int[] domain = new int[table.rows()];
    Arrays.fill(domain, AllRows.UNKNOWN);
    for (int i = 0; i < rows.length; i++) {
      domain[rows[i]] = breakdown.domain(i);
    }
    int unplaced = all.unplaced(domain).length;
    if (unplaced > 0) {
      warnings.accept(
          "%d rows of %s have a response, but no \"%s\". They enter the estimates of the whole population only."
              .formatted(unplaced, table.source(), breakdown.by()));
    }
    breakdowns.add(breakdown);
    domains.add(domain);
    return breakdowns.size() - 1;
  }
}
