package dev.canvass.population.fill;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.math.Normal;
import java.util.Arrays;
import java.util.List;

/**
 * The axis of an item's standardised latent value z = (t - mean) / sd in a large cell, cut at the
 * bounds and thresholds, and where the tails begin. The object is reused.
 */
final class LatentPieces {
  enum PieceForm {
    /** The outermost few units, which are drawn singly since they can decide a sum. */
    TAIL,
    /** Beyond a bound, where all units have one value. */
    CONSTANT,
    VARYING
  }

  /** The expected number of units in each tail. */
  private static final double TAIL_UNITS = 3;

  private static final double LEAST_WIDTH = 1e-9;

  /** A standard normal distribution has less than 1e-15 beyond this. */
  private static final double FARTHEST = 8;

  /**
   * If less probability than this lies between a truncation's bounds, the tails cannot be placed
   * precisely.
   */
  private static final double LEAST_INSIDE = 1e-4;

  ResponseScale scale;
  double mean;
  double sd;
  int count;

  /** Piece i lies between edges i and i + 1. */
  double[] edges = new double[8];

  /** The probability between the outer edges, which is 1 without a truncation. */
  private double inside;

  private double lowBound;
  private double highBound;
  private boolean lowTail;
  private boolean highTail;

  LatentPieces(ResponseScale scale) {
    this.scale = scale;
  }

  /**
   * Cuts the axis for one cell. Returns false if the cell is predicted too far beyond a truncation.
   */
  boolean cut(
      ResponseScale drawn, double eta, double spread, int units, List<LargeCell.Measure> measures) {
    scale = drawn;
    mean = eta;
    sd = spread;
    double lower = (scale.latentLower() - mean) / sd;
    double upper = (scale.latentUpper() - mean) / sd;
    double from = scale.truncated() ? lower : Double.NEGATIVE_INFINITY;
    double to = scale.truncated() ? upper : Double.POSITIVE_INFINITY;
    inside = between(from, to);
    if (!(inside > LEAST_INSIDE && Double.isFinite(mean) && Double.isFinite(sd))) {
      return false;
    }
    double tail = inside * TAIL_UNITS / units;
    double lowCut = Normal.quantile(Normal.cdf(from) + tail);
    double highCut = scale.truncated() ? -Normal.quantile(Normal.cdf(-to) + tail) : -lowCut;
    setBounds(lower, upper);
    lowTail = lowCut > lowBound;
    highTail = highCut < highBound;

    if (edges.length < 2 * measures.size() + 6) {
      edges = new double[2 * measures.size() + 6];
    }
    edges[0] = from;
    count = 1;
    edges[count++] = lowBound;
    edges[count++] = highBound;
    RoundingSteps step = scale.step();
    for (LargeCell.Measure measure : measures) {
      double threshold = measure.threshold();
      if (step.rounds()) {
        edges[count++] = scoreOf(step.ceiling(threshold) - step.width() / 2);
        edges[count++] = scoreOf(step.floor(threshold) + step.width() / 2);
      } else if (scale.transformation().isHeap(threshold)) {
        edges[count++] = scoreOf(Math.nextDown(threshold));
        edges[count++] = scoreOf(Math.nextUp(threshold));
      } else if (threshold > scale.lower() && threshold < scale.upper()) {
        edges[count++] = scoreOf(threshold);
      }
    }
    double least = lowTail ? lowCut : Math.max(from, -FARTHEST);
    double greatest = highTail ? highCut : Math.min(to, FARTHEST);
    keepCutsBetween(least, greatest);
    if (highTail) {
      edges[count++] = highCut;
    }
    edges[count] = to;
    return true;
  }

  PieceForm form(int piece) {
    if ((piece == 0 && lowTail) || (piece == count - 1 && highTail)) {
      return PieceForm.TAIL;
    }
    double z = within(piece);
    return z < lowBound || z > highBound ? PieceForm.CONSTANT : PieceForm.VARYING;
  }

  /** A point well inside a piece. */
  double within(int piece) {
    return (Math.max(edges[piece], -2 * FARTHEST) + Math.min(edges[piece + 1], 2 * FARTHEST)) / 2;
  }

  double probability(double from, double to) {
    return between(from, to) / inside;
  }

  /** The z of a value before it is rounded, which is infinite outside g's domain. */
  double scoreOf(double y) {
    Transformation g = scale.transformation();
    double shifted = y + scale.shift();
    if (shifted > g.least() && shifted < g.greatest()) {
      return (g.apply(shifted) - mean) / sd;
    }
    return (shifted > g.least()) == g.increases()
        ? Double.POSITIVE_INFINITY
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * Finds the z beyond which all values lie on a bound. A rounded value is on its bound up to half
   * a step from it.
   */
  private void setBounds(double lower, double upper) {
    RoundingSteps step = scale.step();
    if (!step.rounds()) {
      lowBound = lower;
      highBound = upper;
      return;
    }
    double ofLower = scoreOf(step.floor(scale.lower()) + step.width() / 2);
    double ofUpper = scoreOf(step.ceiling(scale.upper()) - step.width() / 2);
    boolean increases = scale.transformation().increases();
    lowBound = increases ? ofLower : ofUpper;
    highBound = increases ? ofUpper : ofLower;
  }

  /** Sorts the cuts, drops repeated ones, and puts the low tail's first. */
  private void keepCutsBetween(double least, double greatest) {
    edges[count++] = least;
    Arrays.sort(edges, 1, count);
    int found = count;
    count = 1;
    double last = least;
    for (int i = 1; i < found; i++) {
      double z = edges[i];
      if ((lowTail && count == 1 && z == least)
          || (z > last + LEAST_WIDTH && z < greatest - LEAST_WIDTH)) {
        edges[count++] = z;
        last = z;
      }
    }
  }

  /** Phi(b) - Phi(a), from whichever tail keeps its precision. */
  private static double between(double a, double b) {
    return a > 0 ? Normal.cdf(-a) - Normal.cdf(-b) : Normal.cdf(b) - Normal.cdf(a);
  }
}
