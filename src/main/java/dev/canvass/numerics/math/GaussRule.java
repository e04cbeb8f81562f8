package dev.canvass.numerics.math;

/**
 * Three points with the first five moments of a discrete distribution: the roots of its third
 * orthogonal polynomial. A distribution on fewer points is its own rule. The object is reused.
 *
 * <p>With x the standardised value, the orthonormal polynomials are 1, x and (x^2 - skewness x - 1)
 * / norm, and a point's weight is 1 over the sum of their squares there.
 */
public final class GaussRule {
  public static final int MOST_POINTS = 3;

  /** A squared norm below this is rounding error. */
  private static final double LEAST_SQUARED_NORM = 1e-12;

  private final double[] roots = new double[MOST_POINTS];
  private int points;
  private double mean;
  private double sd;
  private double overSd;
  private double skewness;
  private double overNorm;

  /** Finds the rule of the first n values, whose masses need not add up to 1. */
  public void fit(double[] values, double[] masses, int n) {
    double total = 0;
    double offset = 0;
    for (int j = 0; j < n; j++) {
      total += masses[j];
      offset += masses[j] * (values[j] - values[0]);
    }
    mean = values[0] + offset / total;
    double second = 0;
    double third = 0;
    for (int j = 0; j < n; j++) {
      double d = values[j] - mean;
      second += masses[j] * d * d;
      third += masses[j] * d * d * d;
    }
    sd = Math.sqrt(second / total);
    overNorm = 0;
    if (sd <= 1e-10 * Math.abs(mean)) {
      points = 1;
      roots[0] = 0;
      overSd = 0;
      skewness = 0;
      return;
    }
    overSd = 1 / sd;
    skewness = third / second * overSd;
    double squares = 0;
    double moment = 0;
    for (int j = 0; j < n; j++) {
      double x = linear(values[j]);
      double quadratic = x * (x - skewness) - 1;
      squares += masses[j] * quadratic * quadratic;
      moment += masses[j] * quadratic * quadratic * x;
    }
    double squaredNorm = squares / total;
    if (squaredNorm < LEAST_SQUARED_NORM * (1 + skewness * skewness)) {
      points = 2;
      roots[0] = (skewness + Math.copySign(Math.sqrt(skewness * skewness + 4), skewness)) / 2;
      roots[1] = -1 / roots[0];
    } else {
      points = 3;
      overNorm = 1 / Math.sqrt(squaredNorm);
      double centre = moment / squares;
      solveCubic(-centre - skewness, centre * skewness - 1 - squaredNorm, centre);
    }
  }

  public int points() {
    return points;
  }

  public double point(int k) {
    return mean + sd * roots[k];
  }

  public double weight(int k) {
    return 1 / (1 + linearAt(k) * linearAt(k) + quadraticAt(k) * quadraticAt(k));
  }

  /** The orthonormal polynomial of degree 1, or 0 if the rule has none. */
  public double linear(double value) {
    return (value - mean) * overSd;
  }

  /** The orthonormal polynomial of degree 2, or 0 if the rule has none. */
  public double quadratic(double value) {
    double x = linear(value);
    return (x * (x - skewness) - 1) * overNorm;
  }

  public double linearAt(int k) {
    return roots[k];
  }

  public double quadraticAt(int k) {
    return (roots[k] * (roots[k] - skewness) - 1) * overNorm;
  }

  /**
   * The three real roots of x^3 + a x^2 + b x + c. Newton's method falls monotonically to the
   * outermost from Samuelson's bound, and the others follow from their product and b.
   */
  private void solveCubic(double a, double b, double c) {
    double x = (-a + Math.copySign(2 * Math.sqrt(a * a - 3 * b), -a)) / 3;
    double step;
    do {
      step = (((x + a) * x + b) * x + c) / ((3 * x + 2 * a) * x + b);
      x -= step;
    } while (step / x > 1e-9);
    double product = -c / x;
    double sum = (b - product) / x;
    roots[0] = x;
    roots[1] = (sum + Math.copySign(Math.sqrt(sum * sum - 4 * product), sum)) / 2;
    roots[2] = product / roots[1];
  }
}
