package dev.canvass.data.netcdf;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Lists a group's datasets with their names read as UTF-8. netCDF and h5py mark such names as
 * ASCII, and jHDF believes them: of two variables named by Greek letters, it would lose one. The
 * layouts are those of the HDF5 file format specification, sections III and IV.A.
 */
final class GroupMembers {
  private static final int CONTINUATION = 0x10;
  private static final int SIGNATURE_BYTES = 4;
  private static final int CHECKSUM_BYTES = 4;

  /** The order is that of creation, or 0 if the file does not track it. */
  private record MemberLink(String name, long order, long address) {}

  private final HdfBackingStorage storage;
  private final Group group;
  private final List<MemberLink> links = new ArrayList<>();
  private final List<String> indirect = new ArrayList<>();
  private final Set<Long> blocks = new HashSet<>();

  GroupMembers(HdfBackingStorage storage, Group group) {
    this.storage = storage;
    this.group = group;
    ObjectHeader header = ObjectHeader.readObjectHeader(storage, group.getAddress());
    if (header.hasMessageOfType(SymbolTableMessage.class)) {
      readSymbolTable(header.getMessageOfType(SymbolTableMessage.class));
      return;
    }
    LinkInfoMessage info = header.getMessageOfType(LinkInfoMessage.class);
    if (info.getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
      readHeader(header);
      return;
    }
    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
    new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
        .getRecords()
        .forEach(record -> readLink(heap.getId(record.getId())));
  }

  /** In the order in which they were made. */
  List<Dataset> datasets() {
    List<Dataset> datasets = new ArrayList<>();
    links.sort(Comparator.comparingLong(MemberLink::order).thenComparingLong(MemberLink::address));
    for (MemberLink link : links) {
      ObjectHeader header = ObjectHeader.readObjectHeader(storage, link.address());
      if (header.hasMessageOfType(DataSpaceMessage.class)) {
        datasets.add(DatasetLoader.createDataset(storage, header, link.name(), group));
      }
    }
    return datasets;
  }

  /** The names of soft and external links, which netCDF never writes. */
  List<String> indirect() {
    return indirect;
  }

  private void readSymbolTable(SymbolTableMessage table) {
    ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
    for (long node :
        BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
      for (SymbolTableEntry entry :
          new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
        int start = entry.getLinkNameOffset();
        int end = start;
        while (names.get(end) != 0) {
          end++;
        }
        String name = text(names.slice(start, end - start));
        if (entry.getObjectHeaderAddress() == Constants.UNDEFINED_ADDRESS) {
          indirect.add(name);
        } else {
          links.add(new MemberLink(name, 0, entry.getObjectHeaderAddress()));
        }
      }
    }
  }

  private void readHeader(ObjectHeader header) {
    long address = header.getAddress();
    if (header.getVersion() == 1) {
      readMessages(header, address + 16, read(address + 8, 4).getInt());
      return;
    }
    int flags = read(address + 5, 1).get();
    // Times, and the limits of compact attributes, may come before the size.
    long size = address + 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
    int width = 1 << (flags & 3);
    readMessages(header, size + width, Utils.readBytesAsUnsignedInt(read(size, width), width));
  }

  private void readMessages(ObjectHeader header, long address, int length) {
    if (!blocks.add(address)) {
      throw new IllegalStateException("An object's header continues in itself.");
    }
    boolean first = header.getVersion() == 1;
    int prefix = first ? 8 : header.isAttributeCreationOrderTracked() ? 6 : 4;
    ByteBuffer block = read(address, length);
    while (block.remaining() >= prefix) {
      ByteBuffer start = take(block, prefix);
      int type = Utils.readBytesAsUnsignedInt(start, first ? 2 : 1);
      ByteBuffer message = take(block, Short.toUnsignedInt(start.getShort()));
      if (type == LinkMessage.MESSAGE_TYPE) {
        readLink(message);
      } else if (type == CONTINUATION) {
        long next = Utils.readBytesAsUnsignedLong(message, storage.getSizeOfOffsets());
        int bytes = Utils.readBytesAsUnsignedInt(message, storage.getSizeOfLengths());
        readMessages(
            header,
            first ? next : next + SIGNATURE_BYTES,
            first ? bytes : bytes - SIGNATURE_BYTES - CHECKSUM_BYTES);
      }
    }
  }

  private void readLink(ByteBuffer bytes) {
    ByteBuffer message = take(bytes, bytes.remaining()).position(1);
    int flags = message.get();
    boolean hard = (flags & 0x08) == 0 || message.get() == 0;
    long order = (flags & 0x04) == 0 ? 0 : message.getLong();
    message.position(message.position() + ((flags & 0x10) == 0 ? 0 : 1)); // The character set.
    String name = text(take(message, Utils.readBytesAsUnsignedInt(message, 1 << (flags & 3))));
    if (hard) {
      links.add(
          new MemberLink(
              name, order, Utils.readBytesAsUnsignedLong(message, storage.getSizeOfOffsets())));
    } else {
      indirect.add(name);
    }
  }

  private ByteBuffer read(long address, int length) {
    return storage.readBufferFromAddress(address, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + length);
    return part;
  }

  private static String text(ByteBuffer bytes) {
    return StandardCharsets.UTF_8.decode(bytes).toString();
  }
}
