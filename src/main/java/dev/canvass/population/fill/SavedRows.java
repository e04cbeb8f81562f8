package dev.canvass.population.fill;

import dev.canvass.checkpoint.Pacer;
import dev.canvass.checkpoint.RecordLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fill-in's row for each draw, and how far it has got. A step is one draw of one pass. */
final class SavedRows {
  final double[][] rows;

  private final @Nullable RecordLog log;
  private final Pacer pacer = new Pacer();
  private long steps;

  /** Continues from the file, if there is one and it is whole. */
  SavedRows(int draws, int width, @Nullable Path file) {
    this.log = file == null ? null : new RecordLog(file);
    List<double[]> saved = new ArrayList<>();
    if (log != null) {
      log.read(saved::add);
    }
    if (saved.size() == draws + 1) {
      steps = (long) saved.remove(draws)[0];
      rows = saved.toArray(double[][]::new);
    } else {
      rows = new double[draws][width];
    }
  }

  long steps() {
    return steps;
  }

  /** Call it while no thread is writing to the rows. */
  void advance(int count) {
    steps += count;
    RecordLog target = log;
    if (target != null && pacer.isDue()) {
      List<double[]> arrays = new ArrayList<>(Arrays.asList(rows));
      arrays.add(new double[] {(double) steps});
      pacer.save(() -> target.replace(arrays));
    }
  }
}
