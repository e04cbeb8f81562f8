package dev.canvass.design.weighting;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves one grouping's effects from what each level's rows say alike to what they say by their
 * weights, as in You and Rao's pseudo-EBLUP:
 *
 * <pre>shift = (A_w R_w - A R) / (A_w + 1 / Delta)</pre>
 *
 * <p>R is the level's mean residual, A its precision, and w marks their weighted forms, after the
 * shifts so far. For a normal response that is the level's reliability times R_w - R.
 *
 * @param shift the shift of each level
 * @param noise each row's part in its level's shift. With a standard normal factor for each {@link
 *     #source}, their sum has the variance that the weights add.
 * @param source each row's sampling unit, or its own unit in a level that has only one of those
 */
record LevelShifts(double[] shift, double[] noise, int[] source) {
  /** A level's mean residual R, its precision A, and each row's part in R. */
  private record Reading(double residual, double precision, double[] parts) {}

  static LevelShifts none(int levels) {
    return new LevelShifts(new double[levels], new double[0], new int[0]);
  }

  /**
   * Finds the shifts of grouping k. {@code before} holds each row's shift by the coefficients and
   * the coarser groupings.
   */
  static LevelShifts of(
      FittedRows fitted, Representation representation, int k, int[] unitOfRow, double[] before) {
    int[] rows = fitted.draws.rows;
    Grouping grouping = representation.groupings.get(k);
    LevelShifts found =
        new LevelShifts(
            new double[grouping.levels()], new double[rows.length], new int[rows.length]);
    int[][] members = Ordering.groups(Vectors.pick(grouping.level(), rows), grouping.levels());
    double[] weights = Vectors.pick(representation.weights, rows);
    double[] ones = Vectors.ones(rows.length);
    double[] zeros = new double[rows.length];
    int firstUnit = Arrays.stream(representation.samplingUnit).max().orElseThrow() + 1;
    for (int level = 0; level < members.length; level++) {
      int[] own = members[level];
      if (own.length == 0) {
        continue;
      }
      Reading alike = read(fitted, representation.groupings, k, own, ones, zeros);
      Reading weighted = read(fitted, representation.groupings, k, own, weights, before);
      double precision =
          weighted.precision + 1 / Moments.mean(Vectors.pick(fitted.newVariance[k], own));
      found.shift[level] =
          (weighted.precision * weighted.residual - alike.precision * alike.residual) / precision;
      int[] sampled = Vectors.pick(representation.samplingUnit, Vectors.pick(rows, own));
      int[] sources =
          Arrays.stream(sampled).distinct().count() > 1
              ? sampled
              : Arrays.stream(own).map(i -> firstUnit + unitOfRow[rows[i]]).toArray();
      double count = (double) Arrays.stream(sources).distinct().count();
      double correction = count > 1 ? Math.sqrt(count / (count - 1)) : 0;
      for (int m = 0; m < own.length; m++) {
        found.source[own[m]] = sources[m];
        found.noise[own[m]] =
            correction
                * (weighted.precision * weighted.parts[m] - alike.precision * alike.parts[m])
                / precision;
      }
    }
    return found;
  }

  /**
   * Summarises one level's rows under some weights. Where a finer grouping's levels are only a
   * sample of those in this level, their effects stay in the residuals and lessen its precision.
   */
  private static Reading read(
      FittedRows fitted,
      List<Grouping> groupings,
      int k,
      int[] own,
      double[] weights,
      double[] shifts) {
    double meanWeight =
        Arrays.stream(own).mapToDouble(i -> weights[i] * fitted.units[i]).sum()
            / Arrays.stream(Vectors.pick(fitted.units, own)).sum();
    double[] scores = new double[own.length];
    double[] slopes = new double[own.length];
    double variance = 0;
    for (int m = 0; m < own.length; m++) {
      int i = own[m];
      double weight = weights[i] / meanWeight;
      slopes[m] = weight * fitted.slope(fitted.lastStage, i, shifts[i], 0);
      scores[m] = weight * (fitted.y[i] - fitted.expected(fitted.lastStage, i, shifts[i], 0));
      variance += weight * fitted.responseVariance(i, shifts[i]);
      for (int finer = k + 1; finer < groupings.size(); finer++) {
        scores[m] +=
            slopes[m] * (1 - groupings.get(finer).sampledShare()) * fitted.effect(finer, i);
      }
    }
    double slope = Vectors.sum(slopes, 0, own.length);
    if (!(slope > 0 && variance > 0)) {
      return new Reading(0, 0, new double[own.length]);
    }
    double residual = Vectors.sum(scores, 0, own.length) / slope;
    variance /= slope * slope;
    for (int finer = k + 1; finer < groupings.size(); finer++) {
      Grouping inner = groupings.get(finer);
      long levels =
          Arrays.stream(own).map(i -> inner.level()[fitted.draws.rows[i]]).distinct().count();
      variance +=
          (1 - inner.sampledShare())
              * Moments.mean(Vectors.pick(fitted.newVariance[finer], own))
              / levels;
    }
    return new Reading(
        residual,
        1 / variance,
        IntStream.range(0, own.length)
            .mapToDouble(m -> (scores[m] - slopes[m] * residual) / slope)
            .toArray());
  }

  /** One draw of each level's noise, from standard normal values by source. */
  double[] draw(int[] levelOfRow, double[] normals) {
    double[] drawn = new double[shift.length];
    for (int i = 0; i < noise.length; i++) {
      drawn[levelOfRow[i]] += noise[i] * normals[source[i]];
    }
    return drawn;
  }
}
