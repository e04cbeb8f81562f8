package dev.canvass.data.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.DataType;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes groups of arrays with named, labelled dimensions. Users' text is only ever data in it. */
public final class NetCdfWriter {
  static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";

  private final ScaleHeap heap = new ScaleHeap();

  private NetCdfWriter() {}

  /** Writes a file that is empty or does not exist yet. The consumer describes the root group. */
  public static void write(Path file, Consumer<Group> root) throws IOException {
    NetCdfWriter writer = new NetCdfWriter();
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      root.accept(writer.new Group(hdf));
    } catch (HdfException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      writer.heap.write(channel);
    }
  }

  /** Supplies the values of an array, a slice at a time. */
  @FunctionalInterface
  public interface Slices {
    /** Fills the slice at one index of each of the first two dimensions. */
    void fill(int first, int second, double[] slice);
  }

  /** A group. No dimension may be empty. */
  public final class Group {
    private final WritableGroup node;

    private Group(WritableGroup node) {
      this.node = node;
    }

    public Group group(String name) {
      return new Group(node.putGroup(name));
    }

    /** A number or a short text. */
    public void attribute(String name, Object value) {
      node.putAttribute(name, value);
    }

    /** A dimension whose positions are these numbers. */
    public Dimension numbered(String name, int[] numbers) {
      Dimension dimension = heap.dimension(name, numbers.length);
      markAsScale(
          putVector(
              name,
              dimension,
              NumberType.INTEGER,
              Arrays.stream(numbers).asDoubleStream().toArray()),
          dimension,
          name);
      return dimension;
    }

    /** A dimension whose positions are these labels. */
    public Dimension labelled(String name, List<String> labels) {
      Dimension dimension = heap.dimension(name, labels.size());
      markAsScale(characters(name, List.of(dimension), labels), dimension, name);
      return dimension;
    }

    /** A text for each position of a dimension. */
    public void labels(String name, Dimension dimension, List<String> labels) {
      characters(name, List.of(dimension), labels);
    }

    /** A text of any length. */
    public void text(String name, String text) {
      characters(name, List.of(), List.of(text));
    }

    /** An array of one dimension. */
    public void vector(String name, Dimension dimension, NumberType type, double[] values) {
      putVector(name, dimension, type, values);
    }

    /** An array of two or more dimensions. The slices are asked for when the file is closed. */
    public void numbers(String name, List<Dimension> shape, NumberType type, Slices slices) {
      put(
          name,
          type.stored,
          shape,
          out -> {
            double[] slice =
                new double
                    [shape.stream()
                        .skip(2)
                        .mapToInt(Dimension::size)
                        .reduce(1, Math::multiplyExact)];
            byte[] bytes = type.room(slice.length);
            for (int first = 0; first < shape.get(0).size(); first++) {
              for (int second = 0; second < shape.get(1).size(); second++) {
                slices.fill(first, second, slice);
                type.encode(slice, bytes);
                out.write(bytes);
              }
            }
          });
    }

    private StreamedDataset putVector(
        String name, Dimension dimension, NumberType type, double[] values) {
      byte[] bytes = type.room(values.length);
      type.encode(values, bytes);
      return put(name, type.stored, List.of(dimension), out -> out.write(bytes));
    }

    /** Texts go in a character matrix, since netCDF misreads an array of fixed-length strings. */
    private StreamedDataset characters(String name, List<Dimension> leading, List<String> texts) {
      List<byte[]> encoded =
          texts.stream().map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
      int width = Math.max(1, encoded.stream().mapToInt(bytes -> bytes.length).max().orElseThrow());
      Dimension length = heap.dimension(lengthName(name, width), width);
      markAsScale(
          put(
              length.name(),
              DataType.fromObject(new byte[1]),
              List.of(length),
              out -> out.write(new byte[width])),
          length,
          BARE_DIMENSION);
      StreamedDataset dataset =
          put(
              name,
              RawType.CHARACTER,
              Stream.concat(leading.stream(), Stream.of(length)).toList(),
              out -> {
                for (byte[] bytes : encoded) {
                  out.write(Arrays.copyOf(bytes, width));
                }
              });
      dataset.putAttribute("_Encoding", "utf-8");
      return dataset;
    }

    /**
     * When xarray saves a text, it takes the last number in this name for the width, and cuts the
     * name there: level_2_strlen would become level_1, and clash with that dimension.
     */
    private static String lengthName(String name, int width) {
      return name + "_strlen" + (name.chars().anyMatch(Character::isDigit) ? width : "");
    }

    private StreamedDataset put(
        String name, DataType type, List<Dimension> shape, StreamedDataset.ValueWriter content) {
      StreamedDataset dataset = new StreamedDataset(node, name, type, shape, heap, content);
      dataset.putAttribute("_Netcdf4Coordinates", shape.stream().mapToInt(Dimension::id).toArray());
      node.putDataset(name, dataset);
      return dataset;
    }

    private static void markAsScale(
        StreamedDataset dataset, Dimension dimension, String scaleName) {
      dataset.putAttribute("CLASS", "DIMENSION_SCALE");
      dataset.putAttribute("NAME", scaleName);
      dataset.putAttribute("_Netcdf4Dimid", dimension.id());
    }
  }
}
