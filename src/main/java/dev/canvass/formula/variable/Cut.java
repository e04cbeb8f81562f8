package dev.canvass.formula.variable;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Categories.Labelled;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.numerics.diagnostics.Moments;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * R's {@code cut}: classes between breaks. A value beyond them is refused, where R loses its row.
 */
final class Cut {
  private static final int MOST_CLASSES = 1000;
  private static final int MOST_DIGITS = 17;

  private final Call call;
  private final Arithmetic arithmetic;
  private final Function<Table, double[]> values;
  private final double[] breaks;
  private final boolean closedRight;
  private final boolean closedEnds;

  Cut(Call call, Arithmetic arithmetic) {
    if (arithmetic.dates.unitOf(call.first()).isPresent()) {
      throw Arithmetic.problem(
          call,
          "cuts dates. Add a column with each date's period, or cut as.numeric(%s)."
              .formatted(call.first().label()));
    }
    this.call = call;
    this.arithmetic = arithmetic;
    this.values = Variable.finite(call.first(), arithmetic.rows(call.first()));
    this.closedRight = arithmetic.flag(call, "right", true);
    this.closedEnds = arithmetic.flag(call, "include.lowest", false);
    double[] given = arithmetic.constants(call.find("breaks").orElseThrow());
    this.breaks =
        given.length > 1
            ? Arrays.stream(given).map(end -> end + 0.0).sorted().toArray()
            : arithmetic.constants.of(call, this::evenBreaks);
    if (IntStream.range(1, breaks.length).anyMatch(b -> !(breaks[b - 1] < breaks[b]))) {
      throw Arithmetic.problem(call, "has breaks that coincide. Ask for fewer, or write them out.");
    }
  }

  Categories categories() {
    if (call.find("labels").filter(Expression::isLogical).isPresent()) {
      throw Arithmetic.problem(
          call,
          "would give the classes' numbers. For a factor, leave labels out. For numbers, compute a"
              + " column.");
    }
    List<String> intervals = intervals();
    Categories classes =
        new Categories(intervals, table -> Labelled.of(intervals, classify(table)));
    return call.find("labels")
        .map(names -> classes.renamed(call, Categories.labels(names, arithmetic)))
        .orElse(classes);
  }

  /** Over the sample's range, widened at each end by a thousandth of it. */
  private double[] evenBreaks() {
    int classes = arithmetic.whole(call, "breaks", 2, MOST_CLASSES).orElseThrow();
    double[] ends = ConstantLists.quantiles(Moments.sorted(arithmetic.sampled(call.first())), 0, 1);
    double range = ends[1] - ends[0];
    double[] even = new double[classes + 1];
    Arrays.setAll(even, b -> ends[0] + b * (range / classes));
    even[0] = ends[0] - range / 1000;
    even[classes] = ends[1] + range / 1000;
    return even;
  }

  private int[] classify(Table table) {
    int[] classes = Arrays.stream(values.apply(table)).mapToInt(this::classOf).toArray();
    Variable.refuse(
        call,
        table,
        row -> classes[row] < 0 || classes[row] >= breaks.length - 1,
        row ->
            "lies in no class of %s, whose breaks run from %s to %s. For open classes at the ends, give the breaks c(-Inf, %sInf)."
                .formatted(
                    call.label(),
                    Numbers.format(breaks[0]),
                    Numbers.format(breaks[breaks.length - 1]),
                    Arrays.stream(breaks, 1, breaks.length - 1)
                        .mapToObj(inner -> Numbers.format(inner) + ", ")
                        .collect(Collectors.joining())));
    return classes;
  }

  private int classOf(double x) {
    // The search tells -0 from 0.
    int found = Arrays.binarySearch(breaks, x + 0.0);
    if (found < 0) {
      return -found - 2;
    }
    int place = closedRight ? found - 1 : found;
    return closedEnds ? Math.max(0, Math.min(breaks.length - 2, place)) : place;
  }

  /** With as many digits as tell the breaks apart. */
  private List<String> intervals() {
    int digits = arithmetic.whole(call, "dig.lab", 1, MOST_DIGITS).orElse(3);
    while (digits < MOST_DIGITS && ends(digits).stream().distinct().count() < breaks.length) {
      digits++;
    }
    List<String> ends = ends(digits);
    int last = breaks.length - 2;
    return IntStream.rangeClosed(0, last)
        .mapToObj(
            c ->
                (!closedRight || (closedEnds && c == 0) ? "[" : "(")
                    + ends.get(c)
                    + ","
                    + ends.get(c + 1)
                    + (closedRight || (closedEnds && c == last) ? "]" : ")"))
        .toList();
  }

  /** R pads Inf to the width of -Inf where it has both. */
  private List<String> ends(int digits) {
    String infinity = Double.isInfinite(breaks[0]) ? " Inf" : "Inf";
    return Arrays.stream(breaks)
        .mapToObj(end -> Double.isFinite(end) ? general(end, digits) : end < 0 ? "-Inf" : infinity)
        .toList();
  }

  /** C's %g. */
  private static String general(double number, int digits) {
    BigDecimal rounded =
        new BigDecimal(number)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent < -4 || exponent >= digits
        ? String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded)
        : rounded.toPlainString();
  }
}
