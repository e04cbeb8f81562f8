package dev.canvass.parallel;

import dev.canvass.input.InputException;

/** Refuses work that the heap cannot hold, before it starts. */
public final class Heap {
  private static final double USABLE_SHARE = 0.7;

  private Heap() {}

  /**
   * Refuses more than most of the heap.
   *
   * @param work what needs the memory, as the subject of a sentence
   * @param remedy how to need less, as the start of another
   */
  public static void require(double bytes, String work, String remedy) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > USABLE_SHARE * heap) {
      throw new InputException(
          "%s needs %d MB, too much for a heap of %d MB. %s, or raise the heap with -Xmx in JAVA_OPTS."
              .formatted(work, (long) (bytes / (1 << 20)), heap >> 20, remedy));
    }
  }
}
