package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableBuilder;
import dev.canvass.data.table.time.Spacing;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Rewriting;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.Extent;
import dev.canvass.model.term.Structure;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.ModelSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the {@link Extent} in the sample, the population and the files of neighbours. */
final class ExtentReader {
  /** Sentences for the user on the neighbours and the occasions that were found. */
  final List<String> notes = new ArrayList<>();

  private final ModelSettings model;
  private final Table sample;
  private final Optional<Table> population;
  private final Extent stored;
  private final Consumer<String> warnings;

  ExtentReader(
      ModelSettings model,
      Table sample,
      Optional<Table> population,
      Extent stored,
      Consumer<String> warnings) {
    this.model = model;
    this.sample = sample;
    this.population = population;
    this.stored = stored;
    this.warnings = warnings;
  }

  Extent read() {
    Map<String, Extent.Effect> effects = new LinkedHashMap<>();
    model.linkedEffects().forEach((name, effect) -> effects.put(name, effect(name, effect)));
    String occasion = model.occasion();
    if (occasion == null
        || effects.values().stream().noneMatch(effect -> effect.structure().isSeries())) {
      return new Extent(List.of(), List.of(), effects);
    }
    List<String> occasions = occasions(occasion);
    List<Integer> steps = steps(occasion, occasions);
    notes.add(describe(occasions, steps));
    return new Extent(occasions, steps, effects);
  }

  private List<Integer> steps(String occasion, List<String> occasions) {
    // Stored chains hold only for the steps that they were made with.
    if (stored.occasions().equals(occasions)) {
      return stored.steps();
    }
    List<Integer> equal = Collections.nCopies(occasions.size() - 1, 1);
    // Occasions that the user lists are taken as equally spaced.
    if (!model.occasionOrder().isEmpty()) {
      return equal;
    }
    if (sample.column(occasion).statedLevels().isEmpty() && Spacing.crossesAYearsEnd(occasions)) {
      throw Spacing.unclear(occasions, "they may run over the end of a year that they do not name");
    }
    return (sample.column(occasion).hasStataWeeks()
            ? Spacing.stepsInStata(occasions)
            : Spacing.steps(occasions))
        .map(found -> Arrays.stream(found).boxed().toList())
        .orElse(equal);
  }

  private Extent.Effect effect(String name, EffectSettings effect) {
    List<String> grouping =
        model.formula().random().get(model.formula().termsNamed(name)[0]).grouping();
    List<String> columns = model.roles().withoutOccasion(grouping);
    Structure.Dependence structure = effect.structureOrIndependent();
    if (structure.isSeries()) {
      requireTime(name, structure, columns.size() < grouping.size());
    }
    if (structure == Structure.Dependence.RANDOM_WALK && !columns.isEmpty()) {
      warnOfMissingLevels(name, columns);
    }
    EffectSettings.Neighbours neighbours = effect.neighbours();
    if (neighbours == null && structure == Structure.Dependence.SPATIAL) {
      throw new InputException(
          "The spatial term \"%s\" needs its neighbours. Under its [effect] table, add neighbours = \"pairs.csv\", or a GeoJSON file with its key."
              .formatted(name));
    }
    if (neighbours == null) {
      return new Extent.Effect(structure, areas(columns), List.of());
    }
    if (columns.isEmpty()) {
      throw new InputException(
          "The term \"%s\" groups by the occasion alone, so it has no areas to be neighbours. Remove neighbours. For a series, set structure = \"random-walk\" or \"ar1\"."
              .formatted(name));
    }
    Neighbourhood found =
        new Neighbourhood(
            NeighbourFile.read(neighbours, warnings),
            String.join(":", columns),
            areas(columns),
            columns.stream().map(sample::column).toList(),
            population.isEmpty());
    notes.add(found.report(structure == Structure.Dependence.SPATIAL, warnings));
    return new Extent.Effect(structure, List.copyOf(found.areas()), found.pairs());
  }

  private void requireTime(String name, Structure.Dependence structure, boolean groupsByOccasion) {
    String lack =
        model.occasion() == null
            ? "occasion names no column. Set it to the column of times, with per_occasion = false."
            : !groupsByOccasion
                ? "the term does not group by \"%s\". Give the structure to (1 | %1$s), or to (1 | %s:%1$s) for a series in each level."
                    .formatted(model.occasion(), name)
                : model.perOccasion()
                    ? "each occasion has effects of its own. Set per_occasion = false."
                    : "";
    if (!lack.isEmpty()) {
      throw new InputException(
          "The structure \"%s\" of \"%s\" runs along the occasions, but %s"
              .formatted(structure.label, name, lack));
    }
  }

