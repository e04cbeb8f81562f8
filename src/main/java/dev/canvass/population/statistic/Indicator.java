package dev.canvass.population.statistic;

import dev.canvass.diagnostics.Moments;
import dev.canvass.input.InputException;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.table.Numbers;
import java.util.function.ToDoubleFunction;

/** A statistic of a domain's units on one occasion. */
public sealed interface Indicator {
  /** Its name in the model file and the outputs. */
  String name();

  /** Its threshold or probability; NaN where it has none. */
  default double setting() {
    return Double.NaN;
  }

  /** Such as "share-below 600". */
  default String label() {
    return name() + (Double.isNaN(setting()) ? "" : " " + Numbers.format(setting()));
  }

  /** A sum over units, which needs no memory of them. */
  sealed interface Additive extends Indicator {
    double sum(double[] values, int from, int to);

    /** The sum over units of which so many are 1, and the rest 0. */
    default double ofSuccesses(double successes, double units) {
      double[] values = {0, 1};
      return (units - successes) * sum(values, 0, 1) + successes * sum(values, 1, 2);
    }

    /** Whether the sum is divided by the number of units. */
    default boolean averages() {
      return true;
    }

    /** Whether it sums the values themselves. */
    default boolean isLinear() {
      return false;
    }
  }

  /** A function of one response's sorted values. */
  sealed interface Ordered extends Indicator {
    double of(double[] sorted, int n);
  }

  /** The mean, or the total. */
  record Sum(boolean averages) implements Additive {
    public static final Sum MEAN = new Sum(true);
    public static final Sum TOTAL = new Sum(false);

    @Override
    public String name() {
      return averages ? "mean" : "total";
    }

    @Override
    public double sum(double[] values, int from, int to) {
      return Vectors.sum(values, from, to);
    }

    @Override
    public boolean isLinear() {
      return true;
    }
  }

  /** The share of values strictly below a threshold. */
  record ShareBelow(double setting) implements Additive {
    public ShareBelow {
      if (!Double.isFinite(setting)) {
        throw new InputException("The threshold is " + setting + ". Make it a finite number.");
      }
    }

    @Override
    public String name() {
      return "share-below";
    }

    @Override
    public double sum(double[] values, int from, int to) {
      long below = 0;
      for (int i = from; i < to; i++) {
        // The difference's sign bit, since a branch here would be mispredicted. -0 + 0 is 0.
        below += Double.doubleToRawLongBits(values[i] - setting + 0.0) >>> 63;
      }
      return (double) below;
    }
  }

  /** The mean of max(1 - y / threshold, 0). */
  record PovertyGap(double setting) implements Additive {
    public PovertyGap {
      if (!(setting > 0 && Double.isFinite(setting))) {
        throw new InputException(
            "The poverty gap's threshold is " + setting + ". Make it a positive number.");
      }
    }

    @Override
    public String name() {
      return "poverty-gap";
    }

    @Override
    public double sum(double[] values, int from, int to) {
      double shortfall = 0;
      for (int i = from; i < to; i++) {
        shortfall += Math.max(setting - values[i], 0);
      }
      return shortfall / setting;
    }
  }

  /** R's type 7 quantile. */
  record Quantile(double setting) implements Ordered {
    public Quantile {
      if (!(setting >= 0 && setting <= 1)) {
        throw new InputException(
            "The probability is "
                + setting
                + ". Give one from 0 to 1, such as 0.5 for the median.");
      }
    }

    @Override
    public String name() {
      return "quantile";
    }

    @Override
    public double of(double[] sorted, int n) {
      return Moments.quantile(sorted, n, setting);
    }
  }

  /**
   * sum |y_a - y_b| / (2 N^2 mean), which for sorted values is sum (2i + 1 - N) y_i / (N sum y).
   */
  record Gini() implements Ordered {
    @Override
    public String name() {
      return "gini";
    }

    @Override
    public double of(double[] sorted, int n) {
      double weighted = 0;
      for (int i = 0; i < n / 2; i++) {
        weighted += (n - 1.0 - 2.0 * i) * (sorted[n - 1 - i] - sorted[i]);
      }
      return weighted == 0 ? 0 : weighted / (n * Vectors.sum(sorted, 0, n));
    }
  }

  /** Any function of all the responses. */
  record Custom(String name, ToDoubleFunction<UnitValues> function) implements Indicator {}

  /** A domain's units on one occasion, in one order for every outcome. */
  interface UnitValues {
    Layout layout();

    int occasion();

    int size();

    /** A new array, NaN for a unit that does not have the outcome. */
    double[] values(int outcome);
  }
}
