package dev.canvass.model.sample;

import dev.canvass.formula.Levels;
import dev.canvass.model.term.Links;
import dev.canvass.model.term.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A term's levels as areas by occasions, with the links between them in space or in time. */
final class Lattice {
  /** The term's levels: first the sampled ones, and then all others. */
  final Levels levels;

  private final Extent.Effect effect;
  private final int sampled;

  /** {@code [area][occasion]}, with one occasion if the term does not group by it. */
  private final int[][] level;

  Lattice(Levels sampled, Extent.Effect effect, Roles roles, List<String> occasions) {
    int occasionColumn =
        roles.occasion() == null ? -1 : sampled.columns().indexOf(roles.occasion());
    this.effect = effect;
    this.sampled = sampled.count();
    int span = occasionColumn < 0 ? 1 : occasions.size();
    List<List<String>> keys = new ArrayList<>();
    for (List<String> area : effect.areas()) {
      for (int occasion = 0; occasion < span; occasion++) {
        List<String> key = new ArrayList<>(area);
        if (occasionColumn >= 0) {
          key.add(occasionColumn, occasions.get(occasion));
        }
        keys.add(key);
      }
    }
    this.levels = sampled.extended(keys);
    Map<List<String>, Integer> places = new HashMap<>();
    levels.keys().forEach(key -> places.put(key, places.size()));
    this.level = new int[effect.areas().size()][span];
    for (int i = 0; i < keys.size(); i++) {
      level[i / span][i % span] = Objects.requireNonNull(places.get(keys.get(i)));
    }
  }

  /** Links neighbouring areas on the same occasion. */
  Links inSpace() {
    int[][] ends = new int[2][];
    Arrays.setAll(
        ends,
        end ->
            effect.neighbours().stream()
                .flatMapToInt(pair -> Arrays.stream(level[pair.get(end)]))
                .toArray());
    return new Links(
        levels.count(), ends[0], ends[1], Arrays.stream(ends[0]).map(each -> 1).toArray());
  }

  /**
   * The term's structure. Where each series is sampled only an even number of steps apart, the
   * likelihood is the same at -rho, and the two signs would cancel in the occasions between.
   */
  Structure structure(Structure.Dependence kind, List<Integer> steps) {
    int[] gaps = steps.stream().mapToInt(Integer::intValue).toArray();
    Structure structure = Structure.of(kind, kind.isSeries() ? inTime(gaps) : inSpace());
    return kind != Structure.Dependence.AR1
            || Arrays.stream(level).anyMatch(series -> hasOddLag(series, gaps))
        ? structure
        : structure.withPositiveRho();
  }

  private boolean hasOddLag(int[] series, int[] steps) {
    return IntStream.range(0, series.length)
            .filter(occasion -> series[occasion] < sampled)
            .map(occasion -> Arrays.stream(steps, 0, occasion).sum() % 2)
            .distinct()
            .count()
        > 1;
  }

  /** Links each occasion to the next in the same area. */
  private Links inTime(int[] steps) {
    int last = steps.length;
    return new Links(
        levels.count(),
        Arrays.stream(level).flatMapToInt(series -> Arrays.stream(series, 0, last)).toArray(),
        Arrays.stream(level).flatMapToInt(series -> Arrays.stream(series, 1, last + 1)).toArray(),
        Arrays.stream(level).flatMapToInt(series -> Arrays.stream(steps)).toArray());
  }
}
