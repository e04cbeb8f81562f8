package dev.canvass.multilevel.extrapolation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The paper's section 4.1: the minority is the cluster whose hull is nearest to the set. If the
 * second nearest is no more than 5% further, the two are merged and the rule is applied again.
 */
final class MinorityRule {
  private static final double MARGIN = 0.05;

  private MinorityRule() {}

  /**
   * The clusters that make up the minority, which are all of them if none stands out.
   *
   * @param parts sets of clusters that partition them all
   * @param distance the set's distance from the hull of a union of clusters
   */
  static Set<Integer> choose(List<Set<Integer>> parts, ToDoubleFunction<Set<Integer>> distance) {
    List<Set<Integer>> left = new ArrayList<>(parts);
    while (left.size() > 1) {
      left.sort(Comparator.comparingDouble(distance));
      if (distance.applyAsDouble(left.get(1))
          > (1 + MARGIN) * distance.applyAsDouble(left.get(0))) {
        break;
      }
      left.add(union(left.remove(0), left.remove(0)));
    }
    return left.get(0);
  }

  static Set<Integer> union(Set<Integer> first, Set<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).collect(Collectors.toUnmodifiableSet());
  }
}
