package dev.canvass.model.sample;

import dev.canvass.data.table.Spelling;
import dev.canvass.family.Family;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Refuses a model whose parameters the sample cannot determine, before any sampling. */
public final class Identifiability {
  private static final int FEW_DEGREES = 5;

  private final Sample sample;
  private final Layout layout;
  private final String source;

  private Identifiability(Sample sample, String source) {
    this.sample = sample;
    this.layout = sample.layout();
    this.source = source;
  }

  /**
   * Returns for each written term the fewest degrees of freedom between its levels in any equation.
   */
  public static int[] require(Sample sample, String source, Consumer<String> warnings) {
    Layout layout = sample.layout();
    Identifiability checks = new Identifiability(sample, source);
    sample.nesting();
    int[] fewest = new int[layout.written().terms()];
    Arrays.fill(fewest, Integer.MAX_VALUE);
    for (int equation : layout.firstEquations()) {
      int[] degrees = checks.checkEquation(equation);
      Arrays.setAll(fewest, term -> Math.min(fewest[term], degrees[term]));
    }
    IntStream.range(0, layout.blocks()).forEach(checks::checkResponsesDiffer);
    for (int term = 0; term < layout.written().terms(); term++) {
      if (layout.terms().get(term).structure() == Structure.Dependence.SPATIAL) {
        continue;
      }
      checks.warnOfUnlinkedOccasions(term, warnings);
      checks.warnOfRivalParameter(term, warnings);
      if (fewest[term] < FEW_DEGREES) {
        warnings.accept(
            "Only %d degrees of freedom show how %s differ, so the intervals depend on the prior of Delta. Compare the results under another prior."
                .formatted(fewest[term], checks.levelsOf(term)));
      }
    }
    return fewest;
  }

  private int[] checkEquation(int equation) {
    int response = layout.responseOfEquation(equation);
    // Censored values alone cannot hold a coefficient under its flat prior.
    int[] all = sample.rowsOfEquation(equation);
    int[] rows = Arrays.stream(all).filter(row -> sample.censoring(response, row) == 0).toArray();
    if (rows.length == 0) {
      throw refusal(
          equation,
          all.length == 0
              ? "it has no values. Remove that response or occasion."
              : "every value is on a bound. Check the bounds, or remove that response.");
    }
    if (sample.scales().get(response).isCount()) {
      requireVariedCounts(equation, rows);
    }
    if (layout.areaLevel() && Arrays.stream(values(response, rows)).distinct().count() == 1) {
      throw refusal(
          equation, "it is the same in every area. Check the column, or remove that response.");
    }
    requireFullRank(equation, rows, sample.x(), layout.fixedColumns());
    // An added term has a proper prior, and needs nothing of the sample.
    int[] degrees = new int[layout.written().terms()];
    Arrays.setAll(degrees, term -> checkTerm(equation, term, rows));
    requireDistinctTerms(equation, rows);
    return degrees;
  }

  /** Checks one term in one equation, and returns the degrees of freedom between its levels. */
  private int checkTerm(int equation, int term, int[] rows) {
    RandomTerm random = sample.terms().get(term);
    requireFullRank(equation, rows, random.z(), layout.terms().get(term).columns());
    WithinLevels within = new WithinLevels(random, rows);
    if (within.levels() < 2) {
      throw refusal(
          equation,
          "the term \"%s\" has only one level, \"%s\", so nothing shows how its levels vary. Remove the term, or sample more levels.%s"
              .formatted(
                  name(term), random.levels().get(random.level()[rows[0]]), sharingRemedy()));
    }
    // The columns of a ridge are random like the levels' effects, so they use up no degrees of
    // freedom.
    double[][] free =
        IntStream.range(0, sample.x().length)
            .filter(
                column ->
                    layout.ridges().stream().noneMatch(ridge -> ridge.columns().contains(column)))
            .mapToObj(column -> sample.x()[column])
            .toArray(double[][]::new);
    Orthogonaliser varying = within.varying(free);
    int between =
        within.levels() - Math.max(0, free.length - varying.rank() - slopesInFixedPart(term));
    if (between < 1) {
      throw refusal(
          equation,
          "%d sampled clusters are too few to show how the levels of \"%s\" vary, beside the fixed terms that are constant within them. Sample more, or remove the random term or those fixed ones."
              .formatted(within.levels(), name(term)));
    }
    int response = layout.responseOfEquation(equation);
    boolean isCount = sample.scales().get(response).isCount();
    // A series differs from the residuals by its memory, and an area-level model has no residuals.
    if (layout.areaLevel() || (random.structure().dependence().isSeries() && !isCount)) {
      return between;
    }
    // A count's own variance is known, so a level needs no second row. That of a yes or no tells
    // nothing.
    boolean needsRepeats =
        !isCount || Arrays.stream(rows).allMatch(row -> most(response, row) == 1);
    if (needsRepeats && rows.length - within.rank() - varying.rank() < 1) {
      throw refusal(
          equation,
          "no cluster has enough units to tell the variation within %s from that between them. Check the grouping columns, use coarser clusters, or remove terms.%s"
              .formatted(levelsOf(term), sharingRemedy()));
    }
    if (isCount) {
      return Math.min(between, Math.max(0, boundedLevels(response, random, rows) - 1));
    }
    if (!varying.add(within.remainder(values(response, rows)))) {
      throw refusal(
          equation,
          "it does not vary within %s beyond what the terms explain, so its variance is 0. Remove that response, or the term that copies it."
              .formatted(levelsOf(term)));
    }
    return between;
  }

