package dev.canvass.fit.adaptive;

import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Nesting;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.Terms;
import dev.canvass.model.added.DomainLookup;
import dev.canvass.model.added.RowLabels;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.frame.SampledDomains;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The random intercepts that give each published kind of domain, and the sampling units, effects of
 * their own. Where the occasions share their effects, a domain also gets one for each occasion, so
 * that it can change in its own way.
 */
final class DomainTerms {
  final List<List<String>> groupings = new ArrayList<>();
  final List<DomainLookup> lookups = new ArrayList<>();
  final List<String> leftOut = new ArrayList<>();

  private final SampleTable written;
  private final Roles roles;
  private final FrameSettings frame;
  private final PopulationView population;
  private final Table listed;

  /** Why each column that was looked at can have no term, or nothing if it can. */
  private final Map<String, Optional<String>> obstacles = new HashMap<>();

  DomainTerms(SampleTable written, Specification specification, PopulationView population) {
    this.written = written;
    this.roles = written.roles();
    this.frame = specification.estimates().frame();
    this.population = population;
    this.listed = population.table();
    // A misspelt column is refused when the population is matched.
    List<List<String>> published =
        specification.allRequests().stream()
            .map(request -> roles.withoutOccasion(request.by()))
            .filter(by -> by.stream().allMatch(column -> listed.find(column).isPresent()))
            .flatMap(by -> Stream.concat(by.stream().map(List::of), Stream.of(by)))
            .filter(by -> !by.isEmpty() && !roles.namesUnits(by))
            .distinct()
            .toList();
    published.forEach(this::consider);
    considerSamplingUnits(specification);
    lookups.removeIf(
        lookup -> groupings.stream().noneMatch(each -> each.contains(lookup.column())));
  }

  /** The sample with the columns that the population has told. */
  Table completedSample() {
    return DomainLookup.addAll(lookups, written.table());
  }

  private void consider(List<String> by) {
    boolean needsLevel = !hasTerm(by, false) && !isFixed(by);
    boolean needsChange = !roles.perOccasion() && !hasTerm(by, true) && !changesWithFixedTerms(by);
    if (!needsLevel && !needsChange) {
      return;
    }
    Optional<String> obstacle = obstacle(by);
    if (obstacle.isPresent()) {
      leaveOut(by, obstacle.get());
      return;
    }
    if (needsLevel) {
      add(by);
    }
    if (needsChange) {
      List<String> overTime =
          Stream.concat(by.stream(), Stream.ofNullable(roles.occasion())).toList();
      if (roles.panel()) {
        leaveOut(overTime, "a panel's units keep their levels");
      } else {
        add(overTime);
      }
    }
  }

  /** The sampling units get a term if the population has them, and no term lies within them. */
  private void considerSamplingUnits(Specification specification) {
    List<String> columns = SamplingUnitTerm.grouping(specification, written.table());
    if (columns.isEmpty()
        || !columns.stream().allMatch(column -> listed.find(column).isPresent())
        || population.exceeds(UnitTerm.MOST_CENSUS_ROWS)) {
      return;
    }
    Table sample = completedSample();
    int[] clusters = Levels.of(columns, sample).codes();
    boolean isNeeded =
        !Nesting.nests(written.sample().unitOfRow(), clusters)
            && Stream.concat(roles.groupings().stream(), groupings.stream())
                .filter(grouping -> !grouping.isEmpty() && !roles.namesUnits(grouping))
                .noneMatch(grouping -> Nesting.nests(clusters, Levels.of(grouping, sample).codes()))
            && !isFixed(columns);
    if (isNeeded) {
      obstacle(columns)
          .or(
              () ->
                  SamplingUnitTerm.responseAlikeWithin(written.sample(), clusters)
                      .map("the units of each level have the same %s"::formatted))
          .or(
              () ->
                  spanned(columns, clusters)
                      .map("some of its levels span several of %s in the population"::formatted))
          .ifPresentOrElse(reason -> leaveOut(columns, reason), () -> add(columns));
    }
  }

  /**
   * A grouping that holds each sampled cluster whole, but not each of the population's. A census
   * may have one code for all the clusters that were not sampled.
   */
  private Optional<String> spanned(List<String> columns, int[] clusters) {
    Table sample = completedSample();
    int count = count(columns);
    return Stream.concat(roles.groupings().stream(), groupings.stream())
        .map(roles::withoutOccasion)
        .filter(
            grouping ->
                !grouping.isEmpty() && Nesting.nests(Levels.of(grouping, sample).codes(), clusters))
        .filter(
            grouping ->
                count(Stream.concat(columns.stream(), grouping.stream()).distinct().toList())
                    > count)
        .map(Rewriting::grouping)
        .findFirst();
  }

  private Optional<String> obstacle(List<String> columns) {
    return columns.stream()
        .flatMap(column -> obstacles.computeIfAbsent(column, this::obstacleIn).stream())
        .findFirst();
  }

  private void add(List<String> grouping) {
    Table sample = completedSample();
    List<Nesting.TermGroups> terms = new ArrayList<>(written.sample().termGroups());
    for (List<String> each : Stream.concat(groupings.stream(), Stream.of(grouping)).toList()) {
      Levels levels = Levels.of(each, sample);
      terms.add(
          new Nesting.TermGroups(
              "", levels.codes(), levels.count(), written.sample().layout().equations()));
    }
    if (terms.get(terms.size() - 1).levels() < 2) {
      leaveOut(grouping, "the sample has only one of its levels");
    } else if (Nesting.crossedEffects(terms) > Nesting.MOST_CROSSED_EFFECTS) {
      leaveOut(grouping, "too many of its levels are crossed with other terms");
    } else {
      groupings.add(grouping);
    }
  }

