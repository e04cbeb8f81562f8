package dev.canvass.population.statistic;

import java.util.Arrays;
import java.util.Optional;

/** What a unit adds to a statistic that compares its value y with a threshold z. */
public enum ThresholdMeasure {
  /** 1 if y is strictly below z. */
  SHARE_BELOW("share-below") {
    @Override
    public double sum(double[] values, int from, int to, double threshold) {
      double edge = threshold - TIE * Math.abs(threshold);
      long below = 0;
      for (int i = from; i < to; i++) {
        // The difference's sign bit, since a branch here would be mispredicted. -0 + 0 is 0.
        below += Double.doubleToRawLongBits(values[i] - edge + 0.0) >>> 63;
      }
      return (double) below;
    }
  },

  /** 1 if y is strictly above z. */
  SHARE_ABOVE("share-above") {
    @Override
    public double sum(double[] values, int from, int to, double threshold) {
      double edge = threshold + TIE * Math.abs(threshold);
      long above = 0;
      for (int i = from; i < to; i++) {
        above += Double.doubleToRawLongBits(edge - values[i] + 0.0) >>> 63;
      }
      return (double) above;
    }
  },

  /** max(1 - y / z, 0). */
  POVERTY_GAP("poverty-gap") {
    @Override
    public double sum(double[] values, int from, int to, double threshold) {
      double shortfall = 0;
      for (int i = from; i < to; i++) {
        shortfall += Math.max(threshold - values[i], 0);
      }
      return shortfall / threshold;
    }
  },

  /** max(1 - y / z, 0)^2, which is Foster, Greer and Thorbecke's third measure. */
  POVERTY_SEVERITY("poverty-severity") {
    @Override
    public double sum(double[] values, int from, int to, double threshold) {
      double squares = 0;
      for (int i = from; i < to; i++) {
        double shortfall = Math.max(threshold - values[i], 0);
        squares += shortfall * shortfall;
      }
      return squares / (threshold * threshold);
    }
  };

  /**
   * A value that differs from the threshold by less than this share of it is on the threshold. In
   * binary arithmetic 0.4 x 1.5 is just over 0.6, and files often keep only 15 digits.
   */
  private static final double TIE = 1e-13;

  /** Its name in the model file and the outputs. */
  public final String label;

  ThresholdMeasure(String label) {
    this.label = label;
  }

  public static Optional<ThresholdMeasure> named(String name) {
    return Arrays.stream(values()).filter(measure -> measure.label.equals(name)).findFirst();
  }

  public abstract double sum(double[] values, int from, int to, double threshold);

  /**
   * Whether the measure is a share. The other measures divide by the threshold, which must then be
   * positive.
   */
  public boolean isShare() {
    return this == SHARE_BELOW || this == SHARE_ABOVE;
  }
}
