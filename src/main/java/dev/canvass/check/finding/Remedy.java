package dev.canvass.check.finding;

import java.util.List;
import java.util.function.Function;

/**
 * A change that mends a departure. Failed checks with the same key get one piece of advice, which
 * makes all their changes together.
 *
 * @param parts what this check adds to it
 * @param wording the advice, from the failed checks' parts with the worst first
 */
public record Remedy(String key, List<String> parts, Function<List<String>, String> wording) {
  public static Remedy of(String advice) {
    return new Remedy(advice, List.of(), parts -> advice);
  }
}
