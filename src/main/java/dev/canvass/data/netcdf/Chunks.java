package dev.canvass.data.netcdf;

import io.jhdf.api.dataset.ChunkedDataset;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Reads an array that a tool has cut into boxes, as compression needs. One box is unpacked at a
 * time, since jHDF would hold them all, and stops at 2 GiB.
 */
final class Chunks {
  private Chunks() {}

  static void read(ChunkedDataset dataset, Decoder decoder, NetCdfReader.Elements elements) {
    int[] shape = dataset.getDimensions();
    int[] box = dataset.getChunkDimensions();
    int[] ones = new int[shape.length];
    Arrays.fill(ones, 1);
    int[] corner = new int[shape.length];
    do {
      ByteBuffer values =
          ByteBuffer.wrap(dataset.getDecompressedChunk(corner)).order(decoder.order());
      int[] within = new int[shape.length];
      do {
        hand(decoder.next().applyAsDouble(values), corner, within, shape, elements);
      } while (advance(within, ones, box));
    } while (advance(corner, box, shape));
  }

  /** A box at an edge reaches beyond the array. */
  private static void hand(
      double value, int[] corner, int[] within, int[] shape, NetCdfReader.Elements elements) {
    int place = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      int index = corner[axis] + within[axis];
      if (index >= shape[axis]) {
        return;
      }
      place = axis < 2 ? 0 : place * shape[axis] + index;
    }
    elements.accept(
        corner[0] + within[0], shape.length > 1 ? corner[1] + within[1] : 0, place, value);
  }

  /** Counts like an odometer, the last axis fastest. False once it has been everywhere. */
  private static boolean advance(int[] position, int[] steps, int[] ends) {
    for (int axis = position.length - 1; axis >= 0; axis--) {
      position[axis] += steps[axis];
      if (position[axis] < ends[axis]) {
        return true;
      }
      position[axis] = 0;
    }
    return false;
  }
}
