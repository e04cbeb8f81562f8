package dev.canvass.check.finding;

import dev.canvass.spec.Edit;
import java.util.List;
import java.util.function.Function;

/**
 * A change that mends a departure. Failed checks with the same key get one recommendation, which
 * makes all their changes together.
 *
 * @param parts what this check adds to the recommendation
 * @param recommend makes it from the failed checks' parts, with the worst first
 * @param needsUnits whether a population of covariate means cannot take it
 */
public record Remedy(
    String key,
    List<String> parts,
    Function<List<String>, Recommendation> recommend,
    boolean needsUnits) {

  /** Words that no edit can stand for, and then any edits. */
  public static Remedy of(String preface, Edit... edits) {
    Recommendation fixed = new Recommendation(preface, List.of(edits));
    return new Remedy(fixed.words(), List.of(), parts -> fixed, false);
  }

  public Remedy needingUnits() {
    return new Remedy(key, parts, recommend, true);
  }
}
