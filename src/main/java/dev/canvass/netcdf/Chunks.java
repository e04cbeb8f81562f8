package dev.canvass.netcdf;

import io.jhdf.api.dataset.ChunkedDataset;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * Reads an array that a tool has cut into boxes, as compression needs. One box is unpacked at a
 * time, since jHDF would hold them all, and stops at 2 GiB.
 */
final class Chunks {
  private Chunks() {}

  static void read(ChunkedDataset dataset, ByteOrder order, NetCdfReader.Elements elements) {
    int[] shape = dataset.getDimensions();
    int[] box = dataset.getChunkDimensions();
    int[] ones = new int[shape.length];
    Arrays.fill(ones, 1);
    int[] corner = new int[shape.length];
    do {
      DoubleBuffer values =
          ByteBuffer.wrap(dataset.getDecompressedChunk(corner)).order(order).asDoubleBuffer();
      int[] within = new int[shape.length];
      do {
        hand(values.get(), corner, within, shape, elements);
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
    elements.accept(corner[0] + within[0], corner[1] + within[1], place, value);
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
