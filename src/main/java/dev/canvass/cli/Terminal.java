package dev.canvass.cli;

import dev.canvass.fit.Observer;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows warnings, and a progress bar for any stage that lasts, on standard error. */
final class Terminal implements Observer, AutoCloseable {
  private static final long QUIET_START = TimeUnit.SECONDS.toNanos(2);
  private static final int STEPS = 1000;
  private static final int WIDTH = 79;

  private final PrintWriter err;

  /**
   * A log gets a new line now and then, where a terminal's is redrawn. The launcher tells which.
   */
  private final boolean interactive = Boolean.getBoolean("canvass.terminal");

  private @Nullable ProgressBar bar;

  Terminal(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void warn(String text) {
    tell("Warning: " + text);
  }

  void tell(String text) {
    close();
    err.println(text);
    err.flush();
  }

  @Override
  public DoubleConsumer stage(String name) {
    close();
    long start = System.nanoTime();
    return share -> {
      if (bar == null && System.nanoTime() - start > QUIET_START && share < 0.8) {
        bar = open(name, share, Duration.ofNanos(System.nanoTime() - start));
      }
      if (bar != null) {
        bar.stepTo((long) (share * STEPS));
      }
    };
  }

  /** Ends the bar that is showing. */
  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      err.print(interactive ? System.lineSeparator() : "");
      err.flush();
    }
  }

  private ProgressBar open(String name, double share, Duration elapsed) {
    AtomicReference<String> shown = new AtomicReference<>("");
    Consumer<String> show =
        line -> {
          if (line.equals(shown.getAndSet(line))) {
            return;
          }
          err.print(interactive ? "\r" + line : line + System.lineSeparator());
          err.flush();
        };
    return new ProgressBarBuilder()
        .setTaskName(name)
        .setInitialMax(STEPS)
        .startsFrom((long) (share * STEPS), elapsed)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(interactive ? 250 : 10_000)
        .setConsumer(new DelegatingProgressBarConsumer(show, WIDTH))
        .build();
  }
}
