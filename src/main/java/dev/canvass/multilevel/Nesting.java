package dev.canvass.multilevel;

import dev.canvass.input.InputException;
import dev.canvass.table.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits random terms into a chain, in which each group lies within one of the term before, and the
 * rest, which are crossed with it. Nesting is read from the data, not from the formula.
 *
 * @param chain from the outermost term to the innermost
 */
record Nesting(List<Integer> chain, List<Integer> crossed) {
  /** Crossed effects share one dense matrix, whose cost grows as the cube of their number. */
  static final int MOST_CROSSED_EFFECTS = 2000;

  /** Takes the chain with the most effects. A term with one group counts as crossed. */
  static Nesting of(List<RandomDesign> terms) {
    List<Integer> order =
        IntStream.range(0, terms.size())
            .boxed()
            .filter(term -> terms.get(term).groupCount() > 1)
            .sorted(Comparator.comparingInt(term -> terms.get(term).groupCount()))
            .toList();
    Comparator<List<Integer>> byEffects = Comparator.comparingLong(chain -> effects(terms, chain));
    List<List<Integer>> chains = new ArrayList<>();
    for (int term : order) {
      List<Integer> chain =
          new ArrayList<>(
              chains.stream()
                  .filter(outer -> nests(terms.get(outer.get(outer.size() - 1)), terms.get(term)))
                  .max(byEffects)
                  .orElse(List.of()));
      chain.add(term);
      chains.add(chain);
    }
    List<Integer> chain = chains.stream().max(byEffects).orElse(List.of());
    List<Integer> crossed =
        IntStream.range(0, terms.size()).boxed().filter(term -> !chain.contains(term)).toList();
    if (effects(terms, crossed) > MOST_CROSSED_EFFECTS) {
      throw new InputException(
          ("The groups of %s are crossed with those of \"%s\" and have %d effects, but at most %d"
                  + " can be crossed. If they are nested and labels recur, write (1 | outer/inner)."
                  + " Otherwise merge groups, or remove a term.")
              .formatted(
                  Spelling.list(crossed.stream().map(term -> terms.get(term).name()).toList()),
                  terms.get(chain.get(chain.size() - 1)).name(),
                  effects(terms, crossed),
                  MOST_CROSSED_EFFECTS));
    }
    return new Nesting(chain, crossed);
  }

  /** For each inner group, the outer group of one of its rows. */
  static int[] parents(RandomDesign outer, RandomDesign inner) {
    int[] parents = new int[inner.groupCount()];
    for (int row = 0; row < inner.groups().length; row++) {
      parents[inner.groups()[row]] = outer.groups()[row];
    }
    return parents;
  }

  private static boolean nests(RandomDesign outer, RandomDesign inner) {
    int[] parents = parents(outer, inner);
    for (int row = 0; row < inner.groups().length; row++) {
      if (parents[inner.groups()[row]] != outer.groups()[row]) {
        return false;
      }
    }
    return true;
  }

  private static long effects(List<RandomDesign> terms, List<Integer> some) {
    return some.stream().mapToLong(term -> terms.get(term).effects()).sum();
  }
}
