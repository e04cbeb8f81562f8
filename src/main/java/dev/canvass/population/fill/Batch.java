package dev.canvass.population.fill;

import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.population.statistic.Placement;
import dev.canvass.population.statistic.Placement.DomainRange;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;

/** Runs of one pattern side by side, in arrays that fit the fastest cache. */
final class Batch {
  static final int MOST_UNITS = 1024;

  final ResponsePattern pattern;
  final int units;

  /** How often it is filled, where one run is a cell of more units than it holds. */
  final int repeats;

  /** Each run's first unit, and then the number of units. */
  private final int[] start;

  final int runs;

  /**
   * {@code [term][run]}: the level's place among the partition's. The spread's levels come last.
   */
  final int[][] runLevel;

  /** The same for each unit, in the terms that have a column in {@link #unitDesign}. */
  final int[][] unitLevel;

  /** The first run's. */
  final int group;

  /** With the group, it names the batch's random streams. */
  final long stream;

  final int[] runOfUnit;

  /** How many units each one is the mean of, or for a count the total. Empty if all are single. */
  final double[] sizes;

  /** What multiplies each unit's noise: 1 / sqrt(size). */
  final double[] noiseScale;

  /** {@code [wave][column][run]}; empty where the column varies within runs. */
  final double[][][] runDesign;

  /** {@code [wave][column][unit]} for the columns that do. The others are empty. */
  final double[][][] unitDesign;

  /** {@code [observed item][unit]}. */
  final double[][] observed;

  /** g of the observed values, if anything is drawn given them. */
  final double[][] transformed;

  /** Where a censored or rounded value's latent one lies in a draw, or -1. */
  final int[][] latentPlace;

  final Placement placement;

  /**
   * The function takes a term and a group to a {@link #runLevel}.
   *
   * @param means whether a weighted unit is the mean of so many, and not a fraction of one
   */
  Batch(
      ResponsePattern pattern,
      List<AlikeUnits> runs,
      int repeats,
      boolean means,
      IntBinaryOperator levelOfGroup,
      Sample sample,
      DrawLayout places) {
    this.pattern = pattern;
    this.repeats = repeats;
    start = new int[runs.size() + 1];
    for (int r = 0; r < runs.size(); r++) {
      start[r + 1] = start[r] + runs.get(r).units();
    }
    units = start[runs.size()];
    this.runs = runs.size();
    group = runs.get(0).group();
    stream = runs.get(0).stream();
    runOfUnit = new int[units];
    for (int r = 0; r < runs.size(); r++) {
      Arrays.fill(runOfUnit, start[r], start[r + 1], r);
    }

    double[] weights =
        runs.stream().allMatch(run -> Arrays.stream(run.weights()).allMatch(weight -> weight == 1))
            ? new double[0]
            : join(runs, AlikeUnits::weights);
    sizes = means ? weights : new double[0];
    noiseScale = sizes.clone();
    Vectors.reciprocalRoot(noiseScale, noiseScale.length);
    Layout layout = sample.layout();
    runDesign = new double[pattern.occasions.length][runs.get(0).design()[0].length][0];
    unitDesign = new double[runDesign.length][runDesign[0].length][0];
    for (int wave = 0; wave < runDesign.length; wave++) {
      for (int column = 0; column < runDesign[wave].length; column++) {
        setColumn(runs, wave, column);
      }
    }
    runLevel = new int[layout.terms().size() + (layout.spread().hasLevels() ? 1 : 0)][];
    Arrays.setAll(
        runLevel,
        term ->
            runs.stream().mapToInt(run -> levelOfGroup.applyAsInt(term, run.group())).toArray());
    unitLevel = new int[layout.terms().size()][];
    Arrays.setAll(
        unitLevel,
        term -> varies(layout, term) ? Vectors.pick(runLevel[term], runOfUnit) : new int[0]);
    observed = new double[pattern.observed][];
    Arrays.setAll(observed, item -> join(runs, run -> run.observed()[item]));
    int conditioning = pattern.observed < pattern.items ? pattern.observed : 0;
    transformed = new double[conditioning][];
    latentPlace = new int[conditioning][];
    for (int i = 0; i < conditioning; i++) {
      int item = i;
      int response = pattern.response[item];
      transformed[item] =
          Arrays.stream(observed[item]).map(sample.scales().get(response)::toLatent).toArray();
      latentPlace[item] =
          runs.stream()
              .flatMapToInt(run -> Arrays.stream(run.sampleRows()[item]))
              .map(row -> sample.isLatent(response, row) ? places.latent(response, row) : -1)
              .toArray();
    }
    placement = new Placement(pattern, units, weights, means, ranges(runs));
  }

  private void setColumn(List<AlikeUnits> all, int wave, int column) {
    if (all.stream().anyMatch(run -> run.design()[wave][column].length > 1)) {
      unitDesign[wave][column] = join(all, run -> run.design()[wave][column]);
    } else {
      runDesign[wave][column] =
          all.stream().mapToDouble(run -> run.design()[wave][column][0]).toArray();
    }
  }

  private boolean varies(Layout layout, int term) {
    return Arrays.stream(unitDesign)
        .flatMap(
            wave -> Arrays.stream(wave, layout.firstColumn(term), layout.firstColumn(term + 1)))
        .anyMatch(column -> column.length > 0);
  }

  private double[] join(List<AlikeUnits> runs, Function<AlikeUnits, double[]> column) {
    double[] joined = new double[units];
    for (int r = 0; r < runs.size(); r++) {
      double[] values = column.apply(runs.get(r));
      for (int unit = start[r]; unit < start[r + 1]; unit++) {
        joined[unit] = AlikeUnits.at(values, unit - start[r]);
      }
    }
    return joined;
  }

  private DomainRange[] ranges(List<AlikeUnits> runs) {
    List<DomainRange> found = new ArrayList<>();
    for (int first = 0, r = 1; r <= runs.size(); r++) {
      if (r == runs.size()
          || !Arrays.deepEquals(runs.get(r).cells(), runs.get(first).cells())
          || !runs.get(r).attributes().equals(runs.get(first).attributes())) {
        found.add(
            new DomainRange(
                start[first], start[r], runs.get(first).cells(), runs.get(first).attributes()));
        first = r;
      }
    }
    return found.toArray(DomainRange[]::new);
  }
}
