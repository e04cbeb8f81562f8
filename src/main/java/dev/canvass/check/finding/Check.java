package dev.canvass.check.finding;

/**
 * The outcome of one check.
 *
 * @param limit the p-value below which its departure is taken to be real
 * @param finding empty unless it is
 * @param remedy empty unless it fails
 */
public record Check(
    Subject subject, double pValue, double limit, Grade grade, String finding, String remedy) {
  /** From the worst. */
  public enum Grade {
    FAILED,
    /** A departure that is real but trivial. */
    NOTED,
    PASSED
  }

  public boolean passed() {
    return grade != Grade.FAILED;
  }

  /** The finding and what to do about it; empty if there is no departure. */
  public String advice() {
    return (finding + " " + remedy).strip();
  }
}
