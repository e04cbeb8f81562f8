package dev.canvass.population.frame;

import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The unit in which a list of cells gives its counts. They can be relative only if the list does
 * not include the sample.
 */
public enum CountScale {
  /** The counts are numbers of units, or estimates of those. */
  UNITS,

  /** The counts add up to 1, 100 or 1,000, on each occasion or within each level of a term. */
  SHARES,

  /**
   * The counts have fractions and add up to fewer units than were sampled, as counts in thousands
   * do.
   */
  MULTIPLES;

  /** Whether the counts give only the cells' sizes in relation to each other. */
  public boolean isRelative() {
    return this != UNITS;
  }

  static CountScale of(double[] counts, int[] occasion, Groups groups, Sample sample) {
    int occasions = sample.layout().occasions().size();
    double[] listed = Vectors.sumByClass(counts, occasion, occasions);
    double[] sampled =
        Vectors.sumByClass(
            IntStream.range(0, sample.rows()).mapToDouble(sample::unitsIn).toArray(),
            sample.occasion(),
            occasions);
    boolean fewerThanSampled =
        Arrays.stream(listed).max().orElse(0) < Arrays.stream(sampled).max().orElse(0);
    List<int[]> levels =
        Arrays.stream(groups.level()).map(level -> Vectors.pick(level, groups.ofRow())).toList();
    boolean areShares = addUpAsShares(counts, occasion, occasions, levels);
    if (areWhole(counts)) {
      return fewerThanSampled && areShares ? SHARES : UNITS;
    }
    return areShares ? SHARES : fewerThanSampled ? MULTIPLES : UNITS;
  }

  /**
   * Whether counts add up as {@link #SHARES} do. Whole numbers can only be percentages.
   *
   * @param occasion each row's occasion, which is negative where it is unknown
   * @param levels each row's level of each term, which is negative where it is unknown
   */
  public static boolean addUpAsShares(
      double[] counts, int[] occasion, int occasions, List<int[]> levels) {
    double[] listed = Vectors.sumByClass(counts, occasion, occasions);
    if (areWhole(counts)) {
      return allAre(100, listed);
    }
    return areShares(listed)
        || areShares(new double[] {Arrays.stream(listed).sum()})
        || levels.stream()
            .anyMatch(level -> areShares(sumsByLevel(counts, level, occasion, occasions)));
  }

  private static double[] sumsByLevel(double[] counts, int[] level, int[] occasion, int occasions) {
    int[] cells = new int[counts.length];
    Arrays.setAll(cells, row -> occasion[row] < 0 ? -1 : level[row] * occasions + occasion[row]);
    return Vectors.sumByClass(counts, cells, Arrays.stream(cells).reduce(0, Math::max) + 1);
  }

  private static boolean areWhole(double[] counts) {
    return Arrays.stream(counts).allMatch(count -> count == Math.rint(count));
  }

  private static boolean areShares(double[] sums) {
    return DoubleStream.of(1, 100, 1000).anyMatch(whole -> allAre(whole, sums));
  }

  /** Published shares are rounded, so their sum may miss the whole by a little. */
  private static boolean allAre(double whole, double[] sums) {
    double slack = Math.min(0.02 * whole, 2);
    return Arrays.stream(sums).anyMatch(sum -> sum > 0)
        && Arrays.stream(sums).allMatch(sum -> sum == 0 || Math.abs(sum - whole) <= slack);
  }
}
