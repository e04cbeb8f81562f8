package dev.canvass.check.finding;

import java.util.List;
import java.util.function.Function;

/**
 * A change that mends a departure. Failed checks with the same key get one piece of advice, which
 * makes all their changes together.
 *
 * @param parts what this check adds to it
 * @param wording the advice, from the failed checks' parts with the worst first
 * @param needsUnits whether a population of covariate means cannot take it
 */
public record Remedy(
    String key, List<String> parts, Function<List<String>, String> wording, boolean needsUnits) {
  public static Remedy of(String advice) {
    return new Remedy(advice, List.of(), parts -> advice, false);
  }

  public Remedy needingUnits() {
    return new Remedy(key, parts, wording, true);
  }
}
