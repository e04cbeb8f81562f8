package dev.canvass.formula.variable;

import dev.canvass.data.table.Numbers;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * R's {@code bs}: B-splines by the recursion of Cox and de Boor. Beyond the boundary they continue
 * their last polynomials.
 *
 * @param knots the lower boundary, the inner knots and the upper boundary
 * @param intercept whether the first spline is kept, so that they sum to 1
 */
record BSplines(double[] knots, int degree, boolean intercept) implements Basis {
  private static final int MOST_DEGREE = 10;
  private static final int MOST_SPLINES = 1000;

  static BSplines of(Call call, Arithmetic arithmetic) {
    int degree = arithmetic.whole(call, "degree", 1, MOST_DEGREE).orElse(3);
    return of(call, arithmetic, degree, degree);
  }

  /** A basis without inner knots or intercept has {@code least} columns. */
  static BSplines of(Call call, Arithmetic arithmetic, int degree, int least) {
    boolean intercept = arithmetic.flag(call, "intercept", false);
    double[] knots =
        arithmetic.constants.of(call, () -> knots(call, arithmetic, intercept ? least + 1 : least));
    return new BSplines(knots, degree, intercept);
  }

  @Override
  public int size() {
    return knots.length - 2 + degree + (intercept ? 1 : 0);
  }

  @Override
  public double[] at(double x) {
    return at(x, 0);
  }

  /** The derivatives of some order. */
  double[] at(double x, int order) {
    int span = 0;
    while (span < knots.length - 2 && x >= knots[span + 1]) {
      span++;
    }
    // b[j] is the spline that ends at the knot span + j + 1.
    double[] b = new double[degree + 1];
    b[0] = 1;
    for (int d = 1; d <= degree; d++) {
      boolean differentiate = d > degree - order;
      double carried = 0;
      for (int j = 0; j < d; j++) {
        double left = knot(span + j + 1 - d);
        double right = knot(span + j + 1);
        double share = b[j] / (right - left);
        b[j] = carried + share * (differentiate ? -d : right - x);
        carried = share * (differentiate ? d : x - left);
      }
      b[d] = carried;
    }
    double[] all = new double[knots.length - 1 + degree];
    System.arraycopy(b, 0, all, span, b.length);
    return Arrays.copyOfRange(all, intercept ? 0 : 1, all.length);
  }

  /** The boundary knots repeat outwards. */
  private double knot(int place) {
    return knots[Math.max(0, Math.min(knots.length - 1, place))];
  }

  /** By default the sample's range, with inner knots at evenly spaced quantiles within it. */
  private static double[] knots(Call call, Arithmetic arithmetic, int least) {
    double[] x = Moments.sorted(arithmetic.sampled(call.first()));
    double[] ends =
        call.find("Boundary.knots")
            .map(given -> Moments.sorted(arithmetic.constants(given)))
            .orElseGet(() -> ConstantLists.quantiles(x, 0, 1));
    double[] within =
        Arrays.stream(x).filter(v -> v >= ends[0] && v <= ends[ends.length - 1]).toArray();
    if (ends.length != 2 || within.length == 0) {
      throw Arithmetic.problem(call, "needs two Boundary.knots with sampled values between them.");
    }
    Optional<Integer> df = arithmetic.whole(call, "df", least, MOST_SPLINES);
    int pieces = df.orElse(least) - least + 1;
    double[] inner =
        call.find("knots")
            .map(given -> Moments.sorted(arithmetic.constants(given)))
            .orElseGet(
                () ->
                    IntStream.range(1, pieces)
                        .mapToDouble(k -> Moments.quantile(within, (double) k / pieces))
                        .toArray());
    if (df.isPresent() && inner.length != pieces - 1) {
      throw Arithmetic.problem(call, "has a df that its knots do not give. Remove one of the two.");
    }
    double[] knots = new double[inner.length + 2];
    System.arraycopy(inner, 0, knots, 1, inner.length);
    knots[0] = ends[0];
    knots[knots.length - 1] = ends[1];
    if (!(knots[0] < knots[1] && knots[inner.length] < ends[1])) {
      throw Arithmetic.problem(
          call,
          "has the knots %s, and the inner ones must lie strictly between the two ends. Lower df, or give knots = c(...)."
              .formatted(
                  Arrays.stream(knots)
                      .mapToObj(Numbers::format)
                      .collect(Collectors.joining(", "))));
    }
    return knots;
  }
}
