package dev.canvass.sampler;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/** The named arrays that steps keep in one chain, which checkpoints save with it. */
final class StepMemory {
  private final Map<String, double[]> arrays = new TreeMap<>();

  /** A new array is full of NaN. */
  double[] of(String name, int length) {
    return arrays.computeIfAbsent(
        name, absent -> DoubleStream.generate(() -> Double.NaN).limit(length).toArray());
  }

  void save(DoubleConsumer saved) {
    arrays.forEach(
        (name, values) -> {
          DoubleStream.of(name.length(), values.length).forEach(saved);
          name.chars().asDoubleStream().forEach(saved);
          Arrays.stream(values).forEach(saved);
        });
  }

  /** It takes all that is left of the buffer. */
  void restore(DoubleBuffer saved) {
    while (saved.hasRemaining()) {
      char[] name = new char[(int) saved.get()];
      int length = (int) saved.get();
      for (int i = 0; i < name.length; i++) {
        name[i] = (char) saved.get();
      }
      saved.get(of(new String(name), length));
    }
  }
}
