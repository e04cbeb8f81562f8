package dev.canvass.data.table.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The gaps between occasions that are written as numbers. Some numbers are a year and a part of it,
 * as 202003 and 2020.03 are, and some are decimal years, as 2020.25 is.
 */
final class NumberGaps {
  private static final String YEAR = "(19\\d\\d|20\\d\\d)";
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,13}(\\.\\d{1,20})?");
  private static final Pattern PACKED_DATE = Pattern.compile(YEAR + "(\\d\\d)(\\d\\d)");
  private static final Pattern PACKED_PART = Pattern.compile(YEAR + "(\\d\\d?)");
  private static final Pattern YEAR_LAST = Pattern.compile("(0?[1-9]|1[0-2])\\.?" + YEAR);
  private static final Pattern POINT_PART = Pattern.compile(YEAR + "\\.(\\d\\d?)");

  /** The parts of a year that decimal years are rounded from: months, weeks twice, and days. */
  private static final double[] PARTS_OF_A_YEAR = {12, 52, 365.25 / 7, 365.25};

  /** Two decimals, or months of unequal length, put a value this share of a month off its place. */
  private static final double OFF_ITS_PLACE = 0.13;

  private static final int DECIMALS = 5;

  /** Decimals whose shortest gap needs more steps than this may have been rounded. */
  private static final int FINEST_EXACT = 5;

  /** A shortest gap of more steps than this would put any rho too close to 1 to be estimated. */
  private static final int FINEST = 100;

  private NumberGaps() {}

  static boolean areNumbers(List<String> labels) {
    return all(labels, NUMBER);
  }

  /** Every reading that the numbers allow. */
  static List<Gaps> of(List<String> labels) {
    if (all(labels, PACKED_DATE)) {
      List<Gaps> dates = DateGaps.of(rewritten(labels, PACKED_DATE, "$1-$2-$3"));
      return dates.isEmpty() ? List.of(plain(labels)) : dates;
    }
    if (all(labels, PACKED_PART)) {
      return packed(labels);
    }
    // Days since 1960 or 1970 have five digits too, and none of them has a year after a month.
    if (all(labels, YEAR_LAST) && labels.stream().anyMatch(label -> label.length() > 5)) {
      return PeriodGaps.of(rewritten(labels, YEAR_LAST, "$2-$1"));
    }
    return all(labels, POINT_PART) ? pointed(labels) : List.of(plain(labels));
  }

  /** Such as 202003 and 20204. The second may as well be a day since 1960 or 1970. */
  private static List<Gaps> packed(List<String> labels) {
    List<Gaps> parts = PeriodGaps.of(rewritten(labels, PACKED_PART, "$1-$2"));
    if (labels.stream().anyMatch(label -> label.length() > 5)
        || labels.stream().allMatch(label -> label.matches(".*[1-4]"))) {
      return parts;
    }
    return Stream.concat(parts.stream(), Stream.of(plain(labels))).toList();
  }

  /** Such as 2020.3, 2020.03 and 2020.25. */
  private static List<Gaps> pointed(List<String> labels) {
    List<String> digits = rewritten(labels, POINT_PART, "$2");
    if (digits.stream().allMatch(part -> part.matches("[1-4]|0[1-9]|1[0-2]"))
        || (digits.stream().allMatch(part -> part.matches("[1-9]|1[0-2]"))
            && digits.stream().anyMatch(part -> part.length() == 2))) {
      // A number drops the last 0 of 2020.10, where its neighbours keep the first of 2020.09.
      boolean padded = digits.stream().anyMatch(part -> part.startsWith("0"));
      return PeriodGaps.of(
          labels.stream()
              .map(label -> padded && label.length() == 6 ? label + "0" : label)
              .toList());
    }
    Gaps decimals = plain(labels);
    boolean roundedMonths =
        digits.stream().anyMatch(part -> part.length() == 2)
            && labels.stream().allMatch(label -> isWhole(12 * Double.parseDouble(label)));
    return roundedMonths
        ? List.of(decimals)
        : Stream.concat(Stream.of(decimals), PeriodGaps.of(labels).stream()).toList();
  }

  /** The numbers at their face value. */
  private static Gaps plain(List<String> labels) {
    boolean whole = labels.stream().noneMatch(label -> label.contains("."));
    long[] times =
        labels.stream()
            .map(
                label -> new BigDecimal(label).setScale(whole ? 0 : DECIMALS, RoundingMode.HALF_UP))
            .mapToLong(number -> number.unscaledValue().longValue())
            .toArray();
    Gaps exact =
        whole ? PeriodGaps.inCycle("numbers", times, 0) : Gaps.between("decimal years", times);
    if (!whole && exact.areFinerThan(FINEST_EXACT)) {
      for (double parts : PARTS_OF_A_YEAR) {
        double step = Math.pow(10, DECIMALS) / parts;
        if (exact.shortest() > step / 2
            && Arrays.stream(exact.lengths()).allMatch(gap -> isWhole(gap / step))) {
          return exact.roundedTo(step);
        }
      }
    }
    return exact.areFinerThan(FINEST) ? exact.roundedTo((double) exact.shortest() / FINEST) : exact;
  }

  private static boolean isWhole(double parts) {
    return Math.abs(parts - Math.rint(parts)) < OFF_ITS_PLACE;
  }

  private static boolean all(List<String> labels, Pattern pattern) {
    return labels.stream().allMatch(pattern.asMatchPredicate());
  }

  private static List<String> rewritten(List<String> labels, Pattern pattern, String replacement) {
    return labels.stream().map(label -> pattern.matcher(label).replaceFirst(replacement)).toList();
  }
}
