package dev.canvass.data.table.time;

import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names of the months, in full or cut to three letters or more. */
final class MonthNames {
  private static final int SHORTEST = 3;
  private static final List<String> ENGLISH =
      Arrays.stream(Month.values()).map(month -> month.name().toLowerCase(Locale.ROOT)).toList();

  /** The other languages are loaded only if a word is not English, because that is slow. */
  private static final class Others {
    static final List<String> NAMES =
        Stream.of("de", "fr", "es", "pt", "it", "nl", "sv", "da")
            .map(Locale::forLanguageTag)
            .flatMap(
                language ->
                    Arrays.stream(Month.values())
                        .map(month -> month.getDisplayName(TextStyle.FULL, language))
                        .map(name -> name.toLowerCase(Locale.ROOT)))
            .toList();
  }

  private MonthNames() {}

  /** The month's number from 1, or 0 if the word names no month, or several. */
  static int number(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    if (lower.length() < SHORTEST) {
      return 0;
    }
    // German Excel writes March as Mrz, which java.time does not know.
    int english = lower.equals("mrz") ? 3 : find(lower, ENGLISH);
    return english > 0 ? english : find(lower, Others.NAMES);
  }

  private static int find(String word, List<String> names) {
    int[] months =
        IntStream.range(0, names.size())
            .filter(i -> names.get(i).startsWith(word))
            .map(i -> i % 12 + 1)
            .distinct()
            .toArray();
    return months.length == 1 ? months[0] : 0;
  }
}