  private void leaveOut(List<String> grouping, String reason) {
    leftOut.add(
        "The term (1 | %s) is left out, since %s.".formatted(Rewriting.grouping(grouping), reason));
  }

  /** Whether some term's levels are the domains, or with {@code overTime} lets them change. */
  private boolean hasTerm(List<String> by, boolean overTime) {
    Stream<Formula.Bar> added =
        groupings.stream().map(each -> new Formula.Bar(new Terms(true, List.of()), each));
    return Stream.concat(roles.formula().random().stream(), added)
        .filter(
            bar ->
                overTime
                    ? hasOccasion(bar.grouping()) || hasOccasion(bar.terms().columns())
                    : bar.terms().intercept()
                        && (!hasOccasion(bar.grouping()) || roles.perOccasion()))
        .anyMatch(bar -> areAlike(roles.withoutOccasion(bar.grouping()), by));
  }

  private boolean hasOccasion(List<String> columns) {
    return roles.withoutOccasion(columns).size() < columns.size();
  }

  /** Whether two sets of columns divide the population in the same way. */
  private boolean areAlike(List<String> first, List<String> second) {
    List<String> both = Stream.concat(first.stream(), second.stream()).distinct().toList();
    int combinations = count(both);
    return !first.isEmpty() && count(first) == combinations && count(second) == combinations;
  }

  private int count(List<String> columns) {
    int[] count = {0};
    RowLabels.forEach(columns, listed, (labels, rows) -> count[0]++);
    return count[0];
  }

  /** Whether the fixed terms give each domain a coefficient. */
  private boolean isFixed(List<String> by) {
    return roles.formula().covariates().containsAll(by) && spans(by);
  }

  private boolean changesWithFixedTerms(List<String> by) {
    List<String> overTime =
        Stream.concat(by.stream(), Stream.ofNullable(roles.occasion())).toList();
    return isFixed(overTime);
  }

  /** Columns that span one arbitrary function of the domains span them all. */
  private boolean spans(List<String> by) {
    double[] arbitrary =
        Arrays.stream(Levels.of(by, written.table()).codes())
            .mapToDouble(level -> Math.sin(1 + level * (level + 1.0)))
            .toArray();
    return Orthogonaliser.of(written.sample().x()).spans(arbitrary);
  }

  /**
   * Makes sure that both files place every unit alike, by a lookup if the sample lacks the column.
   */
  private Optional<String> obstacleIn(String column) {
    if (roles.groupingColumns().contains(column)) {
      return Optional.empty();
    }
    if (frame.clusters() > 0) {
      return Optional.of("the population lists only the sampled clusters");
    }
    Table sample = written.all().table();
    boolean inSample = sample.find(column).isPresent();
    if (hasGaps(listed, column) || (inSample && hasGaps(sample, column))) {
      return Optional.of("some units have no " + column);
    }
    List<String> keys = keys();
    Map<List<String>, Set<String>> domains = domains(keys, column);
    if (!inSample) {
      Map<List<String>, String> only = new LinkedHashMap<>();
      RowLabels.forEach(
          keys,
          sample,
          (key, rows) ->
              Optional.ofNullable(domains.get(key))
                  .filter(found -> found.size() == 1)
                  .ifPresent(found -> only.put(key, found.iterator().next())));
      DomainLookup lookup = new DomainLookup(column, keys, only);
      if (hasGaps(DomainLookup.addAll(List.of(lookup), sample), column)) {
        return Optional.of("the sample has no column \"%s\"".formatted(column));
      }
      lookups.add(lookup);
      return Optional.empty();
    }
    boolean[] differs = {false};
    RowLabels.forEach(
        Stream.concat(keys.stream(), Stream.of(column)).toList(),
        sample,
        (labels, rows) -> {
          Set<String> found = domains.get(labels.subList(0, keys.size()));
          differs[0] |= found != null && !found.contains(labels.get(keys.size()));
        });
    if (differs[0] && frame.includesSample()) {
      return Optional.of("the two files give some units a different " + column);
    }
    int[] domain = Levels.of(List.of(column), written.table()).codes();
    return Nesting.nests(domain, written.sample().unitOfRow())
        ? Optional.empty()
        : Optional.of("some of the panel's units change their " + column);
  }

  /**
   * The columns by which the population finds a sampled row: its clusters, and its id in a linked
   * census.
   */
  private List<String> keys() {
    String unit = roles.unit();
    boolean linked =
        frame.count() == null
            && frame.includesSample()
            && unit != null
            && listed.find(unit).isPresent();
    return Stream.concat(
            roles.withoutOccasion(roles.groupingColumns()).stream(),
            Stream.ofNullable(linked ? unit : null))
        .distinct()
        .toList();
  }

  private Map<List<String>, Set<String>> domains(List<String> keys, String column) {
    return keys.isEmpty()
        ? Map.of()
        : population.scan(new SampledDomains(keys, column), written).stream()
            .flatMap(Set::stream)
            .collect(
                Collectors.groupingBy(
                    labels -> labels.subList(0, keys.size()),
                    Collectors.mapping(labels -> labels.get(keys.size()), Collectors.toSet())));
  }

  private static boolean hasGaps(Table table, String column) {
    return !CompleteRows.incomplete(table, List.of(column)).isEmpty();
  }
}
