package dev.canvass.multilevel;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Coding;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Formula.Bar;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Terms;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Variable;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A formula bound to its training data. It codes new rows as it coded those. */
public final class ModelFrame {
  /** Terms of the level-1 variance that leave it constant. */
  public static final Terms CONSTANT_VARIANCE = new Terms(true, List.of());

  private record CodedTerm(String name, Coding coding, Levels grouping) {}

  private final Formula formula;
  private final Table table;
  private final Constants constants;
  private final Coding fixed;
  private final Coding variance;
  private final Coding offset;
  private final Function<Table, double[]> response;
  private final List<CodedTerm> random = new ArrayList<>();
  private final MixedDesign design;

  /** Leaves out, with a warning, the rows that lack a value which the model reads. */
  public ModelFrame(Formula written, Terms varianceTerms, Table whole, Consumer<String> warnings) {
    requireOneResponseAndGroups(written);
    Formula named = written.withColumnsOf(whole, List.of());
    List<String> read = new ArrayList<>(named.responseColumns());
    read.addAll(named.covariates());
    read.addAll(varianceTerms.columns());
    read.addAll(named.groupingColumns());
    CompleteRows complete = CompleteRows.of(whole, read);
    complete.notice().ifPresent(warnings);
    table = complete.table();
    constants = new Constants(whole);
    formula = named.withBarsSettled(table, constants, warnings);
    response = Variable.response(formula.left().get(0), constants);
    fixed = new Coding(formula.fixed(), table, constants);
    offset = new Coding(formula.offset(), table, constants);
    variance = new Coding(varianceTerms, table, constants);
    Map<List<String>, Levels> groupings = new HashMap<>();
    List<String> names = formula.termNames();
    for (Bar term : formula.random()) {
      Levels grouping = groupings.computeIfAbsent(term.grouping(), by -> Levels.of(by, table));
      if (grouping.count() < 2) {
        throw new InputException(
            "%s has only one group of \"%s\", so its variance cannot be estimated. Remove the term."
                .formatted(table.source(), term.groupName()));
      }
      random.add(
          new CodedTerm(
              names.get(random.size()), new Coding(term.terms(), table, constants), grouping));
    }
    random.sort(Comparator.comparingInt(term -> -term.grouping().count()));
    design = code(table, response.apply(table), Levels::codes);
  }

  /** The training rows. Random terms with more groups come first, as in lme4. */
  public MixedDesign design() {
    return design;
  }

  /** New rows in the training data's labels. Refuses those that code a column otherwise. */
  public Table admit(Table rows) {
    Table labelled = rows.labelledLike(table);
    Stream.concat(Stream.of(fixed, offset, variance), random.stream().map(CodedTerm::coding))
        .forEach(coding -> coding.check(labelled));
    return labelled;
  }

  /** A column that the response needs and that the rows lack, if there is one. */
  public Optional<String> lacking(Table rows) {
    return formula.responseColumns().stream().filter(name -> rows.find(name).isEmpty()).findFirst();
  }

  /** The left side on each row, or NaN. */
  public double[] responses(Table rows) {
    return lacking(rows).isEmpty()
        ? response.apply(rows)
        : DoubleStream.generate(() -> Double.NaN).limit(rows.rows()).toArray();
  }

  /** What a {@link MixedDesign}'s response leaves out on each row. */
  public double[] offsets(Table rows) {
    return Arrays.copyOf(offset.sum(rows), rows.rows());
  }

  public Levels grouping(int term) {
    return random.get(term).grouping();
  }

  /** The training rows that are complete. */
  public Table table() {
    return table;
  }

  /** The columns that the mean depends on and that are read as numbers. */
  public List<String> numericCovariates() {
    Set<String> factors = new HashSet<>(fixed.factorColumns());
    factors.addAll(offset.factorColumns());
    random.forEach(term -> factors.addAll(term.coding().factorColumns()));
    return formula.covariates().stream().filter(name -> !factors.contains(name)).sorted().toList();
  }

  /** The {@link #numericCovariates} on some rows, as {@code [covariate][row]}. */
  public double[][] covariates(Table rows) {
    return numericCovariates().stream()
        .map(name -> constants.numbers(rows.column(name)))
        .toArray(double[][]::new);
  }

  /** New rows, whose groups are not looked at. They need not have the response. */
  public MixedDesign ungrouped(Table rows) {
    int[] unseen = new int[rows.rows()];
    Arrays.fill(unseen, RandomDesign.UNSEEN);
    return code(rows, responses(rows), grouping -> unseen);
  }

  /** New rows, matched to the training groups by label. They need not have the response. */
  MixedDesign grouped(Table rows) {
    return code(rows, responses(rows), grouping -> grouping.match(rows));
  }

  /** The combinations of all the grouping columns. */
  Levels cells() {
    return Levels.of(formula.groupingColumns(), table);
  }

  private MixedDesign code(Table rows, double[] y, Function<Levels, int[]> groups) {
    Vectors.addScaled(y, -1, offsets(rows), y.length);
    List<RandomDesign> terms =
        random.stream()
            .map(
                term ->
                    new RandomDesign(
                        term.name(),
                        term.coding().names(),
                        groups.apply(term.grouping()),
                        term.grouping().count(),
                        term.coding().matrix(rows)))
            .toList();
    int columns = variance.names().size();
    return new MixedDesign(
        y,
        fixed.names(),
        fixed.matrix(rows),
        terms,
        variance.names().subList(1, columns),
        Arrays.copyOfRange(variance.matrix(rows), 1, columns));
  }

  private static void requireOneResponseAndGroups(Formula formula) {
    if (formula.trials().isPresent()) {
      throw new InputException(
          "The formula's trials make the response binomial, and this fits normal ones. Use canvass"
              + " fit.");
    }
    if (formula.responses().size() > 1) {
      throw new InputException(
          "The formula has several responses. Fit one at a time, or use canvass fit.");
    }
    if (!formula.fixed().ridges().isEmpty()) {
      throw new InputException(
          "ridge() needs a sampled prior, which a fit by likelihood has not. Remove it, or use"
              + " canvass fit.");
    }
    if (formula.random().isEmpty()) {
      throw new InputException("The formula has no random term. Add one, such as (1 | group).");
    }
  }
}
