package dev.canvass.model.response;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The corners of a {@link Piecewise} transformation. A value that occurs twice is a heap, and
 * stands for all the scores between its two.
 *
 * @param values of the response, in rising order
 * @param scores their latent values, which rise with them
 * @param lowerSlope the rise in the score for one unit of the {@link BaseScale}, below the first
 *     knot
 * @param upperSlope the same above the last
 */
public record Knots(double[] values, double[] scores, double lowerSlope, double upperSlope)
    implements Serializable {
  private static final int TAIL_KNOTS = 6;

  /** A step between those knots, as a share of the scores that the sample's tail spans. */
  private static final double TAIL_STEP = 0.25;

  /**
   * The same transformation from one value to another, which enclose the knots. Beyond those it has
   * the slopes of a fitted scale.
   */
  public Knots continuedAlong(ResponseScale fitted, double least, double greatest) {
    Knots extended = extendedTo(fitted.base(), least, greatest);
    Knots own = fitted.transformation() instanceof Piecewise pieces ? pieces.knots() : null;
    return new Knots(
        extended.values,
        extended.scores,
        own == null ? 1 : own.lowerSlope,
        own == null ? 1 : own.upperSlope);
  }

  /** The same transformation, with a knot at each of two values if it lies beyond the others. */
  public Knots extendedTo(BaseScale base, double least, double greatest) {
    int last = values.length - 1;
    boolean below = least < values[0];
    boolean above = greatest > values[last];
    DoubleStream.Builder moreValues = DoubleStream.builder();
    DoubleStream.Builder moreScores = DoubleStream.builder();
    if (below) {
      moreValues.add(least);
      moreScores.add(scores[0] + lowerSlope * (base.of(least) - base.of(values[0])));
    }
    Arrays.stream(values).forEach(moreValues);
    Arrays.stream(scores).forEach(moreScores);
    if (above) {
      moreValues.add(greatest);
      moreScores.add(scores[last] + upperSlope * (base.of(greatest) - base.of(values[last])));
    }
    return new Knots(
        moreValues.build().toArray(), moreScores.build().toArray(), lowerSlope, upperSlope);
  }

  /** With a heap at the first value, which stands for the scores from some lower one. */
  public Knots withHeapFrom(double score) {
    return new Knots(
        DoubleStream.concat(DoubleStream.of(values[0]), Arrays.stream(values)).toArray(),
        DoubleStream.concat(DoubleStream.of(score), Arrays.stream(scores)).toArray(),
        lowerSlope,
        upperSlope);
  }

  /** With a heap at the last value, which stands for the scores up to some higher one. */
  public Knots withHeapTo(double score) {
    return new Knots(
        DoubleStream.concat(Arrays.stream(values), DoubleStream.of(values[values.length - 1]))
            .toArray(),
        DoubleStream.concat(Arrays.stream(scores), DoubleStream.of(score)).toArray(),
        lowerSlope,
        upperSlope);
  }

  /** The mean of some that have the same values. The tails' slopes are averaged as rises in y. */
  public static Knots mean(List<Knots> all) {
    return new Knots(
        all.get(0).values,
        Arrays.stream(Vectors.transpose(all.stream().map(Knots::scores).toArray(double[][]::new)))
            .mapToDouble(Moments::mean)
            .toArray(),
        all.size() / all.stream().mapToDouble(each -> 1 / each.lowerSlope).sum(),
        all.size() / all.stream().mapToDouble(each -> 1 / each.upperSlope).sum());
  }

  /**
   * The {@link #mean}, but beyond one knot each score has the mean of the values that they give it.
   * Under a log, that is well above the value that the mean of their scores gives.
   */
  public static Knots meanInTail(List<Knots> all, BaseScale base, int from) {
    Knots mean = mean(all);
    int last = mean.values.length - 1;
    double[] rises = new double[TAIL_KNOTS];
    Arrays.setAll(rises, k -> (k + 1) * TAIL_STEP * (mean.scores[last] - mean.scores[from]));
    double[] values = Arrays.copyOf(mean.values, from + 1 + TAIL_KNOTS);
    double[] scores = Arrays.copyOf(mean.scores, values.length);
    Arrays.fill(values, from + 1, values.length, 0);
    for (Knots each : all) {
      double[] own =
          Arrays.stream(rises).map(rise -> base.sign() * (each.scores[from] + rise)).toArray();
      new Piecewise(base, each).invert(own, new double[TAIL_KNOTS], TAIL_KNOTS);
      for (int k = 0; k < TAIL_KNOTS; k++) {
        values[from + 1 + k] += own[k] / all.size();
        scores[from + 1 + k] = mean.scores[from] + rises[k];
      }
    }
    return new Knots(values, scores, mean.lowerSlope, mean.upperSlope);
  }

  /** Those at the same values which leave a smooth scale as it is. */
  public Knots along(BaseScale base) {
    return new Knots(values, Arrays.stream(values).map(base::of).toArray(), 1, 1);
  }

  public Knots withUpperSlope(double slope) {
    return new Knots(values, scores, lowerSlope, slope);
  }

  /** The same transformation in other units of the scores. */
  public Knots standardised(double centre, double sd) {
    return new Knots(
        values,
        Arrays.stream(scores).map(score -> (score - centre) / sd).toArray(),
        lowerSlope / sd,
        upperSlope / sd);
  }
}
