package dev.canvass.model.term;

import dev.canvass.formula.Nesting;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * One random term in the sample. It need not be the design's sampling unit.
 *
 * @param levels the labels of its sampled levels, and after them, unless it is independent, of all
 *     the others
 * @param level each row's place among them
 * @param z {@code [column][row]}
 * @param sampled how many of the levels, from the first, are sampled
 */
public record RandomTerm(
    List<String> levels, int[] level, double[][] z, Structure structure, int sampled) {
  public RandomTerm(List<String> levels, int[] level, double[][] z, Structure structure) {
    this(levels, level, z, structure, Arrays.stream(level).max().orElseThrow() + 1);
  }

  public int count() {
    return levels.size();
  }

  /** Whether each of its levels lies within one of another term's. */
  public boolean isNestedIn(RandomTerm outer) {
    return Nesting.nests(outer.level, level);
  }

  /** Whether the two put the rows in the same groups. */
  public boolean groupsLike(RandomTerm other) {
    return isNestedIn(other) && other.isNestedIn(this);
  }

  /** On some of the rows. It keeps any level that they leave empty. */
  public RandomTerm on(int[] rows) {
    return new RandomTerm(
        levels, Vectors.pick(level, rows), Vectors.pick(z, rows), structure, sampled);
  }
}
