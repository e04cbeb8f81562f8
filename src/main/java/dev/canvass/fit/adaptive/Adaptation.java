package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Nesting;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.model.adaptive.ColumnSearch;
import dev.canvass.model.adaptive.ScaleSearch;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.Additions;
import dev.canvass.model.added.AreaMeans;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.model.added.Index;
import dev.canvass.model.added.LearntScale;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.AreaTotals;
import dev.canvass.runtime.value.Records;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Decides what is added to the written model. Nothing is refitted: priors shrink whatever the data
 * do not support.
 */
public final class Adaptation {
  /** With fewer sampled areas, their slopes, means and variances would rest on the priors. */
  private static final int FEWEST_AREAS = 8;

  private static final int LEAST_MEAN_AREA = 2;

  /** The means of so many of the population's areas are stored with a fit. */
  private static final int MOST_AREAS = 100_000;

  private final SampleTable written;
  private final Specification specification;
  private final PopulationView population;
  private final DomainTerms domains;
  private final UnitTerm units;
  private final List<String> leftOut;

  private Adaptation(SampleTable written, Specification specification, PopulationView population) {
    this.written = written;
    this.specification = specification;
    this.population = population;
    this.domains = new DomainTerms(written, specification, population);
    this.units = new UnitTerm(specification, population);
    this.leftOut = new ArrayList<>(domains.leftOut);
  }

  /** The sample is that of the written model, which has passed its checks. */
  public static Additions of(
      SampleTable written, Specification specification, PopulationView population) {
    return written.sample().layout().areaLevel()
        ? Additions.NONE
        : new Adaptation(written, specification, population).additions();
  }

  /** A stored fit's additions, with the means of any areas that its population did not have. */
  public static Additions extended(
      Additions stored,
      SampleTable written,
      Specification specification,
      PopulationView population) {
    AddedColumns columns = stored.columns();
    return columns.means().indices().isEmpty()
        ? stored
        : Records.with(
            stored,
            AddedColumns::means,
            columns
                .means()
                .including(meanDesigns(columns.areas(), written, specification, population)));
  }

  /**
   * The groupings of the terms that a new fit would add to those of a stored adaptive one. The
   * notes name any that it would leave out.
   */
  public static List<List<String>> lacking(
      SampleTable fitted,
      Specification specification,
      PopulationView population,
      Consumer<String> notes) {
    DomainTerms terms = new DomainTerms(fitted, specification, population);
    terms.leftOut.stream()
        .filter(text -> !fitted.additions().leftOut().contains(text))
        .forEach(notes);
    return terms.groupings;
  }

  private Additions additions() {
    boolean ofMeans = specification.estimates().frame().means();
    if (ofMeans) {
      leftOut.add(
          "A learnt scale, curves, slopes and a spread by covariates are left out, since the"
              + " population has only its covariates' means.");
    }
    Set<String> misfits = misfits();
    Map<String, LearntScale> learnt = new LinkedHashMap<>(ofMeans ? Map.of() : scales(misfits));
    written.sample().scales().stream()
        .filter(scale -> misfits.contains(scale.name()))
        .forEach(scale -> settleMisfit(scale, learnt));
    List<ResponseScale> scales =
        written.sample().scales().stream()
            .map(
                scale ->
                    learnt.containsKey(scale.name())
                        ? learnt.get(scale.name()).applyTo(scale)
                        : scale)
            .toList();
    boolean hasFamily = !scales.stream().allMatch(ResponseScale::hasResidual);
    units.leftOut().filter(sentence -> hasFamily).ifPresent(leftOut::add);
    List<String> areas = areas();
    ColumnSearch search = new ColumnSearch(written, scales);
    AreaMeans means = areas.isEmpty() ? AreaMeans.NONE : means(search, areas);
    SpreadFormula stated = written.roles().spread();
    boolean hasSpread = scales.stream().anyMatch(ResponseScale::hasResidual);
    AddedColumns columns;
    if (ofMeans) {
      columns = new AddedColumns(areas, List.of(), means, List.of(), null, List.of(), List.of());
    } else {
      List<CovariateCurve> curves = search.curves();
      Optional<Index> predictor = search.predictor();
      columns =
          new AddedColumns(
              areas,
              search.continuations(),
              means,
              curves,
              predictor.orElse(null),
              predictor.map(search::interactions).orElse(List.of()),
              hasSpread && stated.terms().terms().isEmpty() ? search.spread() : List.of());
    }
    return new Additions(
        true,
        learnt,
        List.copyOf(domains.lookups),
        groupings(hasFamily),
        columns,
        hasSpread && stated.grouping().isEmpty() && !areas.isEmpty(),
        List.copyOf(leftOut));
  }

