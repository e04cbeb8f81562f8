package dev.canvass.formula.variable;

import dev.canvass.formula.variable.Expression.Call;
import java.util.Arrays;

/**
 * R's {@code poly}: polynomials that are orthonormal over the sample, by the recurrence
 *
 * <pre>
 * q_0 = 1 / s_0,    s_k q_k = (x - a_k) q_(k-1) - s_(k-1) q_(k-2)
 * </pre>
 *
 * where a_k = sum x q_(k-1)^2, and s_k gives q_k the length 1.
 *
 * @param recurrence a_1 to a_d, then s_0 to s_d; empty for the raw powers
 */
record Polynomials(int size, double[] recurrence) implements Basis {
  private static final int MOST_DEGREE = 20;

  static Polynomials of(Call call, Arithmetic arithmetic) {
    if (call.find("degree").filter(Expression::varies).isPresent()) {
      throw Arithmetic.problem(call, "has two columns. Cross them: poly(x, 2) * poly(z, 2).");
    }
    int degree = arithmetic.whole(call, "degree", 1, MOST_DEGREE).orElse(1);
    return new Polynomials(
        degree,
        arithmetic.flag(call, "raw", false)
            ? new double[0]
            : arithmetic.constants.of(
                call, () -> recurrence(call, arithmetic.sampled(call.first()), degree)));
  }

  @Override
  public double[] at(double x) {
    double[] values = new double[size];
    if (recurrence.length == 0) {
      Arrays.setAll(values, k -> Math.pow(x, k + 1.0));
      return values;
    }
    double before = 0;
    double last = 1 / recurrence[size];
    for (int k = 0; k < size; k++) {
      values[k] =
          ((x - recurrence[k]) * last - recurrence[size + k] * before) / recurrence[size + k + 1];
      before = last;
      last = values[k];
    }
    return values;
  }

  private static double[] recurrence(Call call, double[] x, int degree) {
    long distinct = Arrays.stream(x).distinct().limit(degree + 1).count();
    if (distinct <= degree) {
      throw Arithmetic.problem(
          call,
          "needs over %d distinct values, and the sample has %d. Lower the degree."
              .formatted(degree, distinct));
    }
    double[] recurrence = new double[2 * degree + 1];
    recurrence[degree] = Math.sqrt(x.length);
    double[] before = new double[x.length];
    double[] last = Arrays.stream(x).map(value -> 1 / recurrence[degree]).toArray();
    for (int k = 0; k < degree; k++) {
      for (int i = 0; i < x.length; i++) {
        recurrence[k] += x[i] * last[i] * last[i];
      }
      double[] next = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        next[i] = (x[i] - recurrence[k]) * last[i] - recurrence[degree + k] * before[i];
      }
      double length = Math.sqrt(Arrays.stream(next).map(value -> value * value).sum());
      recurrence[degree + k + 1] = length;
      before = last;
      last = Arrays.stream(next).map(value -> value / length).toArray();
    }
    return recurrence;
  }
}
