package dev.canvass.formula;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits random terms into a chain, in which each level lies within one of the term before, and the
 * rest, which are crossed with it. Nesting is read from the data, not from the formula.
 *
 * @param chain from the outermost term to the innermost
 */
public record Nesting(List<Integer> chain, List<Integer> crossed) {
  /** Crossed effects fill a dense matrix, whose cost grows as the cube of their number. */
  public static final int MOST_CROSSED_EFFECTS = 2000;

  /**
   * What the split needs to know of a random term.
   *
   * @param level each row's
   * @param width the effects of one level
   */
  public record TermGroups(String name, int[] level, int levels, int width) {
    public long effects() {
      return (long) levels * width;
    }
  }

  /** The effects of the terms that are crossed with the chain. */
  public static long crossedEffects(List<TermGroups> terms) {
    return effects(terms, split(terms).crossed);
  }

  /** Takes the chain with the most effects. A term with one level counts as crossed. */
  private static Nesting split(List<TermGroups> terms) {
    List<Integer> order =
        IntStream.range(0, terms.size())
            .boxed()
            .filter(term -> terms.get(term).levels() > 1)
            .sorted(Comparator.comparingInt(term -> terms.get(term).levels()))
            .toList();
    Comparator<List<Integer>> byEffects = Comparator.comparingLong(chain -> effects(terms, chain));
    List<List<Integer>> chains = new ArrayList<>();
    for (int term : order) {
      List<Integer> chain =
          new ArrayList<>(
              chains.stream()
                  .filter(
                      outer ->
                          nests(
                              terms.get(outer.get(outer.size() - 1)).level(),
                              terms.get(term).level()))
                  .max(byEffects)
                  .orElse(List.of()));
      chain.add(term);
      chains.add(chain);
    }
    List<Integer> chain = chains.stream().max(byEffects).orElse(List.of());
    List<Integer> crossed =
        IntStream.range(0, terms.size()).boxed().filter(term -> !chain.contains(term)).toList();
    return new Nesting(chain, crossed);
  }

  /** Splits the terms, and refuses too many crossed effects. */
  public static Nesting of(List<TermGroups> terms) {
    Nesting nesting = split(terms);
    List<Integer> chain = nesting.chain;
    List<Integer> crossed = nesting.crossed;
    if (!chain.isEmpty() && effects(terms, crossed) > MOST_CROSSED_EFFECTS) {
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
    return nesting;
  }

  /** For each inner level, the outer level of one of its rows. */
  public static int[] parents(int[] outer, int[] inner) {
    int[] parents = new int[Arrays.stream(inner).max().orElse(-1) + 1];
    for (int row = 0; row < inner.length; row++) {
      parents[inner[row]] = outer[row];
    }
    return parents;
  }

  /** Whether the rows of each inner level share their outer level. */
  public static boolean nests(int[] outer, int[] inner) {
    return Arrays.equals(Vectors.pick(parents(outer, inner), inner), outer);
  }

  private static long effects(List<TermGroups> terms, List<Integer> some) {
    return some.stream().mapToLong(term -> terms.get(term).effects()).sum();
  }
}
