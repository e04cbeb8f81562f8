package dev.canvass.validation;

import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.List;

/** Runs a command of Canvass in a process with a heap of 1 GB. */
final class SmallHeap {
  private SmallHeap() {}

  /** Prints its wall time, which includes starting Java and reading the files. */
  static Run time(String title, Object... arguments) {
    long start = System.nanoTime();
    Run run = Run.process(Path.of("."), Run.javaCommand(List.of("-Xmx1g"), arguments)).succeeded();
    System.out.printf(
        "%s, the whole command in a 1 GB heap: %.1f s%n", title, (System.nanoTime() - start) / 1e9);
    return run;
  }
}
