package dev.canvass.model.response;

import java.util.List;

/**
 * A range of latent values t in which y is smooth: the transformation of its {@link BaseScale}
 * gives intercept + slope * t there. The slope of a heap is 0.
 */
public record Segment(double from, double to, double intercept, double slope) {
  /** Those of a transformation without corners. */
  static final List<Segment> SMOOTH =
      List.of(new Segment(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 1));
}
