package dev.canvass.population.fill;

import dev.canvass.runtime.checkpoint.Pacer;
import dev.canvass.runtime.checkpoint.RecordLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of the draws that have been filled in, which a checkpoint keeps in the same order. */
final class SavedRows {
  private final List<double[]> rows = new ArrayList<>();
  private final @Nullable RecordLog log;
  private final Pacer pacer = new Pacer();
  private int written;

  /** Continues from the file, if there is one. */
  SavedRows(@Nullable Path file) {
    this.log = file == null ? null : new RecordLog(file);
    if (log != null) {
      log.read(rows::add);
    }
    this.written = rows.size();
  }

  int count() {
    return rows.size();
  }

  double[][] rows() {
    return rows.toArray(double[][]::new);
  }

  void add(double[][] more) {
    rows.addAll(Arrays.asList(more));
    RecordLog target = log;
    if (target != null && pacer.isDue()) {
      pacer.save(() -> target.append(rows.subList(written, rows.size())));
      written = rows.size();
    }
  }
}
