package dev.canvass.output.store;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A table to write. Each cell is a label or a number.
 *
 * @param missing what stands for NaN in a text file
 */
public record OutputTable(
    List<String> header, Supplier<Stream<List<Object>>> rows, String missing) {
  /** With empty cells for NaN. */
  public OutputTable(List<String> header, Supplier<Stream<List<Object>>> rows) {
    this(header, rows, "");
  }
}
