package dev.canvass.model.posterior;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One named array of a draw, as its component declares it.
 *
 * @param axes its dimensions, of which the last runs fastest
 * @param symmetric whether the last two form a symmetric matrix, of which a draw has the lower
 *     triangle
 * @param names those of its values in parameters.csv. They are empty in an array of extras, such as
 *     the levels' effects, which is not summarised.
 */
public record ParameterArray(String name, List<Axis> axes, boolean symmetric, List<String> names) {
  /** A dimension and its labels. */
  public record Axis(String name, List<String> labels) {
    /** With labels that are made when they are read, since there may be millions. */
    public static Axis of(String name, int size, IntFunction<String> label) {
      return new Axis(
          name,
          new AbstractList<>() {
            @Override
            public String get(int index) {
              return label.apply(index);
            }

            @Override
            public int size() {
              return size;
            }
          });
    }
  }

  /** Parameters along one axis, each named as {@code prefix[label]}. */
  public static ParameterArray vector(String name, String prefix, Axis axis) {
    return new ParameterArray(
        name,
        List.of(axis),
        false,
        axis.labels().stream().map(label -> prefix + "[" + label + "]").toList());
  }

  public static ParameterArray extras(String name, Axis... axes) {
    return new ParameterArray(name, List.of(axes), false, List.of());
  }

  /** The names of a lower triangle, each of which continues an opening such as {@code Sigma[}. */
  public static List<String> triangleNames(String opening, List<String> labels) {
    List<String> names = new ArrayList<>();
    for (int row = 0; row < labels.size(); row++) {
      for (int column = 0; column <= row; column++) {
        names.add(opening + labels.get(row) + "," + labels.get(column) + "]");
      }
    }
    return names;
  }

  /** The place of a symmetric matrix's element in its lower triangle, which runs by rows. */
  public static int inTriangle(int row, int column) {
    int larger = Math.max(row, column);
    return larger * (larger + 1) / 2 + Math.min(row, column);
  }

  /**
   * With several terms, a name ends in its term's number from 1, since HDF5 does not take every
   * column's name.
   */
  public static String ofTerm(String name, int terms, int term) {
    return terms == 1 ? name : name + "_" + (term + 1);
  }

  /** The number of its elements, with both triangles of a symmetric matrix. */
  public int elements() {
    return axes.stream().mapToInt(axis -> axis.labels().size()).reduce(1, Math::multiplyExact);
  }

  /** The number of values that it has in a draw. */
  public int size() {
    return symmetric ? names.size() : elements();
  }

  /** For each element, the place of its value among those. */
  public IntStream offsets() {
    int n = axes.get(axes.size() - 1).labels().size();
    return IntStream.range(0, elements())
        .map(i -> symmetric ? i / (n * n) * inTriangle(n, 0) + inTriangle(i / n % n, i % n) : i);
  }
}
