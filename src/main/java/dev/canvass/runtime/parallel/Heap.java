package dev.canvass.runtime.parallel;

import dev.canvass.input.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Refuses work that the heap cannot hold, before it starts. */
public final class Heap {
  /**
   * The share of the heap that live data may take. The rest is for young objects and the
   * collector's own work.
   */
  private static final double USABLE_SHARE = 0.8;

  /** A collector keeps a part of -Xmx to itself, so the advice asks for this much more. */
  private static final double XMX_FOR_HEAP = 1.15;

  private Heap() {}

  /**
   * Refuses work whose bytes do not fit beside what the heap holds already.
   *
   * @param work what needs the memory, as the subject of a sentence
   * @param remedy how to need less, as the start of another
   */
  public static void require(double bytes, String work, String remedy) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes + used() > USABLE_SHARE * heap) {
      System.gc();
    }
    double needed = (bytes + used()) / USABLE_SHARE;
    if (needed > heap) {
      throw new InputException(
          "%s needs %d MB, too much for a heap of %d MB. %s, or raise the heap with -Xmx in JAVA_OPTS."
              .formatted(work, roundedUp(XMX_FOR_HEAP * needed / (1 << 20)), heap >> 20, remedy));
    }
  }

  private static long roundedUp(double megabytes) {
    return new BigDecimal(megabytes, new MathContext(2, RoundingMode.UP)).longValue();
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
