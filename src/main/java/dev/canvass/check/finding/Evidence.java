package dev.canvass.check.finding;

/**
 * What one check has measured, before it is weighed with the others.
 *
 * @param size how far the model is out, on one scale for all checks: roughly twice the log
 *     likelihood that it loses for each unit. For a missing term, that is its share of the
 *     variance.
 * @param finding a sentence that states the departure, should it be real
 */
public record Evidence(
    Subject subject, double pValue, double size, Bearing bearing, String finding, Remedy remedy) {
  /** Below this size, most departures are trivial. */
  public static final double SLIGHT = 0.01;

  public Evidence asTrivial() {
    return new Evidence(subject, pValue, size, Bearing.TRIVIAL, finding, remedy);
  }

  /** What a real departure means, from the gravest. */
  public enum Bearing {
    /** The files disagree, which no model mends. */
    DATA,
    /** It names what the model lacks. */
    CAUSE,
    /** It may follow from any cause. */
    SYMPTOM,
    /** It is too small to matter. */
    TRIVIAL;

    public Bearing unless(boolean trivial) {
      return trivial ? TRIVIAL : this;
    }
  }
}
