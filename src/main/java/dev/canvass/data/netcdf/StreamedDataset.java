package dev.canvass.data.netcdf;

import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.api.WritableAttributeImpl;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfFileChannel;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * A contiguous dataset whose values are produced while it is written, so that no second copy of the
 * draws is in memory and the size is not limited to 2 GiB.
 */
final class StreamedDataset extends WritableDatasetImpl {
  /** Writes the values, little-endian and last dimension fastest. */
  interface ValueWriter {
    void write(OutputStream out) throws IOException;
  }

  private final DataType type;
  private final List<Dimension> dimensions;
  private final ScaleHeap heap;
  private final ValueWriter content;

  /** It is the scale of its first dimension if it has that name. */
  StreamedDataset(
      Group parent,
      String name,
      DataType type,
      List<Dimension> dimensions,
      ScaleHeap heap,
      ValueWriter content) {
    super(shape(dimensions), name, parent);
    this.type = type;
    this.dimensions = dimensions;
    this.heap = heap;
    this.content = content;
  }

  @Override
  public long write(HdfFileChannel file, long position) {
    boolean isScale = getName().equals(dimensions.get(0).name());
    if (isScale) {
      heap.locate(dimensions.get(0), position);
    }
    long start = heap.reserve(position + header(position, 0, isScale).limit());
    try {
      FileChannel channel = file.getFileChannel();
      OutputStream out =
          new BufferedOutputStream(Channels.newOutputStream(channel.position(position)), 1 << 16);
      ByteBuffer header = header(position, start, isScale);
      byte[] padded = new byte[(int) (start - position)];
      header.get(padded, 0, header.remaining());
      out.write(padded);
      content.write(out);
      out.flush();
      if (channel.position() != start + bytes()) {
        throw new IllegalStateException(
            "The content of " + getName() + " does not fill its dimensions.");
      }
      return channel.position();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long bytes() {
    return getSize() * type.getSize();
  }

  private ByteBuffer header(long position, long dataAddress, boolean isScale) {
    List<Message> messages =
        new ArrayList<>(
            List.of(
                DataTypeMessage.create(type),
                DataSpaceMessage.create(DataSpace.fromObject(getData())),
                new DefaultFill(),
                DataLayoutMessage.ContiguousDataLayoutMessage.create(dataAddress, bytes()),
                AttributeInfoMessage.create()));
    getAttributes()
        .forEach((name, attribute) -> messages.add(AttributeMessage.create(name, attribute)));
    if (!isScale) {
      messages.add(AttributeMessage.create("DIMENSION_LIST", dimensionList()));
    }
    return new ObjectHeader.ObjectHeaderV2(position, messages).toBuffer();
  }

  private Attribute dimensionList() {
    return new WritableAttributeImpl("DIMENSION_LIST", this, new int[dimensions.size()]) {
      @Override
      public DataType getDataType() {
        return RawType.REFERENCES;
      }

      @Override
      public Object getData() {
        return heap.references(dimensions);
      }
    };
  }

  /** jHDF reads a shape from the first element at each depth, so only those exist. */
  private static Object shape(List<Dimension> dimensions) {
    Object array = new byte[dimensions.get(dimensions.size() - 1).size()];
    for (int depth = dimensions.size() - 2; depth >= 0; depth--) {
      Object outer = Array.newInstance(array.getClass(), dimensions.get(depth).size());
      Array.set(outer, 0, array);
      array = outer;
    }
    return array;
  }
}
