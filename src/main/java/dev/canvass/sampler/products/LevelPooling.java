package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Makes a sweep's cost independent of the number of levels, in a model with one independent term.
 *
 * <p>Levels with the same Z'Z have effects with the same conditional covariance, and a mean that is
 * linear in their Z'X and Z'Y. The sampler needs only sums of products of these over levels, and a
 * rotation of the levels changes no such sum. So a QR factorisation leaves a few levels with data
 * and many with none, whose effects' cross-product is one Wishart draw. This is exact.
 */
final class LevelPooling {
  private static final double ROUNDING = 1e-13;
  private static final int STAND_IN = -1;

  /** A level's Z'Z in each pattern that it has. */
  private record Shape(Map<Integer, List<Double>> byPattern) {}

  /**
   * A real level or a pooled one.
   *
   * @param data for each of its patterns, Z'X and then Z'Y
   */
  private record Level(Shape shape, double[] data, int real) {}

  private final PatternUnits[] patterns;
  private final TermSums real;
  private final int effects;
  private final List<Level> informative = new ArrayList<>();
  private final List<Level> empty = new ArrayList<>();
  private final IntStream.Builder emptyLevels = IntStream.builder();

  private LevelPooling(PatternUnits[] patterns, TermSums real, int effects) {
    this.patterns = patterns;
    this.real = real;
    this.effects = effects;
  }

  static TermSums pool(PatternUnits[] patterns, TermSums real, int effects) {
    return new LevelPooling(patterns, real, effects).pooled();
  }

  private TermSums pooled() {
    boolean[] changes = new boolean[real.count()];
    for (PatternUnits units : patterns) {
      Arrays.stream(units.level[0]).forEach(level -> changes[level] |= units.changes);
    }
    Map<Shape, List<Level>> groups = new LinkedHashMap<>();
    for (int k = 0; k < real.count(); k++) {
      Level level = read(k);
      if (changes[k]) {
        informative.add(level);
      } else {
        groups.computeIfAbsent(level.shape(), shape -> new ArrayList<>()).add(level);
      }
    }
    groups.forEach(this::add);
    if (empty.isEmpty()) {
      return real;
    }
    List<Level> levels = new ArrayList<>(informative);
    levels.addAll(empty);
    return new TermSums(
        levels.size(), informative.size(), emptyLevels.build().toArray(), write(levels));
  }

  private void add(Shape shape, List<Level> group) {
    int width = group.get(0).data().length;
    Orthogonaliser basis = new Orthogonaliser(ROUNDING);
    double[][] columns = new double[width][];
    for (int c = 0; c < width && basis.rank() + effects < group.size(); c++) {
      int column = c;
      columns[c] = group.stream().mapToDouble(level -> level.data()[column]).toArray();
      basis.add(columns[c]);
    }
    if (basis.rank() + effects >= group.size()) {
      informative.addAll(group);
      return;
    }
    List<double[]> rotated = Arrays.stream(columns).map(basis::coordinates).toList();
    for (int r = 0; r < basis.rank(); r++) {
      int index = r;
      informative.add(
          new Level(shape, rotated.stream().mapToDouble(c -> c[index]).toArray(), STAND_IN));
    }
    empty.addAll(Collections.nCopies(effects, new Level(shape, new double[width], STAND_IN)));
    emptyLevels.add(group.size() - basis.rank());
  }

  private Level read(int level) {
    Map<Integer, List<Double>> shape = new HashMap<>();
    DoubleStream.Builder data = DoubleStream.builder();
    for (int g = 0; g < patterns.length; g++) {
      LevelSums sums = real.sums()[g];
      int entry = Arrays.binarySearch(sums.levels(), level);
      if (entry >= 0) {
        shape.put(g, flatten(sums.zz()).stream().map(column -> column[entry]).toList());
        flatten(sums.zx(), sums.zy()).forEach(column -> data.add(column[entry]));
      }
    }
    return new Level(new Shape(shape), data.build().toArray(), level);
  }

  private LevelSums[] write(List<Level> levels) {
    int[] dataAt = new int[levels.size()];
    LevelSums[] result = new LevelSums[patterns.length];
    for (int g = 0; g < patterns.length; g++) {
      int pattern = g;
      int[] members =
          IntStream.range(0, levels.size())
              .filter(k -> levels.get(k).shape().byPattern().containsKey(pattern))
              .toArray();
      result[g] = LevelSums.empty(patterns[g], 0, members, entries(patterns[g], levels, members));
      List<double[]> zz = flatten(result[g].zz());
      List<double[]> data = flatten(result[g].zx(), result[g].zy());
      for (int entry = 0; entry < members.length; entry++) {
        Level level = levels.get(members[entry]);
        List<Double> own = Objects.requireNonNull(level.shape().byPattern().get(g));
        for (int c = 0; c < zz.size(); c++) {
          zz.get(c)[entry] = own.get(c);
        }
        for (double[] column : data) {
          column[entry] = level.data()[dataAt[members[entry]]++];
        }
      }
    }
    return result;
  }

  private int[] entries(PatternUnits units, List<Level> levels, int[] members) {
    if (!units.changes) {
      return new int[0];
    }
    int[] entryOfLevel = new int[real.count()];
    for (int entry = 0; entry < members.length; entry++) {
      entryOfLevel[levels.get(members[entry]).real()] = entry;
    }
    return Vectors.pick(entryOfLevel, units.level[0]);
  }

  private static List<double[]> flatten(double[][][]... matrices) {
    return Arrays.stream(matrices).flatMap(Arrays::stream).flatMap(Arrays::stream).toList();
  }
}
