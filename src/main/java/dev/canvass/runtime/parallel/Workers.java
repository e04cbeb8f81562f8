package dev.canvass.runtime.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Runs tasks 0 to n - 1 on threads. A task's result must not depend on which thread runs it. */
public final class Workers {
  private Workers() {}

  public static void forEach(int tasks, int threads, IntConsumer task) {
    forEachWithWorkspace(tasks, threads, () -> task);
  }

  /**
   * Each thread gets its own worker, which may therefore keep a workspace. After a failure no new
   * task starts, and the failure of the lowest-numbered task is thrown: the same one as on a single
   * thread.
   */
  public static void forEachWithWorkspace(int tasks, int threads, Supplier<IntConsumer> workers) {
    AtomicInteger next = new AtomicInteger();
    ConcurrentSkipListMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    Runnable loop =
        () -> {
          int task = -1;
          try {
            IntConsumer worker = workers.get();
            while (failures.isEmpty() && (task = next.getAndIncrement()) < tasks) {
              worker.accept(task);
            }
          } catch (RuntimeException | Error e) {
            failures.put(task, e);
          }
        };
    List<Thread> pool = new ArrayList<>();
    for (int i = 0; i < Math.min(threads, tasks); i++) {
      Thread thread = new Thread(loop, "canvass-" + i);
      thread.setDaemon(true);
      thread.start();
      pool.add(thread);
    }
    try {
      for (Thread thread : pool) {
        thread.join();
      }
    } catch (InterruptedException e) {
      failures.put(-1, new CancellationException("The calling thread was interrupted."));
      pool.forEach(Thread::interrupt);
      Thread.currentThread().interrupt();
    }
    Map.Entry<Integer, Throwable> first = failures.firstEntry();
    if (first != null) {
      if (first.getValue() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) first.getValue();
    }
  }
}
