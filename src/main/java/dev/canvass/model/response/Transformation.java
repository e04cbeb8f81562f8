package dev.canvass.model.response;

import dev.canvass.data.table.Numbers;
import dev.canvass.numerics.math.CubeRoot;
import dev.canvass.numerics.math.Exponential;
import java.util.List;

/** A monotone map g from a (shifted) response to the scale on which the model is normal. */
public sealed interface Transformation
    permits Transformation.Identity,
        Transformation.Log,
        Transformation.Logit,
        Transformation.Power,
        Transformation.BoxCox,
        Piecewise {
  double apply(double y);

  /** log |g'(y)|. */
  double logJacobian(double y);

  /** Inverts the first n values. A value beyond g's range goes to the end of g's domain. */
  void invert(double[] values, double[] scratch, int n);

  /** The lower end of the domain. It belongs to the domain where g is finite there. */
  default double least() {
    return 0;
  }

  default double greatest() {
    return Double.POSITIVE_INFINITY;
  }

  default boolean increases() {
    return true;
  }

  /** Whether g jumps at a value, which then stands for an interval of latent ones. */
  default boolean isHeap(double y) {
    return false;
  }

  /** The values at which g jumps, in rising order. */
  default double[] heaps() {
    return new double[0];
  }

  /** The parts of the latent axis between g's corners, in rising order. */
  default List<Segment> segments() {
    return Segment.SMOOTH;
  }

  /** Its name and settings, for people. */
  String label();

  /** g(y) = y. */
  record Identity() implements Transformation {
    @Override
    public double apply(double y) {
      return y;
    }

    @Override
    public double logJacobian(double y) {
      return 0;
    }

    @Override
    public void invert(double[] values, double[] scratch, int n) {}

    @Override
    public double least() {
      return Double.NEGATIVE_INFINITY;
    }

    @Override
    public String label() {
      return "identity";
    }
  }

  /** g(y) = log y. */
  record Log() implements Transformation {
    @Override
    public double apply(double y) {
      return Math.log(y);
    }

    @Override
    public double logJacobian(double y) {
      return -Math.log(y);
    }

    @Override
    public void invert(double[] values, double[] scratch, int n) {
      Exponential.apply(values, scratch, n);
    }

    @Override
    public String label() {
      return "log";
    }
  }

  /** g(y) = log(y / (1 - y)). */
  record Logit() implements Transformation {
    @Override
    public double apply(double y) {
      return Math.log(y) - Math.log1p(-y);
    }

    @Override
    public double logJacobian(double y) {
      return -Math.log(y) - Math.log1p(-y);
    }

    @Override
    public void invert(double[] values, double[] scratch, int n) {
      Exponential.apply(values, scratch, n);
      for (int i = 0; i < n; i++) {
        values[i] = 1 / (1 + 1 / values[i]);
      }
    }

    @Override
    public double greatest() {
      return 1;
    }

    @Override
    public String label() {
      return "logit";
    }
  }

  /** g(y) = y^lambda, for lambda other than 0. */
  record Power(double lambda) implements Transformation {
    @Override
    public double apply(double y) {
      return Math.pow(y, lambda);
    }

    @Override
    public double logJacobian(double y) {
      return Math.log(Math.abs(lambda)) + (lambda == 1 ? 0 : (lambda - 1) * Math.log(y));
    }

    @Override
    public void invert(double[] values, double[] scratch, int n) {
      for (int i = 0; i < n; i++) {
        values[i] = Math.max(values[i], 0);
      }
      if (lambda == 2) {
        for (int i = 0; i < n; i++) {
          values[i] = Math.sqrt(values[i]);
        }
      } else if (lambda == 3) {
        CubeRoot.apply(values, scratch, n);
      } else if (lambda == 0.5) {
        for (int i = 0; i < n; i++) {
          values[i] *= values[i];
        }
      } else {
        double exponent = 1 / lambda;
        for (int i = 0; i < n; i++) {
          values[i] = Math.pow(values[i], exponent);
        }
      }
    }

    @Override
    public boolean increases() {
      return lambda > 0;
    }

    @Override
    public String label() {
      return "power " + Numbers.format(lambda);
    }
  }

  /**
   * g(y) = c ((y / c)^lambda - 1) / lambda. With c the sample's geometric mean, the Jacobians
   * multiply to 1 and g keeps y's units whatever lambda is, so no prior's scale favours any lambda.
   */
  record BoxCox(double lambda, double centre) implements Transformation {
    @Override
    public double apply(double y) {
      return fromLogRatio(Math.log(y / centre), lambda, centre);
    }

    public static double fromLogRatio(double logRatio, double lambda, double centre) {
      return centre * (lambda == 0 ? logRatio : Math.expm1(lambda * logRatio) / lambda);
    }

    @Override
    public double logJacobian(double y) {
      return lambda == 1 ? 0 : (lambda - 1) * Math.log(y / centre);
    }

    @Override
    public void invert(double[] values, double[] scratch, int n) {
      for (int i = 0; i < n; i++) {
        double t = values[i] / centre;
        double logRatio = lambda == 0 ? t : Math.log1p(Math.max(lambda * t, -1)) / lambda;
        values[i] = centre * Math.exp(logRatio);
      }
    }

    @Override
    public String label() {
      return "box-cox " + Numbers.format(lambda);
    }
  }
}
