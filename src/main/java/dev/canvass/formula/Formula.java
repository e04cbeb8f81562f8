package dev.canvass.formula;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model formula in lme4's syntax.
 *
 * @param left the responses as they are written, such as {@code log(y)}
 * @param trials the n of a binomial's {@code y | trials(n)} or {@code cbind(y, n - y)}
 * @param fixed the terms with fixed coefficients
 * @param random the terms with a coefficient for each level; {@code a/b} and {@code ||} are already
 *     expanded
 * @param offset the parts of the mean whose coefficient is 1
 * @param doubleBars those whose parts the data have yet to settle
 */
public record Formula(
    String text,
    List<Expression> left,
    Optional<Expression> trials,
    Terms fixed,
    Terms offset,
    List<Bar> random,
    List<DoubleBar> doubleBars) {
  /** {@code (terms | group)}, where a group is a combination of the grouping columns' labels. */
  public record Bar(Terms terms, List<String> grouping, Source source) {
    /** Why the formula has a term. */
    public enum Source {
      WRITTEN,
      /** It is the second of the two terms that a spatial one stands for. */
      SPATIAL_PART,
      ADDED_INTERCEPT,
      /** Its only column is the fixed terms' standardised sum, which no term can state. */
      ADDED_SLOPE
    }

    public Bar(Terms terms, List<String> grouping) {
      this(terms, grouping, Source.WRITTEN);
    }

    public boolean spatialPart() {
      return source == Source.SPATIAL_PART;
    }

    /** Whether an adaptive fit has added it. */
    public boolean isAdded() {
      return source == Source.ADDED_INTERCEPT || source == Source.ADDED_SLOPE;
    }

    public String groupName() {
      return String.join(":", grouping);
    }

    /** Whether it groups by just these columns, in any order. */
    public boolean groupsBy(Collection<String> columns) {
      return Set.copyOf(grouping).equals(Set.copyOf(columns));
    }
  }

  public static Formula parse(String text) {
    return new FormulaParser(text).formula();
  }

  /** Each response's column. */
  public List<String> responses() {
    return left.stream().map(Formula::column).toList();
  }

  /** All the columns that the left side reads. */
  public List<String> responseColumns() {
    return Stream.concat(left.stream(), trials.stream())
        .flatMap(Expression::columns)
        .distinct()
        .toList();
  }

  public boolean hasDot() {
    return !new FormulaParser(text).parsed().dots.isEmpty();
  }

  /**
   * The formula with its dot written out: all columns that have a name, but the responses and some
   * others.
   */
  public Formula withColumnsOf(Table table, List<String> others) {
    if (!hasDot()) {
      return this;
    }
    FormulaParser parser = new FormulaParser(text).parsed();
    List<Column> excluded =
        Stream.concat(responseColumns().stream(), others.stream()).map(table::column).toList();
    // A column keeps the formula's spelling of its name, or a minus sign would not remove it.
    Map<Column, String> spelt = new HashMap<>();
    parser.named.forEach(name -> spelt.put(table.column(name), name));
    List<String> names =
        table.columns().stream()
            .filter(column -> !column.name().isEmpty() && !excluded.contains(column))
            .map(column -> new Expression.Name(spelt.getOrDefault(column, column.name())).label())
            .toList();
    if (names.isEmpty()) {
      throw new InputException(
          "The formula's dot stands for no column of %s. Write 1 instead."
              .formatted(table.source()));
    }
    StringBuilder written = new StringBuilder(text);
    for (int dot = parser.dots.size() - 1; dot >= 0; dot--) {
      int place = parser.dots.get(dot);
      written.replace(place, place + 1, "(" + String.join(" + ", names) + ")");
    }
    return parse(written.toString());
  }

  /** The formula with the parts that its {@link DoubleBar}s have on some complete rows. */
  public Formula withBarsSettled(Table table, Constants constants, Consumer<String> warnings) {
    List<Bar> settled = new ArrayList<>(random);
    for (DoubleBar bar : doubleBars) {
      int first = bar.first() + settled.size() - random.size();
      settled.subList(first, first + bar.parts().size()).clear();
      settled.addAll(first, bar.partsOn(table, constants, warnings));
    }
    return new Formula(text, left, trials, fixed, offset, List.copyOf(settled), List.of());
  }

  /** With a spatial part for some of its terms. These come after all the terms that are written. */
  public Formula withSpatialParts(int[] terms) {
    return withBars(
        written(),
        Arrays.stream(terms)
            .mapToObj(random::get)
            .map(bar -> new Bar(bar.terms(), bar.grouping(), Bar.Source.SPATIAL_PART)));
  }

  /**
   * With an adaptive fit's terms in the place of any that it has. They come last, and its text
   * stays as it is.
   *
   * @param slopeGrouping empty if there is no slope
   */
  public Formula withAdded(List<List<String>> intercepts, List<String> slopeGrouping) {
    return withBars(
        random.stream().filter(bar -> !bar.isAdded()).toList(),
        Stream.concat(
            intercepts.stream()
                .map(each -> new Bar(new Terms(true, List.of()), each, Bar.Source.ADDED_INTERCEPT)),
            Stream.of(slopeGrouping)
                .filter(each -> !each.isEmpty())
                .map(each -> new Bar(new Terms(false, List.of()), each, Bar.Source.ADDED_SLOPE))));
  }

  public Formula withoutAdded() {
    return withAdded(List.of(), List.of());
  }

  private Formula withBars(List<Bar> first, Stream<Bar> others) {
    return new Formula(
        text,
        left,
        trials,
        fixed,
        offset,
        Stream.concat(first.stream(), others).toList(),
        doubleBars);
  }

  /** The random terms without the spatial parts and the added ones. */
  public List<Bar> written() {
    return random.stream().filter(bar -> bar.source() == Bar.Source.WRITTEN).toList();
  }

  /** The written term that a term is, or is the spatial part of. */
  public int writtenAs(int term) {
    Bar bar = random.get(term);
    return bar.spatialPart() ? random.indexOf(new Bar(bar.terms(), bar.grouping())) : term;
  }

  /** An expression without I() and parentheses around it. */
  public static Expression bare(Expression written) {
    return written instanceof Expression.Call call && List.of("", "I").contains(call.function())
        ? bare(call.first())
        : written;
  }

  static String column(Expression response) {
    return response.columns().findFirst().orElseThrow();
  }

  /**
   * The random terms' names, as lme4 gives them: a grouping that recurs is g, g.1, g.2. That of a
   * spatial part ends in "spatial", and that of an added slope in "slope".
   */
  public List<String> termNames() {
    Set<String> names = new LinkedHashSet<>();
    for (Bar term : random) {
      String name =
          term.spatialPart()
              ? List.copyOf(names).get(writtenAs(names.size())) + " spatial"
              : term.groupName() + (term.source() == Bar.Source.ADDED_SLOPE ? " slope" : "");
      for (int repeat = 1; !names.add(name); repeat++) {
        name = term.groupName() + "." + repeat;
      }
    }
    return List.copyOf(names);
  }

  /**
   * The places of the written terms that a user's name stands for: all that group by its columns,
   * in any order, or the one that is named g.1 and so on. Refuses a name that stands for none.
   */
  public int[] termsNamed(String name) {
    List<String> columns = Arrays.stream(name.split(":", -1)).map(Labels::tidy).toList();
    List<String> names = termNames();
    int[] terms =
        IntStream.range(0, written().size())
            .filter(term -> random.get(term).groupsBy(columns) || names.get(term).equals(name))
            .toArray();
    if (terms.length == 0) {
      throw new InputException(
          "The formula has no random term \"%s\". %s"
              .formatted(name, Spelling.suggest(name, names)));
    }
    return terms;
  }

  /** The columns after any bar. */
  public List<String> groupingColumns() {
    return random.stream().flatMap(term -> term.grouping().stream()).distinct().toList();
  }

  /** The columns that the fixed terms, the terms before any bar and the offset read. */
  public List<String> covariates() {
    return Stream.of(
            fixed.columns().stream(),
            random.stream().flatMap(term -> term.terms().columns().stream()),
            offset.columns().stream())
        .flatMap(names -> names)
        .distinct()
        .toList();
  }
}