  private void warnOfMissingLevels(String name, List<String> columns) {
    if (model.formula().random().stream().noneMatch(bar -> bar.groupsBy(columns))
        && !model.formula().fixed().columns().containsAll(columns)) {
      warnings.accept(
          "Each random walk of \"%s\" sums to zero, and no term lets its areas differ on average, so the intervals may be far too short. Add (1 | %s)."
              .formatted(name, Rewriting.grouping(columns)));
    }
  }

  /** The areas of the sample and the population, sorted so that the files' orders do not matter. */
  private List<List<String>> areas(List<String> columns) {
    Levels sampled = levels(sample, columns);
    List<List<String>> areas = new ArrayList<>(sampled.keys());
    population
        .map(table -> levels(table, columns))
        .ifPresent(
            listed -> {
              int[] places = listed.among(sampled);
              IntStream.range(0, places.length)
                  .filter(level -> places[level] == Levels.ABSENT)
                  .mapToObj(listed::key)
                  .forEach(areas::add);
            });
    areas.sort(Comparator.comparing(key -> String.join("\n", key)));
    return areas;
  }

  private static Levels levels(Table table, List<String> columns) {
    return Levels.of(columns, complete(table, columns));
  }

  /**
   * The rows that have all these columns. The others are refused or dropped later, when the file is
   * matched with the model.
   */
  private static Table complete(Table table, List<String> columns) {
    BitSet incomplete = CompleteRows.incomplete(table, columns);
    if (incomplete.cardinality() == table.rows()) {
      columns.forEach(name -> table.column(name).requireComplete());
    }
    return incomplete.isEmpty()
        ? table
        : table.select(
            IntStream.range(0, table.rows()).filter(row -> !incomplete.get(row)).toArray());
  }

  private List<String> occasions(String name) {
    List<String> all =
        complete(sample, List.of(name)).column(name).occasions(model.occasionOrder()).levels();
    if (model.occasionOrder().isEmpty()
        && population.flatMap(table -> table.find(name)).isPresent()) {
      all = withListed(all, name, complete(population.get(), List.of(name)));
    }
    if (all.size() < 2) {
      throw new InputException(
          "There is only one occasion in \"%s\", so no term can run along them. Remove the structure."
              .formatted(name));
    }

    BitSet sampled = new BitSet();
    Arrays.stream(complete(sample, List.of(name)).column(name).occasionsAmong(all))
        .forEach(sampled::set);
    List<String> unsampled =
        IntStream.range(0, all.size())
            .filter(occasion -> !sampled.get(occasion))
            .mapToObj(all::get)
            .toList();
    if (!unsampled.isEmpty()) {
      notes.add(
          "These occasions have no sample, and are interpolated or forecast: %s."
              .formatted(Spelling.list(unsampled)));
    }
    return all;
  }

  /** The sampled occasions and those that only the population lists, in the order of time. */
  private List<String> withListed(List<String> sampled, String name, Table listed) {
    Column column = listed.column(name);
    int[] places = column.occasionsAmong(sampled);
    List<String> labels =
        Stream.concat(
                sampled.stream(),
                IntStream.range(0, places.length)
                    .filter(row -> places[row] < 0)
                    .mapToObj(row -> Labels.canonical(column.text(row))))
            .distinct()
            .toList();
    if (labels.size() == sampled.size()) {
      return sampled;
    }
    TableBuilder both =
        new TableBuilder(
            "the occasions of %s and %s".formatted(sample.source(), listed.source()),
            List.of(name));
    IntStream.range(0, labels.size()).forEach(row -> both.add(row + 1, List.of(labels.get(row))));
    return both.build()
        .withLevels(model.levels())
        .reportingTo(warnings)
        .column(name)
        .occasions(List.of())
        .levels();
  }

  private static String describe(List<String> occasions, List<Integer> steps) {
    String opening =
        "Series run over %d occasions, from %s to %s"
            .formatted(occasions.size(), occasions.get(0), occasions.get(occasions.size() - 1));

    String longer =
        IntStream.range(0, steps.size())
            .filter(i -> steps.get(i) > 1)
            .mapToObj(
                i ->
                    "%d from %s to %s"
                        .formatted(steps.get(i), occasions.get(i), occasions.get(i + 1)))
            .collect(Collectors.joining(", "));
    return opening
        + (longer.isEmpty()
            ? ", in equal steps."
            : ". Some lie several steps apart: "
                + longer
                + ". For other steps, list each one as occasions = [...].");
  }
}
