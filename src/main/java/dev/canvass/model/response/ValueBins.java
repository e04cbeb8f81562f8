package dev.canvass.model.response;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A response's sampled values, sorted into bins that are about equally wide in normal scores. A
 * <em>heap</em> is a value that many units share, and has a bin of its own. The two outer bins are
 * the <em>tails</em>, which keep enough values to show how far the distribution reaches.
 */
public final class ValueBins {
  /** A value is a heap if this share of the units have it, and at least {@link #FEWEST_IN_HEAP}. */
  public static final double LEAST_HEAP = 0.01;

  private static final int FEWEST_IN_HEAP = 5;
  private static final int FEWEST_IN_TAIL = 3;

  /** A tail has this many values for each root of the sample's size. */
  private static final double TAIL = 0.4;

  /** A bin spans this many normal scores, over the fourth root of the sample's size. */
  private static final double WIDTH = 1.7;

  /** A value is beyond a gap if it lies this many times as far above the least as the next does. */
  private static final double GAP = 3;

  /**
   * The border between two bins.
   *
   * @param below how many values lie below it
   * @param beside the nearest number on its own side of a heap, and otherwise its value
   */
  record Cut(int below, double value, double beside) {}

  final double[] values;
  final List<Cut> cuts;

  /** Each value's bin, which is the number of cuts below it. */
  final int[] bin;

  private final double[] sorted;
  private final List<Double> heaps = new ArrayList<>();

  /**
   * Sorts observed values.
   *
   * @param leastInnerHeap the share that makes a heap of a value other than the least and the
   *     greatest
   * @param lines further borders, of which those in the tails are passed over
   */
  public ValueBins(double[] values, ResponseScale scale, double leastInnerHeap, double... lines) {
    this.values = values;
    this.sorted = Moments.sorted(values);
    int n = sorted.length;
    int[] borders =
        IntStream.rangeClosed(0, n)
            .filter(at -> at == 0 || at == n || sorted[at] != sorted[at - 1])
            .toArray();
    SortedSet<Cut> found =
        new TreeSet<>(Comparator.comparingInt(Cut::below).thenComparingDouble(Cut::value));
    for (int run = 1; run < borders.length; run++) {
      int from = borders[run - 1];
      int to = borders[run];
      double share = from == 0 || to == n ? LEAST_HEAP : leastInnerHeap;
      if (to - from >= Math.max(FEWEST_IN_HEAP, share * n)) {
        heaps.add(sorted[from]);
        found.addAll(around(from, to, scale));
      }
    }
    found.addAll(atLines(lines, scale));
    Set<Integer> taken = found.stream().map(Cut::below).collect(Collectors.toSet());
    Arrays.stream(regularCuts(borders))
        .filter(below -> !taken.contains(below))
        .forEach(below -> found.add(between(below)));
    if (!found.isEmpty()) {
      Arrays.stream(aroundGap(borders, found.last().below))
          .forEach(below -> found.add(between(below)));
    }
    this.cuts = List.copyOf(found);
    double[] firstsAbove = cuts.stream().mapToDouble(cut -> sorted[cut.below]).toArray();
    this.bin =
        Arrays.stream(values)
            .mapToInt(y -> (int) Arrays.stream(firstsAbove).filter(first -> first <= y).count())
            .toArray();
  }

  /** Whether the values are too few or too alike to be told apart. */
  public boolean isEmpty() {
    return cuts.isEmpty();
  }

  public int cuts() {
    return cuts.size();
  }

  /** Whether some heap is one that a scale takes for an exact value. */
  public boolean hasHeapBeside(ResponseScale scale) {
    return heaps.stream().anyMatch(y -> !scale.isLatent(y));
  }

  public double firstCut() {
    return cuts.get(0).value;
  }

  /** The number of values above the last cut. */
  public int inUpperTail() {
    return sorted.length - cuts.get(cuts.size() - 1).below;
  }

