package dev.canvass.model.sample;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.model.Layout;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for labels that restart within a parent, such as villages numbered from 1 in each stratum,
 * where the formula takes each label for one level. Such data have the shape of crossed terms, so a
 * warning needs more evidence than that.
 */
public final class RecurringLabels {
  /** If at most this share of the labels recur under other parents, they look like slips. */
  private static final double FEW = 0.2;

  private static final double CLEAR = 1e-3;
  private static final double ABSENT = 0.02;

  private final SampleTable table;
  private final Sample sample;
  private final List<List<String>> groupings;

  private RecurringLabels(SampleTable table) {
    this.table = table;
    this.sample = table.sample();
    this.groupings =
        IntStream.range(0, sample.terms().size()).mapToObj(table.roles()::grouping).toList();
  }

  /**
   * Warns where there is evidence, and returns a note if any terms are crossed.
   *
   * @param domains columns that may be parents, beside the other terms' and the factors
   */
  public static Optional<String> check(
      SampleTable sample,
      List<String> domains,
      @Nullable Table population,
      Consumer<String> warnings) {
    RecurringLabels labels = new RecurringLabels(sample);
    List<List<String>> parents =
        Stream.concat(
                labels.groupings.stream(),
                Stream.concat(sample.factors().stream(), domains.stream())
                    .filter(labels::isComplete)
                    .map(List::of))
            .filter(
                columns ->
                    columns.stream().noneMatch(column -> column.equals(sample.roles().occasion())))
            .distinct()
            .toList();
    for (int t = 0; t < labels.groupings.size(); t++) {
      int term = t;
      if (labels.groupings.indexOf(labels.groupings.get(term)) == term) {
        parents.stream()
            .flatMap(parent -> labels.warning(term, parent, population).stream())
            .findFirst()
            .ifPresent(warnings);
      }
    }
    return labels.crossing();
  }

  private Optional<String> warning(int term, List<String> parent, @Nullable Table population) {
    List<String> own = groupings.get(term);
    List<String> both = Stream.concat(parent.stream(), own.stream()).distinct().toList();
    if (groupings.stream().anyMatch(grouping -> grouping.containsAll(both)) || isSlope(parent)) {
      return Optional.empty();
    }
    Levels pairs = Levels.of(both, table.table());
    Levels labels = pairs.coarsened(own);
    Levels parents = pairs.coarsened(parent);
    boolean nearlyNested =
        groupings.contains(parent)
            && labels.count() > parents.count()
            && pairs.count() <= (1 + FEW) * labels.count();
    if (nearlyNested && pairs.count() > labels.count()) {
      return Optional.of(describe(pairs, own, parent, table.table(), ""));
    }
    if (nearlyNested && population != null) {
      Levels listed = Levels.of(both, population);
      return listed.count() > listed.coarsened(own).count()
          ? Optional.of(describe(listed, own, parent, population, ""))
          : Optional.empty();
    }
    return pairs.count() > Math.max(labels.count(), parents.count())
            && isInnermost(term)
            && onlyPairsDiffer(pairs, parents, labels)
        ? Optional.of(
            describe(
                pairs,
                own,
                parent,
                table.table(),
                " Yet the responses differ by the two together, and not by the label alone."))
        : Optional.empty();
  }

  private String describe(
      Levels pairs, List<String> own, List<String> parent, Table source, String evidence) {
    Levels labels = pairs.coarsened(own);
    int[][] pairsOfLabel = Ordering.groups(labels.codes(), labels.count());
    List<String> recurring =
        IntStream.range(0, labels.count())
            .filter(label -> pairsOfLabel[label].length > 1)
            .mapToObj(labels::label)
            .toList();
    return "In %s, these labels of \"%2$s\" recur under several levels of \"%3$s\": %4$s. The formula takes each for one level.%5$s If they are different groups, write (1 | %3$s/%2$s), or (1 | %3$s:%2$s) for the inner term alone."
        .formatted(
            source.source(),
            String.join(":", own),
            String.join(":", parent),
            table.roles().namesUnits(own)
                ? recurring.size() + " of them, which are ids"
                : Spelling.list(recurring),
            evidence);
  }

  /** Whether the pairs' means differ clearly in some equation, and the labels' own in none. */
  private boolean onlyPairsDiffer(Levels pairs, Levels parents, Levels labels) {
    Layout layout = sample.layout();
    boolean pairsDiffer = false;
    for (int equation : layout.firstEquations()) {
      int response = layout.responseOfEquation(equation);
      int[] rows = sample.rowsOfEquation(equation);
      Orthogonaliser fixed = Orthogonaliser.of(Vectors.pick(sample.x(), rows));
      double[] residuals =
          fixed.residual(
              Arrays.stream(rows).mapToDouble(row -> sample.netOfOffset(response, row)).toArray());
      TwoWayAnova anova =
          new TwoWayAnova(
              residuals, Vectors.pick(pairs.codes(), rows), parents.codes(), labels.codes());
      if (anova.secondFactorProbability() * layout.equations() < ABSENT) {
        return false;
      }
      pairsDiffer |= anova.interactionProbability() * layout.equations() < CLEAR;
    }
    return pairsDiffer;
  }

  private Optional<String> crossing() {
    List<RandomTerm> terms = sample.terms();
    Set<String> crossed = new LinkedHashSet<>();
    for (int a = 0; a < terms.size(); a++) {
      for (int b = a + 1; b < terms.size(); b++) {
        if (!terms.get(a).isNestedIn(terms.get(b)) && !terms.get(b).isNestedIn(terms.get(a))) {
          Stream.of(a, b).forEach(term -> crossed.add(String.join(":", groupings.get(term))));
        }
      }
    }
    List<String> names = List.copyOf(crossed);
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The terms %s are %s: a label is one level wherever it recurs. If labels restart within another term, nest them, as in (1 | outer/inner)."
                .formatted(
                    Spelling.list(names),
                    names.size() == 2 ? "crossed" : "each crossed with another"));
  }

  /**
   * Whether no other term is nested in this one. A finer term's effects would pass for an
   * interaction.
   */
  private boolean isInnermost(int term) {
    RandomTerm own = sample.terms().get(term);
    return sample.terms().stream()
        .noneMatch(other -> other.count() > own.count() && other.isNestedIn(own));
  }

  private boolean isSlope(List<String> columns) {
    return table.roles().formula().random().stream()
        .anyMatch(bar -> bar.terms().columns().containsAll(columns));
  }

  private boolean isComplete(String name) {
    return table
        .table()
        .find(name)
        .filter(column -> IntStream.range(0, column.rows()).noneMatch(column::isMissing))
        .isPresent();
  }
}
