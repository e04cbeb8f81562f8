package dev.canvass.check.finding;

import dev.canvass.spec.Edit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a user should do about a failed check.
 *
 * @param preface the part that is no edit, such as a look at the data; it comes first, and may be
 *     empty
 * @param edits changes to the specification, in the order in which they are made
 */
public record Recommendation(String preface, List<Edit> edits) {
  static Recommendation of(Edit edit) {
    return new Recommendation("", List.of(edit));
  }

  public String words() {
    return Stream.concat(Stream.of(preface), edits.stream().map(Edit::words))
        .collect(Collectors.joining(" "))
        .strip();
  }
}
