package dev.canvass.data.table;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** TRUE and FALSE as programs write them, which are also the numbers 1 and 0. */
public final class Truth {
  private static final Set<String> TRUE = Set.of("true", "wahr", "vrai", "verdadero", "t", "1");
  private static final Set<String> FALSE = Set.of("false", "falsch", "faux", "falso", "f", "0");

  private Truth() {}

  /** Some distinct labels in the spelling of others, where both stand for TRUE and FALSE. */
  public static List<String> respelt(List<String> labels, List<String> others) {
    if (!describes(labels) || !describes(others)) {
      return labels;
    }
    return labels.stream()
        .map(
            label ->
                others.contains(label)
                    ? label
                    : others.stream()
                        .filter(other -> isTrue(other) == isTrue(label))
                        .findFirst()
                        .orElse(label))
        .toList();
  }

  /** Whether all of some distinct labels are truth values. A lone F or T may be any initial. */
  public static boolean describes(Collection<String> labels) {
    return labels.stream().map(Truth::fold).allMatch(w -> TRUE.contains(w) || FALSE.contains(w))
        && labels.stream().anyMatch(label -> fold(label).equals("t"))
            == labels.stream().anyMatch(label -> fold(label).equals("f"));
  }

  static boolean isTrue(String label) {
    return TRUE.contains(fold(label));
  }

  private static String fold(String label) {
    return label.toLowerCase(Locale.ROOT);
  }
}
