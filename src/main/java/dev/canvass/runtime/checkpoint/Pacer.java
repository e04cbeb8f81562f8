package dev.canvass.runtime.checkpoint;

import java.util.concurrent.TimeUnit;

/** Says when to save: every two seconds, unless that would take over a twentieth of the time. */
public final class Pacer {
  private static final long LEAST_INTERVAL = TimeUnit.SECONDS.toNanos(2);
  private static final int WORK_PER_SAVE = 20;

  private long due = System.nanoTime() + LEAST_INTERVAL;

  public boolean isDue() {
    return System.nanoTime() - due >= 0;
  }

  public void save(Runnable saving) {
    long start = System.nanoTime();
    saving.run();
    long end = System.nanoTime();
    due = end + Math.max(LEAST_INTERVAL, WORK_PER_SAVE * (end - start));
  }
}