  /** The intercept's prior is flat, so the counts must hold it on both sides. */
  private void requireVariedCounts(int equation, int[] rows) {
    int response = layout.responseOfEquation(equation);
    double[] y = sample.y()[response];
    boolean none = Arrays.stream(rows).allMatch(row -> y[row] == 0);
    if (none || Arrays.stream(rows).allMatch(row -> y[row] == most(response, row))) {
      throw refusal(
          equation,
          "%s, so nothing bounds its level. Check the column, or remove that response.%s"
              .formatted(
                  none ? "it is 0 in every row" : "every trial is a success", sharingRemedy()));
    }
  }

  /**
   * The levels whose counts bound their effect on both sides. Only they speak against a huge
   * variance.
   */
  private int boundedLevels(int response, RandomTerm term, int[] rows) {
    BitSet below = new BitSet();
    BitSet above = new BitSet();
    for (int row : rows) {
      if (sample.y()[response][row] > 0) {
        below.set(term.level()[row]);
      }
      if (sample.y()[response][row] < most(response, row)) {
        above.set(term.level()[row]);
      }
    }
    below.and(above);
    return below.cardinality();
  }

  private double most(int response, int row) {
    return sample.scales().get(response).family().support().most(sample.trials(response, row));
  }

  /**
   * Counts a term's slopes that are fixed terms too. Projecting off the term removes those from the
   * variation within levels.
   */
  private int slopesInFixedPart(int term) {
    return (int)
        layout.terms().get(term).columns().stream()
            .filter(
                column ->
                    !column.equals(Layout.INTERCEPT) && layout.fixedColumns().contains(column))
            .count();
  }

  private void requireDistinctTerms(int equation, int[] rows) {
    // A structure tells its term from any other.
    List<Integer> independent =
        IntStream.range(0, layout.written().terms())
            .filter(term -> sample.terms().get(term).structure().isIndependent())
            .boxed()
            .toList();
    List<Integer> aliased =
        AliasedTerms.among(
            independent.stream().map(term -> sample.terms().get(term).on(rows)).toList());
    if (!aliased.isEmpty()) {
      throw refusal(
          equation,
          "the terms %s cannot be told apart: in this sample one describes variation that the rest describe too, so only the sum of their variances shows. Remove one of them, or the column that they share. Write a factor's slopes with one bar, as (f | g).%s"
              .formatted(
                  Spelling.list(aliased.stream().map(independent::get).map(this::name).toList()),
                  sharingRemedy()));
    }
  }

  private void requireFullRank(int equation, int[] rows, double[][] columns, List<String> names) {
    List<String> aliased =
        Orthogonaliser.aliased(Vectors.pick(columns, rows)).stream().map(names::get).toList();
    if (!aliased.isEmpty()) {
      throw refusal(
          equation,
          "on its %d rows with a value inside the bounds, these columns are aliased (zero, or combinations of earlier ones): %s. Remove the terms or merge levels.%s"
              .formatted(rows.length, Spelling.list(aliased), sharingRemedy()));
    }
  }

