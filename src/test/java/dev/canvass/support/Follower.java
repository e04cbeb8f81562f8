package dev.canvass.support;

import dev.canvass.ModelCheck;
import dev.canvass.Survey;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The advice that a user has taken over several fits, each time the first that is an edit. */
public record Follower(List<ModelCheck> taken) {
  public static final Follower NEW = new Follower(List.of());

  /** Empty if none of the checks advises an edit. */
  public Optional<Follower> after(List<ModelCheck> checks) {
    return checks.stream()
        .filter(ModelCheck::advisesEdit)
        .findFirst()
        .map(next -> new Follower(Stream.concat(taken.stream(), Stream.of(next)).toList()));
  }

  /** Makes all the edits to the survey as it was first written. */
  public Survey applyTo(Survey first) {
    taken.forEach(first::follow);
    return first;
  }
}
