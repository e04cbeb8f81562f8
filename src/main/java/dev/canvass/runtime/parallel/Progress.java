package dev.canvass.runtime.parallel;

import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;

/** Counts steps from several threads and reports the share that is done, one call at a time. */
public final class Progress {
  private final long steps;
  private final DoubleConsumer listener;
  private long done;

  /** Starts with {@code done} steps counted already. */
  public Progress(long steps, long done, DoubleConsumer listener) {
    this.done = done;
    this.steps = steps;
    this.listener = listener;
  }

  /** Counts a step. It is also where an interrupted worker stops. */
  public synchronized void step() {
    stopIfInterrupted();
    listener.accept((double) ++done / steps);
  }

  /** A task that has no steps to count calls this now and then. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