  /** A response that is a combination of others makes Sigma singular. */
  private void checkResponsesDiffer(int block) {
    int[] outcomes = layout.outcomesOfBlock(block);
    int size = outcomes.length;
    int p = layout.normalResponses();
    for (int outcome : outcomes) {
      if (layout.panel() && sample.rowsOf(outcome).length < 2) {
        throw new InputException(
            "%s has too few values of %s for its variance in a panel. Remove that response or occasion."
                .formatted(source, layout.outcomeLabel(outcome)));
      }
    }
    List<int[]> complete =
        Arrays.stream(sample.units())
            .filter(rows -> rows.length * p == size)
            .filter(rows -> layout.blockOf(sample.occasion()[rows[0]]) == block)
            .filter(
                rows ->
                    IntStream.range(0, size)
                        .allMatch(
                            k -> sample.isObserved(layout.responseOf(outcomes[k]), rows[k / p])))
            .toList();
    if (size == 1 || complete.isEmpty()) {
      return;
    }
    WithinLevels within =
        new WithinLevels(
            sample.terms().get(sample.clusterTerm()),
            complete.stream().mapToInt(rows -> rows[0]).toArray());
    Orthogonaliser basis = within.varying(sample.x());
    if (complete.size() - within.rank() - basis.rank() < size) {
      return;
    }
    for (int k = 0; k < size; k++) {
      int wave = k / p;
      int[] rows = complete.stream().mapToInt(unit -> unit[wave]).toArray();
      if (!basis.add(within.remainder(values(layout.responseOf(outcomes[k]), rows)))) {
        throw refusal(
            layout.equationOf(outcomes[k]),
            "within clusters it is an exact combination of the other responses"
                + (layout.panel() ? " and occasions" : "")
                + ". Remove one of them.");
      }
    }
  }

  /**
   * Warns of a term with a level for each row, if the family has a parameter for the same extra
   * variation.
   */
  private void warnOfRivalParameter(int term, Consumer<String> warnings) {
    for (int equation : layout.firstEquations()) {
      if (layout.familyParameters(equation).isEmpty()) {
        continue;
      }
      int[] rows = sample.rowsOfEquation(equation);
      Family family = sample.scales().get(layout.responseOfEquation(equation)).family();
      Optional<Family> narrower =
          Family.installed().stream()
              .filter(other -> other.wider().equals(Optional.of(family)))
              .findFirst();
      if (narrower.isPresent()
          && new WithinLevels(sample.terms().get(term), rows).levels() == rows.length) {
        warnings.accept(
            "Each level of \"%s\" has one row of %s, so its effects and the %s describe the same variation, and the chains may not converge. Use family = \"%s\" with that term."
                .formatted(
                    name(term),
                    layout.equationLabel(equation),
                    family.parameters().get(0).name(),
                    narrower.get().name()));
        return;
      }
    }
  }

  private void warnOfUnlinkedOccasions(int term, Consumer<String> warnings) {
    List<BitSet> levels = new ArrayList<>();
    for (int equation = 0; equation < layout.equations(); equation++) {
      BitSet seen = new BitSet();
      Arrays.stream(Vectors.pick(sample.terms().get(term).level(), sample.rowsOfEquation(equation)))
          .forEach(seen::set);
      levels.add(seen);
    }
    int p = layout.equationsPerPeriod();
    for (int equation = p; equation < layout.equations(); equation++) {
      if (!levels.get(equation).intersects(levels.get(equation - p))) {
        warnings.accept(
            "No %s has both %s and %s, so the correlation of their effects comes from the prior alone. Check that they keep their ids over occasions."
                .formatted(
                    sample.terms().size() == 1
                        ? "cluster"
                        : "level of " + Spelling.quote(name(term)),
                    layout.equationLabel(equation - p),
                    layout.equationLabel(equation)));
      }
    }
  }

  private double[] values(int response, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> sample.netOfOffset(response, row)).toArray();
  }

  private String name(int term) {
    return layout.terms().get(term).name();
  }

  private String levelsOf(int term) {
    return sample.terms().size() == 1 ? "clusters" : "the levels of " + Spelling.quote(name(term));
  }

  private String sharingRemedy() {
    return layout.periods() > 1
        ? " Each occasion has its own coefficients and effects, unless per_occasion = false."
        : "";
  }

  private InputException refusal(int equation, String causeAndRemedy) {
    return new InputException(
        "%s cannot identify the model for \"%s\"%s: %s"
            .formatted(
                source,
                layout.responses().get(layout.responseOfEquation(equation)),
                layout.perOccasion() ? layout.during(layout.periodOfEquation(equation)) : "",
                causeAndRemedy));
  }
}
