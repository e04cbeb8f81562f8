package dev.canvass.data.netcdf;

import dev.canvass.input.InputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads what {@link NetCdfWriter} wrote, and the copies that HDF5's and netCDF's tools and xarray
 * make of it. Other files are read as {@link Variables}. A damaged file gives any kind of runtime
 * exception.
 */
public final class NetCdfReader implements AutoCloseable {
  private final Path file;
  private final HdfFile hdf;

  /** Takes the values of an array, in any order. */
  @FunctionalInterface
  public interface Elements {
    /**
     * {@code place} counts through the dimensions after the first two, the last fastest. An index
     * that the array lacks is 0.
     */
    void accept(int first, int second, int place, double value);
  }

  public NetCdfReader(Path file) {
    this.file = file;
    this.hdf = new HdfFile(file);
  }

  /** Whether the file is shorter than its own header says. */
  public boolean isTruncated() {
    return hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > hdf.size();
  }

  /** The names of the root's groups. */
  public List<String> groups() {
    return hdf.getChildren().values().stream()
        .filter(Group.class::isInstance)
        .map(Node::getName)
        .sorted()
        .toList();
  }

  public Variables variables(String group) {
    return new Variables(this, hdf, (Group) hdf.getChild(group));
  }

  public boolean has(String group, String name) {
    return hdf.getChild(group) instanceof Group parent && parent.getChild(name) != null;
  }

  /** An attribute of a group, which for the root is "/". netCDF keeps one value as an array. */
  public Optional<Object> attribute(String group, String name) {
    return attribute(group.equals("/") ? hdf : hdf.getByPath(group), name);
  }

  static Optional<Object> attribute(Node node, String name) {
    return Optional.ofNullable(node.getAttribute(name))
        .map(Attribute::getData)
        .map(
            data ->
                data.getClass().isArray() && Array.getLength(data) == 1
                    ? Array.get(data, 0)
                    : data);
  }

  public int[] shape(String path) {
    return hdf.getDatasetByPath(path).getDimensions();
  }

  /** The text of a character vector. */
  public String text(String path) {
    return texts(path).get(0);
  }

  /** The rows of a character matrix. */
  public List<String> texts(String path) {
    return texts(hdf.getDatasetByPath(path));
  }

  List<String> texts(Dataset stored) {
    Dataset dataset = readable(stored);
    // xarray writes strings in place of characters once it has lost the original encoding.
    if (dataset.isVariableLength()) {
      return dataset.isScalar()
          ? List.of((String) dataset.getData())
          : List.of((String[]) dataset.getData());
    }
    int[] shape = dataset.getDimensions();
    ByteBuffer bytes = ((DatasetBase) dataset).getDataBuffer();
    byte[] row = new byte[shape[shape.length - 1]];
    List<String> texts = new ArrayList<>();
    while (bytes.remaining() >= row.length) {
      bytes.get(row);
      int length = row.length;
      while (length > 0 && row[length - 1] == 0) {
        length--;
      }
      texts.add(new String(row, 0, length, StandardCharsets.UTF_8));
    }
    return texts;
  }

  /** An array of whole numbers that has one dimension. */
  public int[] integers(String path) {
    int[] integers = new int[shape(path)[0]];
    decode(
        hdf.getDatasetByPath(path), (index, second, place, value) -> integers[index] = (int) value);
    return integers;
  }

  /** Hands over each value of an array of 64-bit numbers. */
  public void numbers(String path, Elements elements) {
    Dataset dataset = hdf.getDatasetByPath(path);
    if (!(dataset.getDataType() instanceof FloatingPoint type) || type.getSize() != Double.BYTES) {
      throw new InputException(
          "%s is a copy that no longer holds %s as 64-bit numbers. Use the original, or copy it without rounding."
              .formatted(file, path));
    }
    decode(dataset, elements);
  }

  /** Hands over each value of an array of any type that has a {@link Decoder}. */
  void decode(Dataset stored, Elements elements) {
    Dataset dataset = readable(stored);
    Decoder decoder = Decoder.of(dataset.getDataType()).orElseThrow();
    if (dataset instanceof ChunkedDataset chunked) {
      Chunks.read(chunked, decoder, elements);
      return;
    }
    int[] shape = dataset.getDimensions();
    int places = Arrays.stream(shape).skip(2).reduce(1, Math::multiplyExact);
    byte[] bytes = new byte[Math.multiplyExact(places, dataset.getDataType().getSize())];
    ByteBuffer slice = ByteBuffer.wrap(bytes).order(decoder.order());
    try (InputStream in = open(dataset)) {
      for (int first = 0; first < shape[0]; first++) {
        for (int second = 0; second < (shape.length > 1 ? shape[1] : 1); second++) {
          if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
            throw new EOFException(dataset.getPath() + " ends early");
          }
          slice.rewind();
          for (int place = 0; place < places; place++) {
            elements.accept(first, second, place, decoder.next().applyAsDouble(slice));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Dataset readable(Dataset dataset) {
    try {
      dataset.getFilters();
    } catch (HdfException e) {
      throw new InputException(
          file
              + " is compressed in a way that Canvass cannot read. Copy it with gzip instead, as by"
              + " h5repack -f GZIP=4.",
          e);
    }
    return dataset;
  }

  /** jHDF maps a whole dataset, which stops at 2 GiB, so it reads only the small, compact ones. */
  private InputStream open(Dataset dataset) throws IOException {
    if (dataset instanceof ContiguousDataset contiguous) {
      if (contiguous.isEmpty()) {
        throw new EOFException(dataset.getPath() + " was never written");
      }
      InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
      in.skipNBytes(hdf.getUserBlockSize() + contiguous.getDataAddress());
      return in;
    }
    ByteBuffer buffer = ((DatasetBase) dataset).getDataBuffer();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return new ByteArrayInputStream(bytes);
  }

  @Override
  public void close() {
    hdf.close();
  }
}
