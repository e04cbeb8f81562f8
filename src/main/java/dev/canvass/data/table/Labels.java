package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellText;
import dev.canvass.data.table.file.Encodings;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** When two labels are the same, and which comes first. */
public final class Labels {
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("-?(0|[1-9]\\d*)\\.0+");

  /** As programs write numbers, such as R's 1e+05. Ids such as 12E3 and 1E-5 do not fit. */
  private static final Pattern SCIENTIFIC =
      Pattern.compile("-?\\d(\\.\\d{1,20}[eE][+-]?[01]?\\d|[eE]\\+[01]?\\d|e-[01]\\d)");

  private static final Pattern FRACTION = Pattern.compile("-?(0|[1-9]\\d*)\\.\\d+");
  private static final Pattern PADDING = Pattern.compile("[\\s\\p{Cf}]+|(?<!\\d)0+(?=\\d)|\\.$");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand |sub-?)?totals?|sum|summe|gesamt|insgesamt|totaal|totale|totalt|total"
              + " général|итого|всего|合计|合計):?");

  private Labels() {}

  /** The text without surrounding spaces, in Unicode's composed form. */
  public static String tidy(String text) {
    return CellText.tidy(text);
  }

  /** The label that a cell stands for: 1978.0 is 1978, 1e+05 is 100000, and leading zeros stay. */
  public static String canonical(String text) {
    int point = text.indexOf('.');
    if (point > 0 && WHOLE_WITH_POINT.matcher(text).matches()) {
      return text.substring(0, point);
    }
    return SCIENTIFIC.matcher(text).matches()
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text;
  }

  /** The distinct labels: in numerical order where all are numbers, else by code point. */
  public static List<String> sorted(Collection<String> labels) {
    if (!areNumbers(labels)) {
      return labels.stream().distinct().sorted(Labels::compareCodePoints).toList();
    }
    record NumericLabel(String label, double number) {}
    return labels.stream()
        .distinct()
        .map(label -> new NumericLabel(label, Numbers.parse(label)))
        .sorted(
            Comparator.comparingDouble(NumericLabel::number)
                .thenComparing(NumericLabel::label, Labels::compareCodePoints))
        .map(NumericLabel::label)
        .toList();
  }

  /** A candidate that differs from the label only by zero padding, letter case or spaces. */
  public static Optional<String> lookalike(String label, Collection<String> candidates) {
    String loose = loose(label);
    return candidates.stream().filter(candidate -> loose(candidate).equals(loose)).findFirst();
  }

  /** The label without zero padding, letter case, spaces and a last point. */
  public static String loose(String label) {
    // The zero of 1.05 is no padding.
    return FRACTION.matcher(label).matches()
        ? label
        : PADDING
            .matcher(Normalizer.normalize(label, Normalizer.Form.NFKC))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
  }

  /** Whether the label is a word that heads a row of totals. */
  public static boolean isTotal(String label) {
    return TOTAL.matcher(label).matches();
  }

  static boolean areNumbers(Collection<String> labels) {
    return labels.stream().allMatch(label -> Double.isFinite(Numbers.parse(label)));
  }

  /** The first two of some distinct labels that are lookalikes. */
  static Optional<List<String>> lookalikes(List<String> labels) {
    Map<String, String> byLooseForm = new HashMap<>();
    for (String label : labels) {
      String earlier = byLooseForm.putIfAbsent(loose(label), label);
      if (earlier != null) {
        return Optional.of(List.of(earlier, label));
      }
    }
    return Optional.empty();
  }

  /** Some label, and another that is its UTF-8 read as Windows-1252. */
  static Optional<List<String>> inTwoEncodings(List<String> labels) {
    Map<String, String> byMisreading = new HashMap<>();
    for (String label : labels) {
      byte[] utf8 = label.getBytes(StandardCharsets.UTF_8);
      if (utf8.length > label.length()) {
        byMisreading.put(tidy(new String(utf8, Encodings.WESTERN)), label);
      }
    }
    return labels.stream()
        .filter(byMisreading::containsKey)
        .findFirst()
        .map(misread -> List.of(Objects.requireNonNull(byMisreading.get(misread)), misread));
  }

  private static int compareCodePoints(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}