  private List<List<String>> groupings(boolean hasFamily) {
    return Stream.concat(
            domains.groupings.stream(), units.grouping().filter(columns -> hasFamily).stream())
        .toList();
  }

  /** The families are judged with the added intercepts, whose lack is no fault of theirs. */
  private Set<String> misfits() {
    if (written.sample().scales().stream().noneMatch(CountMisfit::canJudge)) {
      return Set.of();
    }
    ModelSettings model = specification.model();
    Additions intercepts =
        new Additions(
            true, Map.of(), domains.lookups, groupings(true), AddedColumns.NONE, false, List.of());
    return CountMisfit.find(written.with(intercepts, model.roles(), model.responses()), model);
  }

  /** Says what becomes of a count's family, and widens it if no scale has taken its place. */
  private void settleMisfit(ResponseScale count, Map<String, LearntScale> learnt) {
    leftOut.add(
        "The values of \"%s\" clearly do not follow the %s family, %s."
            .formatted(
                count.name(),
                count.family().name(),
                learnt.containsKey(count.name())
                    ? "so its learnt scale takes that family's place"
                    : "but they cannot have a learnt scale, so only their mean is calibrated"));
    count
        .family()
        .wider()
        .ifPresent(wider -> learnt.putIfAbsent(count.name(), LearntScale.WIDER_FAMILY));
  }

  private Map<String, LearntScale> scales(Set<String> misfits) {
    Formula formula = written.roles().formula();
    if (written.sample().layout().normalResponses() == 0 && misfits.isEmpty()) {
      return Map.of();
    }
    if (!formula.offset().isEmpty()
        || !Orthogonaliser.of(written.sample().x()).spans(Vectors.ones(written.sample().rows()))) {
      leftOut.add(
          "A learnt scale is left out, since an offset or the lack of an intercept fixes the"
              + " scale.");
      return Map.of();
    }
    written.sample().scales().stream()
        .filter(ResponseScale::truncated)
        .forEach(
            scale ->
                leftOut.add(
                    "\"%s\" keeps its scale and only its mean is calibrated, since its bounds truncate."
                        .formatted(scale.name())));
    return ScaleSearch.all(written, misfits);
  }

  /**
   * The grouping whose levels get means, slopes and variances: the finest one that has enough
   * levels and units. One that splits the published domains comes last, and next to last one that
   * splits the sampling units. It is empty if none has enough.
   */
  private List<String> areas() {
    Roles roles = written.roles();
    Table sample = domains.completedSample();
    List<List<String>> published =
        specification.allRequests().stream()
            .map(request -> roles.withoutOccasion(request.by()))
            .distinct()
            .toList();
    List<String> samplingUnits = SamplingUnitTerm.grouping(specification, sample);
    ToIntFunction<List<String>> levels = grouping -> Levels.of(grouping, sample).count();
    return Stream.concat(roles.groupings().stream(), domains.groupings.stream())
        .map(roles::withoutOccasion)
        .filter(grouping -> !grouping.isEmpty() && !roles.namesUnits(grouping))
        .filter(grouping -> levels.applyAsInt(grouping) >= FEWEST_AREAS)
        .filter(
            grouping ->
                LEAST_MEAN_AREA * levels.applyAsInt(grouping) <= written.sample().units().length)
        .max(
            Comparator.comparing(
                    (List<String> grouping) ->
                        published.stream().anyMatch(by -> keepsWhole(grouping, by, sample)))
                .thenComparing(grouping -> keepsWhole(grouping, samplingUnits, sample))
                .thenComparingInt(levels))
        .orElse(List.of());
  }

  /** Whether each level of some columns lies within one level of a grouping. */
  private static boolean keepsWhole(List<String> grouping, List<String> columns, Table sample) {
    List<String> known = columns.stream().filter(name -> sample.find(name).isPresent()).toList();
    return !known.isEmpty()
        && Nesting.nests(Levels.of(grouping, sample).codes(), Levels.of(known, sample).codes());
  }

  private AreaMeans means(ColumnSearch search, List<String> areas) {
    Map<List<String>, double[]> designs = meanDesigns(areas, written, specification, population);
    if (designs.size() > MOST_AREAS) {
      leftOut.add(
          "The means of the covariates by %s are left out, since it has over %d levels."
              .formatted(Rewriting.grouping(areas), MOST_AREAS));
      return AreaMeans.NONE;
    }
    Levels sampled = Levels.of(areas, domains.completedSample());
    List<List<String>> keys = sampled.keys();
    return search.means(designs, Arrays.stream(sampled.codes()).mapToObj(keys::get).toList());
  }

  private static Map<List<String>, double[]> meanDesigns(
      List<String> areas,
      SampleTable written,
      Specification specification,
      PopulationView population) {
    return AreaTotals.means(
        population.scan(new AreaTotals(areas, specification.estimates().frame().count()), written));
  }
}
