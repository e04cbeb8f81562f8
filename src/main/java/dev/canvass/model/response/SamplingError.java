package dev.canvass.model.response;

import dev.canvass.data.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The column that gives each direct estimate's known error, on the response's own scale.
 *
 * @param isVariance whether it holds variances, and not standard errors
 * @param asGiven whether every positive error counts, however small. Stored chains that were fitted
 *     to such an error hold only with it.
 * @param modelled whether the errors only give effective sample sizes, so that each variance
 *     follows its area's true value
 */
public record SamplingError(String column, boolean isVariance, boolean asGiven, boolean modelled) {
  public static final String STANDARD_ERROR = "standard_error";
  public static final String VARIANCE = "variance";

  /** The share of an estimate, some hundreds of its last bit, that rounding in sums can reach. */
  private static final double ROUNDING = 1e-13;

  /** A variance that is a difference of squares keeps rounding errors, whose root is this large. */
  private static final double ROOT_OF_ROUNDING = 3e-8;

  private static final MathContext DIGITS = new MathContext(12);

  public SamplingError(String column, boolean isVariance) {
    this(column, isVariance, false, false);
  }

  /** Whether a value is 0 or 1 but for rounding. */
  public static boolean isZeroOrOne(double value) {
    return Math.abs(value - 1) <= ROUNDING || value == 0;
  }

  /** Its key in a model file. */
  public String key() {
    return isVariance ? VARIANCE : STANDARD_ERROR;
  }

  /** For people. */
  public String noun() {
    return isVariance ? "variance" : "standard error";
  }

  /**
   * Each row's standard error. It is NaN where the given one is {@link #zeros zero}, since that
   * comes from one cluster or from equal answers, and says nothing of the true error.
   */
  public double[] standardErrors(Table table, String response) {
    double[] errors =
        Arrays.stream(table.column(column).numbers())
            .map(value -> isVariance ? Math.sqrt(value) : value)
            .toArray();
    zeros(table, response).stream().forEach(row -> errors[row] = Double.NaN);
    return errors;
  }

  /**
   * The rows whose estimate has an error of zero, or of zero but for rounding. Rounding is judged
   * against the estimate, or against the mean size of all estimates where that is larger.
   */
  public BitSet zeros(Table table, String response) {
    double[] y = table.column(response).numbers();
    double[] given = table.column(column).numbers();
    double typical = Arrays.stream(y).filter(Double::isFinite).map(Math::abs).average().orElse(0);
    BitSet zeros = new BitSet();
    for (int row = 0; row < y.length; row++) {
      double size = isVariance ? Math.sqrt(Math.abs(given[row])) : Math.abs(given[row]);
      double share = size == 0 ? 0 : size / Math.max(Math.abs(y[row]), typical);
      // A stored fit keeps its modelled estimates of 0 and 1, whatever their errors were.
      boolean counts = asGiven && !(modelled && isZeroOrOne(y[row]));
      zeros.set(row, size == 0 || (!counts && isRounding(size, share)));
    }
    return zeros;
  }

  /** A tiny standard error with few digits was typed, to say that an area was counted in full. */
  private boolean isRounding(double standardError, double shareOfEstimate) {
    return shareOfEstimate <= ROUNDING
        || (shareOfEstimate <= ROOT_OF_ROUNDING
            && (isVariance
                || new BigDecimal(standardError, DIGITS).stripTrailingZeros().precision() > 2));
  }
}
