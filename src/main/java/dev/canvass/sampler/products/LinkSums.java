package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.stream.IntStream;

/**
 * One pattern's Z_t'Z_s for a term t and another term s. A <em>link</em> is a pair of their levels
 * that share a unit, so there are never more links than units.
 *
 * @param entry each link's level of t, as its place in t's {@link LevelSums}
 * @param otherLevel each link's level of s
 * @param link each unit's
 * @param zz {@code [column of t][column of s][link]}
 */
public record LinkSums(int otherTerm, int[] entry, int[] otherLevel, int[] link, double[][][] zz) {
  static LinkSums of(PatternUnits units, int term, LevelSums own, int otherTerm) {
    int[] other = units.level[otherTerm];
    int[] link = new int[units.units];
    IntStream.Builder firstUnits = IntStream.builder();
    int links = 0;
    int previous = 0;
    for (int unit : Ordering.by(own.entry(), other)) {
      if (links == 0
          || own.entry()[unit] != own.entry()[previous]
          || other[unit] != other[previous]) {
        firstUnits.add(unit);
        links++;
      }
      link[unit] = links - 1;
      previous = unit;
    }
    double[][][] zz = new double[units.z[term].length][units.z[otherTerm].length][links];
    LevelSums.accumulate(units.z[term], units.z[otherTerm], link, zz);
    int[] firsts = firstUnits.build().toArray();
    return new LinkSums(
        otherTerm, Vectors.pick(own.entry(), firsts), Vectors.pick(other, firsts), link, zz);
  }

  LinkSums copy() {
    return new LinkSums(otherTerm, entry, otherLevel, link, LevelSums.copy(zz));
  }
}
