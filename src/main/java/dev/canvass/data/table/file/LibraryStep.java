package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.concurrent.Callable;

/**
 * Libraries, and code that follows the offsets in a file, fail on a damaged file with exceptions of
 * any kind.
 */
final class LibraryStep {
  private LibraryStep() {}

  static <T> T run(Path file, String kind, Callable<T> step) {
    try {
      return step.call();
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      throw new InputException(damaged(file, kind), e);
    }
  }

  static String damaged(Path file, String kind) {
    return "%s is damaged, cut short, or a kind of %s that Canvass cannot read. Save it again, or as CSV."
        .formatted(file, kind);
  }
}
