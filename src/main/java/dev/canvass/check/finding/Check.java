package dev.canvass.check.finding;

import dev.canvass.spec.Edit;
import java.util.List;

/**
 * The outcome of one check.
 *
 * @param limit the p-value below which its departure is taken to be real
 * @param finding empty unless the departure is real
 * @param remedy what to do, in words; empty unless it fails
 * @param edits the changes to the specification that those words ask for
 */
public record Check(
    Subject subject,
    double pValue,
    double limit,
    Grade grade,
    String finding,
    String remedy,
    List<Edit> edits) {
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
