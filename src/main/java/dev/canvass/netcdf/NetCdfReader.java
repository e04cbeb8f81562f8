package dev.canvass.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads what {@link NetCdfWriter} wrote. A damaged file gives any kind of runtime exception. */
public final class NetCdfReader implements AutoCloseable {
  private final Path file;
  private final HdfFile hdf;

  public NetCdfReader(Path file) {
    this.file = file;
    this.hdf = new HdfFile(file);
  }

  /** Whether the file is shorter than its own header says. */
  public boolean isTruncated() {
    return hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > hdf.size();
  }

  public boolean has(String group, String name) {
    return hdf.getChild(group) instanceof Group parent && parent.getChild(name) != null;
  }

  /** An attribute of a group, which for the root is "/". */
  public Optional<Object> attribute(String group, String name) {
    Node node = group.equals("/") ? hdf : hdf.getByPath(group);
    return Optional.ofNullable(node.getAttribute(name)).map(Attribute::getData);
  }

  public int[] shape(String path) {
    return hdf.getDatasetByPath(path).getDimensions();
  }

  /** The rows of a character matrix, or the one text of a character vector. */
  public List<String> texts(String path) {
    Dataset dataset = hdf.getDatasetByPath(path);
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

  /** Hands over an array's slices, at each index of its first two dimensions in turn. */
  public void numbers(String path, NetCdfWriter.Slices reader) {
    Dataset dataset = hdf.getDatasetByPath(path);
    int[] shape = dataset.getDimensions();
    double[] slice = new double[Arrays.stream(shape).skip(2).reduce(1, Math::multiplyExact)];
    try (InputStream in = open(dataset)) {
      byte[] bytes = new byte[slice.length * Double.BYTES];
      for (int first = 0; first < shape[0]; first++) {
        for (int second = 0; second < shape[1]; second++) {
          if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
            throw new EOFException(path + " ends early");
          }
          ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(slice);
          reader.fill(first, second, slice);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** jHDF maps a whole dataset, which stops at 2 GiB, so it reads only those repacked in chunks. */
  private InputStream open(Dataset dataset) throws IOException {
    if (dataset instanceof ContiguousDataset contiguous) {
      InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
      in.skipNBytes(contiguous.getDataAddress());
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
