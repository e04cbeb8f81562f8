package dev.canvass.spec;

import dev.canvass.data.table.Labels;
import dev.canvass.input.InputException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The [levels] table of a model file. */
public final class LevelsSection {
  private LevelsSection() {}

  static Specification read(Section section, Specification before) {
    return section.fold(
        before,
        (column, earlier) -> {
          List<String> labels = section.labels(column);
          return section.at(column, () -> state(column, labels, earlier));
        });
  }

  /** Returns the specification with a column's levels. */
  public static Specification state(String column, List<String> labels, Specification before) {
    String name = Labels.tidy(column);
    if (labels.isEmpty()) {
      throw new InputException(
          "\"%s\" has no levels. List its labels in order, or remove it.".formatted(column));
    }
    if (before.model().formula().responses().contains(name)) {
      throw new InputException(
          "\"%s\" is a response, which takes no levels. For yes or no, name the label that counts as its success."
              .formatted(column));
    }
    return before.withEntry(ModelSettings::levels, name, distinct(column, labels));
  }

  /** The labels in their one form. Refuses two that are the same. */
  static List<String> distinct(String key, List<String> labels) {
    Set<String> seen = new LinkedHashSet<>();
    for (String label : labels) {
      if (!seen.add(Labels.canonical(Labels.tidy(label)))) {
        throw new InputException("\"%s\" lists \"%s\" twice. Remove one.".formatted(key, label));
      }
    }
    return List.copyOf(seen);
  }
}
