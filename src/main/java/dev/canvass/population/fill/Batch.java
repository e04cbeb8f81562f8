package dev.canvass.population.fill;

import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** Runs of one pattern side by side, in arrays that fit the fastest cache. */
final class Batch {
  static final int MOST_UNITS = 1024;

  final ResponsePattern pattern;
  final int units;

  /**
   * How often the batch is filled. It exceeds 1 if its only run is a cell with more units than a
   * batch holds.
   */
  final int repeats;

  /** Each run's first unit, and then the number of units. */
  final int[] start;

  final int runs;

  /**
   * {@code [term][run]}: the level's place among the partition's. The spread's levels come last.
   */
  final int[][] runLevel;

  /**
   * {@code [term][unit]}: each unit's level, in the terms that have a column in {@link
   * #unitDesign}.
   */
  final int[][] unitLevel;

  /** The group of the batch's first run. */
  final int group;

  /** This number and the group name the batch's random streams. */
  final long stream;

  final int[] runOfUnit;

  /** Each run's {@link AlikeUnits#sum}. */
  final int[] sumOfRun;

  /** Each unit's {@link AlikeUnits#size}. Empty if all are single. */
  final double[] sizes;

  /** What multiplies each unit's noise: 1 / sqrt(size). */
  final double[] noiseScale;

  /** {@code [wave][column][run]}; empty where the column varies within runs. */
  final double[][][] runDesign;

  /** {@code [wave][column][unit]}; empty where the column is constant within runs. */
  final double[][][] unitDesign;

  /** {@code [observed item][unit]}. */
  final double[][] observed;

  /** g of the observed values, if anything is drawn given them. */
  final double[][] transformed;

  /** Where a censored or rounded value's latent one lies in a draw, or -1. */
  final int[][] latentPlace;

  final Placement placement;

  /**
   * If each of this batch's units is a total, these batches hold the single units, which are drawn
   * given the totals. The list is empty unless a statistic needs them. Means and totals are always
   * read from this batch, so they do not depend on the other statistics.
   */
  final List<Batch> parts;

  /** The function takes a term and a group to a {@link #runLevel}. */
  Batch(
      List<AlikeUnits> runs,
      int repeats,
      Placement placement,
      List<Batch> parts,
      IntBinaryOperator levelOfGroup,
      Sample sample,
      DrawLayout places) {
    this.placement = placement;
    this.parts = parts;
    this.pattern = placement.pattern();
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

    sumOfRun = runs.stream().mapToInt(AlikeUnits::sum).toArray();
    sizes = AlikeUnits.unlessAllOne(AlikeUnits.repeat(runs, AlikeUnits::size));
    noiseScale = sizes.clone();
    Vectors.reciprocalRoot(noiseScale, noiseScale.length);
    Layout layout = sample.layout();
    runDesign = new double[pattern.occasions.length][runs.get(0).rows().design()[0].length][0];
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
    unitLevel = new int[runLevel.length][];
    Arrays.setAll(
        unitLevel,
        term ->
            term < layout.terms().size() && varies(layout, term)
                ? Vectors.pick(runLevel[term], runOfUnit)
                : new int[0]);
    observed = new double[pattern.observed][];
    Arrays.setAll(observed, item -> AlikeUnits.join(runs, run -> run.rows().observed()[item]));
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
              .flatMapToInt(run -> Arrays.stream(run.rows().inSample()[item]))
              .map(row -> sample.isLatent(response, row) ? places.latent(response, row) : -1)
              .toArray();
    }
  }

  /** One unit's value in each column of the design. */
  double[] designOf(int wave, int unit) {
    double[] design = new double[runDesign[wave].length];
    Arrays.setAll(
        design,
        column ->
            unitDesign[wave][column].length > 0
                ? unitDesign[wave][column][unit]
                : runDesign[wave][column][runOfUnit[unit]]);
    return design;
  }

  private void setColumn(List<AlikeUnits> all, int wave, int column) {
    if (all.stream().anyMatch(run -> run.rows().design()[wave][column].length > 1)) {
      unitDesign[wave][column] = AlikeUnits.join(all, run -> run.rows().design()[wave][column]);
    } else {
      runDesign[wave][column] =
          all.stream().mapToDouble(run -> run.rows().design()[wave][column][0]).toArray();
    }
  }

  private boolean varies(Layout layout, int term) {
    return Arrays.stream(unitDesign)
        .flatMap(
            wave -> Arrays.stream(wave, layout.firstColumn(term), layout.firstColumn(term + 1)))
        .anyMatch(column -> column.length > 0);
  }
}
