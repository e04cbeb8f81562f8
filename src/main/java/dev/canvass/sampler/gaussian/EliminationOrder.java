package dev.canvass.sampler.gaussian;

import dev.canvass.formula.Nesting;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.MinimumDegree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The order of all terms' levels in the effects' precision, which decides how sparse its factor is.
 *
 * <p>Among independent terms the nested ones come first, from the innermost. Eliminating a level
 * then touches only its ancestors and the crossed levels that it meets, so only the crossed terms'
 * corner fills in. Where levels have neighbours, the order is that of {@link MinimumDegree}.
 */
final class EliminationOrder {
  private final List<RandomTerm> terms;

  /** All levels are numbered term after term. This is each term's first, and then their number. */
  private final int[] start;

  private EliminationOrder(List<RandomTerm> terms) {
    this.terms = terms;
    this.start = new int[terms.size() + 1];
    for (int term = 0; term < terms.size(); term++) {
      start[term + 1] = start[term] + terms.get(term).count();
    }
  }

  /** The row of each level's first effect, as {@code [term][level]}. */
  static int[][] firstRows(Sample sample) {
    EliminationOrder order = new EliminationOrder(sample.terms());
    int[][] rows = sample.terms().stream().map(term -> new int[term.count()]).toArray(int[][]::new);
    int next = 0;
    for (int level :
        sample.layout().isStructured() ? order.byDegree() : order.byNesting(sample.nesting())) {
      int found = Arrays.binarySearch(order.start, level);
      int term = found < 0 ? -found - 2 : found;
      rows[term][level - order.start[term]] = next;
      next += sample.layout().effects(term);
    }
    return rows;
  }

  private int[] byNesting(Nesting nesting) {
    List<Integer> order = new ArrayList<>(nesting.chain());
    Collections.reverse(order);
    nesting.crossed().stream()
        .sorted(Comparator.comparingInt(term -> -terms.get(term).count()))
        .forEach(order::add);
    return order.stream()
        .flatMapToInt(term -> IntStream.range(start[term], start[term + 1]))
        .toArray();
  }

  private int[] byDegree() {
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (int term = 0; term < terms.size(); term++) {
      for (Structure.Part part : terms.get(term).structure().parts()) {
        numbered(term, part.matrix().row()).forEach(from);
        numbered(term, part.matrix().column()).forEach(to);
      }
      for (int other = 0; other < term; other++) {
        numbered(term, terms.get(term).level()).forEach(from);
        numbered(other, terms.get(other).level()).forEach(to);
      }
    }
    return MinimumDegree.order(start[terms.size()], from.build().toArray(), to.build().toArray());
  }

  private IntStream numbered(int term, int[] levels) {
    return Arrays.stream(levels).map(level -> start[term] + level);
  }
}
