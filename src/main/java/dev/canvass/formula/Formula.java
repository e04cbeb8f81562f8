package dev.canvass.formula;

import dev.canvass.input.InputException;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model formula in lme4's syntax.
 *
 * @param responses the columns on the left side
 * @param fixed the terms with fixed coefficients
 * @param random the terms with a coefficient for each level; {@code a/b} and {@code ||} are already
 *     expanded
 */
public record Formula(
    String text, List<String> responses, Terms fixed, Offset offset, List<Bar> random) {
  /** {@code (terms | group)}, where a group is a combination of the grouping columns' labels. */
  public record Bar(Terms terms, List<String> grouping) {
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

  /** The random terms' names, as lme4 gives them: a grouping that recurs is g, g.1, g.2. */
  public List<String> termNames() {
    Set<String> names = new LinkedHashSet<>();
    for (Bar term : random) {
      String name = term.groupName();
      for (int repeat = 1; !names.add(name); repeat++) {
        name = term.groupName() + "." + repeat;
      }
    }
    return List.copyOf(names);
  }

  /**
   * The places of the terms that a user's name stands for: all that group by its columns, in any
   * order, or the one that is named g.1 and so on. Refuses a name that stands for none.
   */
  public int[] termsNamed(String name) {
    List<String> columns = Arrays.stream(name.split(":", -1)).map(Labels::tidy).toList();
    List<String> names = termNames();
    int[] terms =
        IntStream.range(0, random.size())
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
            offset.columns())
        .flatMap(names -> names)
        .distinct()
        .toList();
  }
}
