package dev.canvass.multilevel;

import dev.canvass.formula.Levels;
import dev.canvass.formula.Nesting;
import java.util.Arrays;
import java.util.List;

/**
 * The columns of one random term, whose coefficients are N(0, Sigma) in each group.
 *
 * @param name the grouping's name, made unique as lme4 does
 * @param names the coefficients that Sigma covers
 * @param groups each row's group, or {@link #UNSEEN}
 * @param columns one for each name, or several independent sets of them that share Sigma
 */
public record RandomDesign(
    String name, List<String> names, int[] groups, int groupCount, double[][] columns) {
  /** The group of a new row that no training row shares. */
  public static final int UNSEEN = Levels.ABSENT;

  int dimension() {
    return names.size();
  }

  int effects() {
    return groupCount * columns.length;
  }

  Nesting.TermGroups forNesting() {
    return new Nesting.TermGroups(name, groups, groupCount, columns.length);
  }

  double rowsPerGroup() {
    return (double) groups.length / groupCount;
  }

  /** A coefficient's name as users write it. */
  String label(int coefficient) {
    return names.get(coefficient) + "|" + name;
  }

  RandomDesign withColumns(double[][] others) {
    return new RandomDesign(name, names, groups, groupCount, others);
  }

  /** The same columns in other groups, which are renumbered to leave no gaps. */
  public RandomDesign withGroups(int[] codes) {
    int[] used = Arrays.stream(codes).distinct().sorted().toArray();
    int[] renumbered = Arrays.stream(codes).map(code -> Arrays.binarySearch(used, code)).toArray();
    return new RandomDesign(name, names, renumbered, used.length, columns);
  }
}
