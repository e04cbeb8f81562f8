package dev.canvass.population.fill;

import java.util.Arrays;

/** One item's values in a large cell, and how many units have each. */
final class Histogram {
  double[] values = new double[64];
  double[] counts = new double[64];
  int size;

  void add(double value, double count) {
    if (count == 0) {
      return;
    }
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
    }
    values[size] = value;
    counts[size++] = count;
  }
}