  public double least() {
    return sorted[0];
  }

  public double greatest() {
    return sorted[sorted.length - 1];
  }

  /** The least value if it is a heap, and otherwise minus infinity. */
  public double floor() {
    return heaps.contains(least()) ? least() : Double.NEGATIVE_INFINITY;
  }

  public double ceiling() {
    return heaps.contains(greatest()) ? greatest() : Double.POSITIVE_INFINITY;
  }

  /** A rounded value is cut off at the ends of its step, and an exact one at the value itself. */
  private List<Cut> around(int from, int to, ResponseScale scale) {
    double y = sorted[from];
    List<Cut> both;
    if (scale.step().rounds()) {
      double least = scale.leastBehind(y);
      double greatest = scale.greatestBehind(y);
      both = List.of(new Cut(from, least, least), new Cut(to, greatest, greatest));
    } else {
      both = List.of(new Cut(from, y, Math.nextDown(y)), new Cut(to, y, Math.nextUp(y)));
    }
    return both.stream().filter(cut -> cut.below > 0 && cut.below < sorted.length).toList();
  }

  /** At most one cut between any two values, and none at a heap, which has its own. */
  private Collection<Cut> atLines(double[] lines, ResponseScale scale) {
    Map<Integer, Cut> byPlace = new TreeMap<>();
    for (double line : lines) {
      int below = (int) Arrays.stream(sorted).filter(y -> y < line).count();
      if (Math.min(below, sorted.length - below) >= inTail()
          && !heaps.contains(line)
          && !heaps.contains(Math.nextDown(line))) {
        double border =
            scale.step().rounds()
                ? Math.min(
                    Math.max(line, scale.greatestBehind(sorted[below - 1])),
                    scale.leastBehind(sorted[below]))
                : line;
        byPlace.put(below, new Cut(below, border, border));
      }
    }
    return byPlace.values();
  }

  private Cut between(int below) {
    double middle = (sorted[below - 1] + sorted[below]) / 2;
    return new Cut(below, middle, middle);
  }

  /**
   * The borders on each side of the highest gap in the upper tail, if enough values lie beyond it
   * to be a tail of their own. One slope cannot describe both the gap and those values.
   */
  private int[] aroundGap(int[] borders, int belowTail) {
    for (int k = borders.length - 2; k > 0 && borders[k] >= belowTail; k--) {
      if (sorted.length - borders[k + 1] >= FEWEST_IN_TAIL
          && sorted[borders[k]] - least() > GAP * (sorted[borders[k] - 1] - least())) {
        return IntStream.of(borders[k - 1], borders[k + 1])
            .filter(below -> below > belowTail)
            .toArray();
      }
    }
    return new int[0];
  }

  private int inTail() {
    return (int) Math.max(FEWEST_IN_TAIL, Math.round(TAIL * Math.sqrt(sorted.length)));
  }

  /** The borders between distinct values that are nearest to evenly spaced normal scores. */
  private int[] regularCuts(int[] borders) {
    int n = sorted.length;
    int tail = inTail();
    if (2 * tail >= n) {
      return new int[0];
    }
    double reach = -Normal.quantile((double) tail / n);
    int bins = (int) Math.max(1, Math.round(2 * reach * Math.pow(n, 0.25) / WIDTH));
    return IntStream.rangeClosed(0, bins)
        .map(j -> nearest(borders, (int) Math.round(n * Normal.cdf(reach * (2.0 * j / bins - 1)))))
        .filter(below -> Math.min(below, n - below) >= FEWEST_IN_TAIL)
        .toArray();
  }

  private static int nearest(int[] rising, int wanted) {
    int at = Arrays.binarySearch(rising, wanted);
    if (at >= 0) {
      return wanted;
    }
    int above = rising[-at - 1];
    int below = rising[-at - 2];
    return above - wanted < wanted - below ? above : below;
  }
}
