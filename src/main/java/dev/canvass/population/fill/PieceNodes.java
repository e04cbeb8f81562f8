package dev.canvass.population.fill;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.response.Segment;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.math.Exponential;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Gauss-Legendre nodes for integrals of y over one of the {@link LatentPieces}. They lie in
 * intervals on which y is smooth: these shrink towards a power's kink or pole, and end at a learnt
 * scale's corners and at the edges of coarse steps. The object is reused.
 */
final class PieceNodes {
  private static final int MOST_POINTS = 8;
  private static final GaussIntegrator[] LEGENDRE =
      IntStream.rangeClosed(1, MOST_POINTS)
          .mapToObj(new GaussIntegratorFactory()::legendre)
          .toArray(GaussIntegrator[]::new);

  /** The width of the interval beside a kink. Its error falls faster than its width. */
  private static final double BESIDE_KINK = 2e-4;

  /** Rounding to more steps than this in one sd moves a mean by about 1e-5 sds at most. */
  private static final int MOST_STEPS = 64;

  /** So many steps in an interval are kept however narrow it is, since they may be heaps. */
  private static final int FEW_STEPS = 8;

  /** How far inside an interval the values at its ends are read. */
  private static final double INSET = 1e-10;

  int size;
  double[] scores = new double[64];
  double[] values = new double[64];

  /** The nodes' probabilities, which add up to the piece's. */
  double[] masses = new double[64];

  /** The range of the piece's values. */
  double least;

  double greatest;

  private double[] densities = new double[64];
  private double[] scratch = new double[64];
  private final double[] one = new double[1];
  private final LatentPieces pieces;
  private double widest;

  /** Whether the intervals end at a transformation's corners, and so are many and narrow. */
  private boolean hasCorners;

  PieceNodes(LatentPieces pieces) {
    this.pieces = pieces;
  }

  /** Covers a piece finely enough for products with Hermite polynomials up to a degree. */
  void cover(double from, double to, double probability, int degree) {
    ResponseScale scale = pieces.scale;
    List<Segment> segments = scale.transformation().segments();
    hasCorners = segments.size() > 1;
    widest = Math.min(10 / Math.sqrt(degree + 9), 3);
    size = 0;
    for (Segment segment : segments) {
      double start = Math.max(from, (segment.from() - pieces.mean) / pieces.sd);
      double end = Math.min(to, (segment.to() - pieces.mean) / pieces.sd);
      if (start < end) {
        addSmooth(start, end, segment);
      }
    }
    if (scale.step().rounds()) {
      least = Math.min(valueAt(from + INSET), valueAt(to - INSET));
      greatest = Math.max(valueAt(from + INSET), valueAt(to - INSET));
    } else {
      evaluate(scale, 0, probability);
      least = Math.min(values[0], values[size - 1]);
      greatest = Math.max(values[0], values[size - 1]);
    }
  }

  double valueAt(double z) {
    one[0] = pieces.mean + pieces.sd * z;
    pieces.scale.toOriginal(one, scratch, 1);
    return one[0];
  }

  /** Adds nodes for the part of a piece that lies in one segment. */
  private void addSmooth(double from, double to, Segment segment) {
    Transformation g = pieces.scale.base().g();
    double mean = segment.intercept() + segment.slope() * pieces.mean;
    double sd = segment.slope() * pieces.sd;
    boolean rounds = pieces.scale.step().rounds();
    double width = rounds ? Math.min(widest, 1) : widest;
    if (g instanceof Transformation.Logit || g instanceof Transformation.Log) {
      width = Math.min(width, 4 / sd);
    }
    // Where g's range ends, its inverse has a kink or a pole.
    boolean pole = Double.isFinite(g.apply(g.greatest()));
    double singular =
        sd == 0 ? Double.POSITIVE_INFINITY : (g.apply(pole ? g.greatest() : g.least()) - mean) / sd;
    for (double start = from, end; start < to; start = end) {
      double distance = Math.abs(start - singular);
      // Each interval is at most three times as wide as it is far from the singularity.
      double graded = singular <= start ? 3 * distance : 0.75 * distance;
      double reach = Math.min(width, Math.max(graded, pole ? INSET : BESIDE_KINK));
      end = start + reach >= to ? to : start + reach;
      int points = hasCorners ? pointsFor((end - start) / reach) : MOST_POINTS;
      if (rounds) {
        addRounded(start, end, points);
      } else {
        addPoints(start, end, points);
      }
    }
  }

  /** The points that an interval needs, which has a share of the greatest width allowed. */
  private static int pointsFor(double share) {
    return Math.min(MOST_POINTS, 3 + (int) (7 * share));
  }

  /**
   * Adds nodes for a rounded response. Each step gets its exact probability, unless the steps are
   * too fine to matter.
   */
  private void addRounded(double from, double to, int points) {
    RoundingSteps step = pieces.scale.step();
    ResponseScale exact = pieces.scale.unrecorded();
    double first = step.nearest(exact.toOriginal(pieces.mean + pieces.sd * (from + INSET)));
    double last = step.nearest(exact.toOriginal(pieces.mean + pieces.sd * (to - INSET)));
    double steps = Math.rint(Math.abs(last - first) / step.width());
    if (!(steps <= (hasCorners ? Math.max(MOST_STEPS * (to - from), FEW_STEPS) : MOST_STEPS))) {
      int at = size;
      addPoints(from, to, points);
      evaluate(exact, at, pieces.probability(from, to));
      return;
    }
    double stride = Math.copySign(step.width(), last - first);
    double start = from;
    for (int k = 0; k <= steps; k++) {
      double end = k == steps ? to : Math.min(pieces.scoreOf(first + (k + 0.5) * stride), to);
      if (end - start > INSET) {
        int at = size;
        addPoints(start, end, pointsFor((end - start) / widest));
        Arrays.fill(values, at, size, pieces.scale.recorded(first + k * stride));
        weigh(at, pieces.probability(start, end));
        start = end;
      }
    }
  }

  private void addPoints(double from, double to, int points) {
    if (size + points > scores.length) {
      scores = Arrays.copyOf(scores, 2 * scores.length);
      values = Arrays.copyOf(values, scores.length);
      masses = Arrays.copyOf(masses, scores.length);
      densities = new double[scores.length];
      scratch = new double[scores.length];
    }
    GaussIntegrator rule = LEGENDRE[points - 1];
    double half = (to - from) / 2;
    for (int i = 0; i < points; i++) {
      scores[size] = from + half * (1 + rule.getPoint(i));
      masses[size++] = half * rule.getWeight(i);
    }
  }

  /** Gives values and masses to the nodes from index {@code from} on. */
  private void evaluate(ResponseScale scale, int from, double probability) {
    weigh(from, probability);
    for (int j = from; j < size; j++) {
      densities[j - from] = pieces.mean + pieces.sd * scores[j];
    }
    scale.toOriginal(densities, scratch, size - from);
    System.arraycopy(densities, 0, values, from, size - from);
  }

  private void weigh(int from, double probability) {
    for (int j = from; j < size; j++) {
      densities[j - from] = -0.5 * scores[j] * scores[j];
    }
    Exponential.apply(densities, scratch, size - from);
    double total = 0;
    for (int j = from; j < size; j++) {
      masses[j] *= densities[j - from];
      total += masses[j];
    }
    double factor = probability / total;
    for (int j = from; j < size; j++) {
      masses[j] *= factor;
    }
  }
}
