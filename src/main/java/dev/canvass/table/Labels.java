package dev.canvass.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** When two labels are the same, and which comes first. */
public final class Labels {
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("-?(0|[1-9]\\d*)\\.0+");
  private static final Pattern PADDING = Pattern.compile("\\s+|(?<!\\d)0+(?=\\d)");
  private static final Comparator<String> BY_CODE_POINT =
      (a, b) -> Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());

  private Labels() {}

  /** The text without surrounding spaces, in Unicode's composed form. */
  public static String tidy(String text) {
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFC);
  }

  /** The label that a cell stands for: 1978.0 is 1978, and leading zeros stay. */
  public static String canonical(String text) {
    int point = text.indexOf('.');
    return point > 0 && WHOLE_WITH_POINT.matcher(text).matches() ? text.substring(0, point) : text;
  }

  /** The distinct labels: in numerical order where all are numbers, else by code point. */
  public static List<String> sorted(Collection<String> labels) {
    record Keyed(String label, double number) {}
    List<Keyed> keyed =
        labels.stream().distinct().map(label -> new Keyed(label, Numbers.parse(label))).toList();
    Comparator<Keyed> order = Comparator.comparing(Keyed::label, BY_CODE_POINT);
    if (keyed.stream().allMatch(key -> Double.isFinite(key.number()))) {
      order = Comparator.comparingDouble(Keyed::number).thenComparing(order);
    }
    return keyed.stream().sorted(order).map(Keyed::label).toList();
  }

  /** A candidate that differs from the label only by zero padding, letter case or spaces. */
  public static Optional<String> lookalike(String label, Collection<String> candidates) {
    String loose = loose(label);
    return candidates.stream().filter(candidate -> loose(candidate).equals(loose)).findFirst();
  }

  /** The label without zero padding, letter case and spaces. */
  public static String loose(String label) {
    return PADDING.matcher(label).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
