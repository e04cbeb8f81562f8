package dev.canvass.design;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A direct estimate, whose sampling error is a weighted sum of some {@link Deviations}. */
public final class Linearised {
  static final Linearised NONE = new Linearised(Double.NaN, List.of());

  /** A variance below this share of the terms that cancel in it is the arithmetic's rounding. */
  private static final double ROUNDING = 1e-13;

  /** A term that many estimates share remembers its covariances with other such terms. */
  private record Term(
      double factor, Deviations deviations, @Nullable Map<Deviations, Double> remembered) {
    Term times(double multiple) {
      return new Term(factor * multiple, deviations, remembered);
    }

    /** Occasions that share few units can give an estimate of a correlation beyond 1. */
    double covariance(Term other) {
      if (deviations.equals(other.deviations)) {
        return factor * other.factor * deviations.variance();
      }
      double found =
          remembered == null || other.remembered == null
              ? deviations.covariance(other.deviations)
              : remembered.computeIfAbsent(other.deviations, deviations::covariance);
      double most = Math.sqrt(deviations.variance()) * Math.sqrt(other.deviations.variance());
      return factor * other.factor * Math.max(-most, Math.min(most, found));
    }
  }

  private final double estimate;
  private final List<Term> terms;

  private Linearised(double estimate, List<Term> terms) {
    this.estimate = estimate;
    this.terms = terms;
  }

  public static Linearised of(double estimate, Deviations deviations) {
    return new Linearised(estimate, List.of(new Term(1, deviations, null)));
  }

  public double estimate() {
    return estimate;
  }

  public boolean exists() {
    return Double.isFinite(estimate);
  }

  /** NaN where it is unknown. */
  public double standardError() {
    double parts = terms.stream().mapToDouble(term -> Math.sqrt(term.covariance(term))).sum();
    return Math.sqrt(withoutRounding(covariance(this), parts));
  }

  public double covariance(Linearised other) {
    double sum = 0;
    for (Term term : terms) {
      for (Term another : other.terms) {
        sum += term.covariance(another);
      }
    }
    return sum;
  }

  /** Another estimate, which moves as this one plus a multiple of a third. */
  public Linearised plus(double sum, double factor, Linearised other) {
    return exists() && other.exists()
        ? new Linearised(
            sum,
            Stream.concat(terms.stream(), other.terms.stream().map(term -> term.times(factor)))
                .toList())
        : NONE;
  }

  Linearised minus(Linearised other) {
    return plus(estimate - other.estimate, -1, other);
  }

  /**
   * Another estimate, which moves as a multiple of this one. A factor of NaN makes that unknown.
   */
  public Linearised times(double product, double factor) {
    return new Linearised(product, terms.stream().map(term -> term.times(factor)).toList());
  }

  /** The same estimate, prepared to enter those of many domains without a pass over its rows. */
  Linearised shared() {
    return new Linearised(
        estimate,
        terms.stream()
            .map(term -> new Term(term.factor, term.deviations, new ConcurrentHashMap<>()))
            .toList());
  }

  /** Its error in one of {@link SamplingVariance#drawErrors}. */
  double errorIn(ToDoubleFunction<Deviations> draw) {
    double error = 0;
    for (Term term : terms) {
      error += term.factor * draw.applyAsDouble(term.deviations);
    }
    return error;
  }

  /** The variance of a sum whose terms' standard errors add up to so much, or 0 if they cancel. */
  static double withoutRounding(double variance, double parts) {
    return variance < ROUNDING * parts * parts ? 0 : variance;
  }
}
