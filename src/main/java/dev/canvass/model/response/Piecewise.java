package dev.canvass.model.response;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A transformation that is linear in a {@link BaseScale} between some {@link Knots}. It runs in the
 * direction of that scale's own transformation. Segment k lies between the knots k - 1 and k, so
 * the first and the last have no end.
 */
public final class Piecewise implements Transformation {
  /** The inverse starts its search from one of this many equal cells for each knot. */
  private static final int CELLS_FOR_KNOT = 8;

  private final BaseScale base;
  private final Knots knots;
  private final double[] values;
  private final double[] scores;

  /** In each segment, u = intercept + slope * score. */
  private final double[] intercepts;

  private final double[] slopes;

  /** The scores, and then infinity. */
  private final double[] ends;

  private final int[] firstSegment;
  private final double cellsInScore;
  private final boolean hasHeaps;
  private final List<Segment> latentSegments;

  Piecewise(BaseScale base, Knots knots) {
    this.base = base;
    this.knots = knots;
    this.values = knots.values();
    this.scores = knots.scores();
    int count = values.length;
    double[] u = Arrays.stream(values).map(base::of).toArray();
    this.slopes = new double[count + 1];
    this.intercepts = new double[count + 1];
    for (int k = 0; k <= count; k++) {
      slopes[k] =
          k == 0
              ? 1 / knots.lowerSlope()
              : k == count
                  ? 1 / knots.upperSlope()
                  : (u[k] - u[k - 1]) / (scores[k] - scores[k - 1]);
      int knot = Math.min(k, count - 1);
      intercepts[k] = u[knot] - slopes[k] * scores[knot];
    }
    this.hasHeaps = IntStream.range(1, count).anyMatch(this::isFlat);
    this.latentSegments =
        IntStream.rangeClosed(0, count)
            .mapToObj(this::segment)
            .filter(each -> each.from() < each.to())
            .sorted(Comparator.comparingDouble(Segment::from))
            .toList();
    this.ends = Arrays.copyOf(scores, count + 1);
    ends[count] = Double.POSITIVE_INFINITY;
    this.firstSegment = new int[CELLS_FOR_KNOT * count];
    double width = scores[count - 1] - scores[0];
    this.cellsInScore = width > 0 ? firstSegment.length / width : 0;
    for (int cell = 1, k = 0; cell < firstSegment.length && width > 0; cell++) {
      while (ends[k] < scores[0] + cell / cellsInScore) {
        k++;
      }
      firstSegment[cell] = k;
    }
  }

  Knots knots() {
    return knots;
  }

  BaseScale base() {
    return base;
  }

  /** A heap is at the middle of its scores. */
  @Override
  public double apply(double y) {
    int k = knotsBelow(y);
    if (k < values.length && values[k] == y) {
      return base.sign() * (isHeap(y) ? (scores[k] + scores[k + 1]) / 2 : scores[k]);
    }
    return base.sign()
        * (Double.isFinite(slopes[k]) ? (base.of(y) - intercepts[k]) / slopes[k] : scores[k]);
  }

  @Override
  public boolean isHeap(double y) {
    int k = knotsBelow(y);
    return k + 1 < values.length && values[k + 1] == y;
  }

  @Override
  public double[] heaps() {
    return IntStream.range(1, values.length)
        .filter(this::isFlat)
        .mapToDouble(k -> values[k])
        .toArray();
  }

  @Override
  public List<Segment> segments() {
    return latentSegments;
  }

  @Override
  public double logJacobian(double y) {
    return base.g().logJacobian(y + base.shift()) - Math.log(slopes[knotsBelow(y)]);
  }

  @Override
  public void invert(double[] latent, double[] scratch, int n) {
    int[] segments = new int[hasHeaps ? n : 0];
    double sign = base.sign();
    int lastCell = firstSegment.length - 1;
    for (int i = 0; i < n; i++) {
      double score = sign * latent[i];
      int k =
          firstSegment[Math.max(0, Math.min(lastCell, (int) ((score - ends[0]) * cellsInScore)))];
      while (ends[k] < score) {
        k++;
      }
      latent[i] = intercepts[k] + slopes[k] * score;
      if (hasHeaps) {
        segments[i] = k;
      }
    }
    base.invert(latent, scratch, n);
    // The way through the base scale and back would cost a heap its last digits.
    for (int i = 0; i < segments.length; i++) {
      if (isFlat(segments[i])) {
        latent[i] = values[segments[i]];
      }
    }
  }

  @Override
  public double least() {
    return base.g().least() - base.shift();
  }

  @Override
  public double greatest() {
    return base.g().greatest() - base.shift();
  }

  @Override
  public boolean increases() {
    return base.g().increases();
  }

  @Override
  public String label() {
    return "learnt normal scores";
  }

  private Segment segment(int k) {
    double sign = base.sign();
    double first = sign * (k == 0 ? Double.NEGATIVE_INFINITY : scores[k - 1]);
    double last = sign * (k == scores.length ? Double.POSITIVE_INFINITY : scores[k]);
    return new Segment(
        Math.min(first, last), Math.max(first, last), sign * intercepts[k], slopes[k]);
  }

  private boolean isFlat(int segment) {
    return segment > 0 && segment < values.length && values[segment - 1] == values[segment];
  }

  private int knotsBelow(double y) {
    int low = 0;
    int high = values.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (values[middle] < y) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
