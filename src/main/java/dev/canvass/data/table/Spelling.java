package dev.canvass.data.table;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The remedy for a name that was not found. */
public final class Spelling {
  private static final int MOST_LISTED = 12;

  private static final int MOST_SHOWN = 100;

  private Spelling() {}

  /** A sentence that offers the nearest candidate, or lists them where none is near. */
  public static String suggest(String name, Collection<String> candidates) {
    return nearest(name, candidates)
        .map(nearest -> "Did you mean " + quote(nearest) + "?")
        .orElseGet(() -> "Use one of: " + list(candidates) + ".");
  }

  /** The nearest candidate, if it is near. */
  private static Optional<String> nearest(String name, Collection<String> candidates) {
    // Any letter is one edit from any other.
    int near = name.length() == 1 ? 0 : Math.max(2, name.length() / 3);
    return candidates.stream()
        .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
        .filter(nearest -> distance(name, nearest) <= near);
  }

  /** The first few names, quoted, and how many more there are. */
  public static String list(Collection<String> names) {
    return list(names, Spelling::quote);
  }

  /** The same list, with the nearest candidate after each name that has one. */
  public static String withNearest(List<String> names, Collection<String> candidates) {
    // A lookalike comes first, since 101 is fewer edits from 102 than from 00101.
    return list(
        names,
        name ->
            quote(name)
                + Labels.lookalike(name, candidates)
                    .or(() -> nearest(name, candidates))
                    .map(near -> " (did you mean " + quote(near) + "?)")
                    .orElse(""));
  }

  private static String list(Collection<String> names, UnaryOperator<String> shown) {
    String first = names.stream().limit(MOST_LISTED).map(shown).collect(Collectors.joining(", "));
    int more = names.size() - MOST_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }

  /** The text in quotation marks, cut if it is long, with control characters made visible. */
  public static String quote(String text) {
    return shorten(text)
        .chars()
        .mapToObj(
            c -> Character.isISOControl(c) ? "\\x%02X".formatted(c) : String.valueOf((char) c))
        .collect(Collectors.joining("", "\"", text.length() > MOST_SHOWN ? "...\"" : "\""));
  }

  private static String shorten(String text) {
    return text.substring(0, Math.min(text.length(), MOST_SHOWN));
  }

  private static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(shorten(a).toLowerCase(Locale.ROOT), shorten(b).toLowerCase(Locale.ROOT));
  }
}
