package dev.canvass.population;

import dev.canvass.math.Vectors;
import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Runs of one sheet side by side, in arrays that fit the fastest cache. */
final class Block {
  static final int MOST_UNITS = 1024;

  /** Neighbouring units in the same cells. */
  record Span(int from, int to, int[][] cells) {}

  final Sheet sheet;
  final int units;

  /** How often it is filled, where one run is a large cell. */
  final int repeats;

  /** Each run's first unit, and then the number of units. */
  final int[] start;

  final int[] cluster;

  /** With the first run's cluster, it names the block's random streams. */
  final long stream;

  final int[] runOfUnit;

  /** What multiplies each unit's residuals: 1 / sqrt(weight). Empty if all are 1. */
  final double[] spread;

  /** Each unit's weight; empty if all are 1. */
  final double[] weights;

  /** {@code [column][run]}, with the columns of {@link Run}; 0 where they vary within runs. */
  final double[][] runDesign;

  /** The columns that vary within runs, for each unit. The others are empty. */
  final double[][] unitDesign;

  /** {@code [known item][unit]}. */
  final double[][] observed;

  /** g of the observed values, if anything is drawn given them. */
  final double[][] transformed;

  /** Where a censored value's latent one lies in a draw, or -1. */
  final int[][] latentPlace;

  final Span[] spans;

  Block(Sheet sheet, List<Run> runs, int repeats, Sample sample, DrawLayout places) {
    this.sheet = sheet;
    this.repeats = repeats;
    start = new int[runs.size() + 1];
    for (int r = 0; r < runs.size(); r++) {
      start[r + 1] = start[r] + runs.get(r).units();
    }
    units = start[runs.size()];
    cluster = runs.stream().mapToInt(Run::cluster).toArray();
    stream = runs.get(0).stream();
    runOfUnit = new int[units];
    for (int r = 0; r < runs.size(); r++) {
      Arrays.fill(runOfUnit, start[r], start[r + 1], r);
    }

    weights =
        runs.stream().allMatch(run -> run.weight() == 1)
            ? new double[0]
            : join(runs, run -> new double[] {run.weight()});
    spread = weights.clone();
    Vectors.reciprocalRoot(spread, spread.length);
    int columns = runs.get(0).design().length;
    runDesign = new double[columns][runs.size()];
    unitDesign = new double[columns][0];
    for (int c = 0; c < columns; c++) {
      int column = c;
      if (runs.stream().anyMatch(run -> run.design()[column].length > 1)) {
        unitDesign[c] = join(runs, run -> run.design()[column]);
      } else {
        for (int r = 0; r < runs.size(); r++) {
          runDesign[c][r] = runs.get(r).design()[c][0];
        }
      }
    }
    observed = new double[sheet.known][];
    Arrays.setAll(observed, item -> join(runs, run -> run.observed()[item]));
    int conditioning = sheet.known < sheet.items ? sheet.known : 0;
    transformed = new double[conditioning][];
    latentPlace = new int[conditioning][];
    for (int i = 0; i < conditioning; i++) {
      int item = i;
      int response = sheet.response[item];
      transformed[item] =
          Arrays.stream(observed[item]).map(sample.scales().get(response)::toLatent).toArray();
      latentPlace[item] =
          runs.stream()
              .flatMapToInt(run -> Arrays.stream(run.sampleRows()[item]))
              .map(row -> sample.censoring(response, row) == 0 ? -1 : places.latent(response, row))
              .toArray();
    }
    spans = spans(runs);
  }

  private double[] join(List<Run> runs, Function<Run, double[]> column) {
    double[] joined = new double[units];
    for (int r = 0; r < runs.size(); r++) {
      double[] values = column.apply(runs.get(r));
      for (int unit = start[r]; unit < start[r + 1]; unit++) {
        joined[unit] = Run.at(values, unit - start[r]);
      }
    }
    return joined;
  }

  private Span[] spans(List<Run> runs) {
    List<Span> found = new ArrayList<>();
    for (int first = 0, r = 1; r <= runs.size(); r++) {
      if (r == runs.size() || !Arrays.deepEquals(runs.get(r).cells(), runs.get(first).cells())) {
        found.add(new Span(start[first], start[r], runs.get(first).cells()));
        first = r;
      }
    }
    return found.toArray(Span[]::new);
  }
}
