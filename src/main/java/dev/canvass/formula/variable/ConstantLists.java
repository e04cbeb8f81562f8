package dev.canvass.formula.variable;

import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The calls that give constants: summaries of the sample, and sequences. */
record ConstantLists(Arithmetic arithmetic) {
  private static final int MOST_CONSTANTS = 1000;

  /** R divides by the root mean square about the centre, with n - 1, whatever the centre is. */
  double[] centreAndScale(Call call) {
    double[] x = arithmetic.sampled(call.first());
    double centre =
        given(call, "center").orElse(arithmetic.flag(call, "center", true) ? Moments.mean(x) : 0);
    double spread =
        Math.sqrt(Arrays.stream(x).map(v -> (v - centre) * (v - centre)).sum() / (x.length - 1));
    double scale = given(call, "scale").orElse(arithmetic.flag(call, "scale", true) ? spread : 1);
    if (!(Math.abs(scale) > 1e-14 * Math.abs(centre))) {
      throw Arithmetic.problem(
          call, "would divide by 0, since the values are all the same. Remove the term.");
    }
    return new double[] {centre, scale};
  }

  private Optional<Double> given(Call call, String parameter) {
    return call.find(parameter).filter(value -> !value.isLogical()).map(arithmetic::constant);
  }

  double[] summary(Call call) {
    double[] x = Moments.sorted(arithmetic.sampled(call.first()));
    return switch (call.function()) {
      case "mean" -> new double[] {Moments.mean(x)};
      case "sd" -> new double[] {Moments.sd(x)};
      case "var" -> new double[] {Moments.variance(x)};
      case "median" -> quantiles(x, 0.5);
      case "min" -> quantiles(x, 0);
      case "max" -> quantiles(x, 1);
      case "range" -> quantiles(x, 0, 1);
      default -> {
        double[] probabilities =
            call.find("probs")
                .map(arithmetic::constants)
                .orElse(new double[] {0, 0.25, 0.5, 0.75, 1});
        if (Arrays.stream(probabilities).anyMatch(p -> p < 0 || p > 1)) {
          throw Arithmetic.problem(call, "needs probabilities from 0 to 1.");
        }
        yield quantiles(x, probabilities);
      }
    };
  }

  static double[] quantiles(double[] sorted, double... probabilities) {
    return Arrays.stream(probabilities).map(p -> Moments.quantile(sorted, p)).toArray();
  }

  double[] sequence(Call call) {
    double from = arithmetic.constant(call.first());
    double to = arithmetic.constant(call.find("to").orElseThrow());
    Optional<Integer> length = arithmetic.whole(call, "length.out", 2, MOST_CONSTANTS);
    Optional<Double> step = call.find("by").map(arithmetic::constant);
    if (length.isPresent() && step.isPresent()) {
      throw Arithmetic.problem(call, "has both by and length.out. Remove one.");
    }
    double by = length.map(n -> (to - from) / (n - 1)).or(() -> step).orElse(from <= to ? 1.0 : -1);
    double[] values = sequence(call, from, to, by);
    length.ifPresent(n -> values[n - 1] = to);
    return values;
  }

  static double[] sequence(Expression source, double from, double to, double by) {
    double steps = Math.floor((to - from) / by + 1e-10);
    if (!(steps >= 0 && steps < MOST_CONSTANTS)) {
      throw Arithmetic.problem(
          source, "must give 1 to %d numbers. Change its step.".formatted(MOST_CONSTANTS));
    }
    return IntStream.rangeClosed(0, (int) steps)
        .mapToDouble(i -> by > 0 ? Math.min(from + i * by, to) : Math.max(from + i * by, to))
        .toArray();
  }
}
