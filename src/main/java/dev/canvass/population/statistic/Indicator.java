package dev.canvass.population.statistic;

import dev.canvass.data.table.Numbers;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.function.ToDoubleFunction;

/** A statistic of a domain's units on one occasion. */
public sealed interface Indicator {
  /** Its name in the model file and the outputs. */
  String name();

  /** Its threshold or probability; NaN where it has none. */
  default double setting() {
    return Double.NaN;
  }

  /** What its threshold is a multiple of, or the response that it divides by; else empty. */
  default String relativeTo() {
    return "";
  }

  /** Names the statistic with its setting, as in "share-below 600". */
  default String label() {
    return name() + (Double.isNaN(setting()) ? "" : " " + Numbers.format(setting()));
  }

  /** Whether it needs a domain's values together, and not merely sums of them. */
  default boolean needsValues() {
    return true;
  }

  /** Whether it is a measure of inequality, which keeps its range only if no value is negative. */
  default boolean measuresInequality() {
    return this instanceof Gini || this instanceof QuintileShareRatio;
  }

  /** A sum over units, which needs no memory of them. */
  sealed interface Additive extends Indicator {
    /** Only an {@link AtColumn} reads {@code ownThreshold}, which all these units share. */
    double sum(double[] values, int from, int to, double ownThreshold);

    /** The sum over units whose values are 1 for each success, and otherwise 0. */
    default double ofSuccesses(double successes, double units, double ownThreshold) {
      double[] values = {0, 1};
      return (units - successes) * sum(values, 0, 1, ownThreshold)
          + successes * sum(values, 1, 2, ownThreshold);
    }

    @Override
    default boolean needsValues() {
      return false;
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

    /** Evaluates the function on the values that the blocks stand for. */
    double of(BlockMeans blocks);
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
    public double sum(double[] values, int from, int to, double ownThreshold) {
      return Vectors.sum(values, from, to);
    }

    @Override
    public boolean isLinear() {
      return true;
    }
  }

  /** The mean of a {@link ThresholdMeasure}. */
  sealed interface AtThreshold extends Indicator {
    ThresholdMeasure measure();

    @Override
    default String name() {
      return measure().label;
    }
  }

  /** The threshold is a number. */
  record AtValue(ThresholdMeasure measure, double setting) implements AtThreshold, Additive {
    public AtValue {
      if (!measure.isShare() && !(setting > 0 && Double.isFinite(setting))) {
        throw new InputException(
            "The %s's threshold is %s. Make it a positive number."
                .formatted(measure.label.replace('-', ' '), setting));
      }
      if (!Double.isFinite(setting)) {
        throw new InputException("The threshold is " + setting + ". Make it a finite number.");
      }
    }

    @Override
    public double sum(double[] values, int from, int to, double ownThreshold) {
      return measure.sum(values, from, to, setting);
    }
  }

  /** Each unit has its own threshold, in the column that it is relative to. */
  record AtColumn(ThresholdMeasure measure, String relativeTo) implements AtThreshold, Additive {
    @Override
    public String label() {
      return name() + " " + relativeTo;
    }

    @Override
    public double sum(double[] values, int from, int to, double ownThreshold) {
      return measure.sum(values, from, to, ownThreshold);
    }
  }

  /** The threshold is a multiple of the whole population's median on the same occasion. */
  record AtMedian(ThresholdMeasure measure, double setting) implements AtThreshold {
    public AtMedian {
      if (!(setting > 0 && Double.isFinite(setting))) {
        throw new InputException(
            "The threshold is %s times the median. Give a positive number, such as 0.6."
                .formatted(setting));
      }
    }

    @Override
    public String relativeTo() {
      return "median";
    }

    @Override
    public String label() {
      return name() + " " + Numbers.format(setting) + "*median";
    }

    public double threshold(double median) {
      if (median <= 0 && !measure.isShare()) {
        throw new InputException(
            "%s divides by its threshold, and the median is %s. Give a positive threshold as a number."
                .formatted(label(), Numbers.significant(median, 3)));
      }
      return setting * median;
    }
  }

  /** A response's total over that of the response that it is relative to. */
  record Ratio(String relativeTo) implements Indicator {
    @Override
    public String name() {
      return "ratio";
    }

    @Override
    public String label() {
      return "ratio to " + relativeTo;
    }

    @Override
    public boolean needsValues() {
      return false;
    }
  }

  /** R's type 7 quantile. */
  record Quantile(double setting) implements Ordered {
    public static final Quantile MEDIAN = new Quantile(0.5);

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

    @Override
    public double of(BlockMeans blocks) {
      double position = setting * (double) (blocks.size() - 1);
      double[] around = {blocks.at((long) position), blocks.at((long) Math.ceil(position))};
      return Moments.quantile(around, position - Math.floor(position));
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

    @Override
    public double of(BlockMeans blocks) {
      double n = (double) blocks.size();
      double distances = blocks.distances();
      return distances == 0 ? 0 : distances / (n * blocks.total(0, n));
    }
  }

  /**
   * The total of the highest fifth of the units over that of the lowest. A unit on the border of a
   * fifth counts in part.
   */
  record QuintileShareRatio() implements Ordered {
    @Override
    public String name() {
      return "quintile-share-ratio";
    }

    @Override
    public double of(double[] sorted, int n) {
      int whole = n / 5;
      double part = n / 5.0 - whole;
      return (Vectors.sum(sorted, n - whole, n) + part * sorted[n - 1 - whole])
          / (Vectors.sum(sorted, 0, whole) + part * sorted[whole]);
    }

    @Override
    public double of(BlockMeans blocks) {
      double n = (double) blocks.size();
      return blocks.total(n - n / 5, n) / blocks.total(0, n / 5);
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
