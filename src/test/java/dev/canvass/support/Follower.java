package dev.canvass.support;

import dev.canvass.ModelCheck;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A model that takes a fit's advice as a user would, from its words. */
public record Follower(String formula, String spread, List<String> taken) {
  private static final Pattern FORMULA =
      Pattern.compile("(Set|Under \\[spread], set) formula = ([\"'])(.*)\\2\\.$");

  public Follower(String formula) {
    this(formula, "~ 1", List.of());
  }

  /** With the first advice that gives a formula; empty if none does. */
  public Optional<Follower> after(List<ModelCheck> checks) {
    for (ModelCheck check : checks) {
      Matcher advice = FORMULA.matcher(check.advice());
      if (advice.find()) {
        List<String> more = Stream.concat(taken.stream(), Stream.of(check.check())).toList();
        return Optional.of(
            advice.group(1).equals("Set")
                ? new Follower(advice.group(3), spread, more)
                : new Follower(formula, advice.group(3), more));
      }
    }
    return Optional.empty();
  }
}
