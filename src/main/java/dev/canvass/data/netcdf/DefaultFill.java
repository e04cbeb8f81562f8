package dev.canvass.data.netcdf;

import io.jhdf.object.message.DataLayout;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.FillValueMessage;
import java.nio.ByteBuffer;

/**
 * The fill value message of a dataset with HDF5's defaults. jHDF's own asks for filling and gives
 * no value, so HDF5 refuses to make a compressed copy. This extends a layout only because that is a
 * message with a public constructor.
 */
final class DefaultFill extends DataLayoutMessage {
  private static final byte VERSION = 3;
  private static final byte ALLOCATE_LATE = 2;
  private static final byte FILL_IF_SET = 2 << 2;

  DefaultFill() {
    super(BASIC_FLAGS);
  }

  @Override
  public int getMessageType() {
    return FillValueMessage.MESSAGE_TYPE;
  }

  @Override
  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(new byte[] {VERSION, ALLOCATE_LATE | FILL_IF_SET});
  }

  @Override
  public DataLayout getDataLayout() {
    throw new UnsupportedOperationException("This message is only written.");
  }
}
