package dev.canvass.gibbs;

import dev.canvass.numerics.math.RandomStream;
import dev.canvass.runtime.checkpoint.Pacer;
import dev.canvass.runtime.checkpoint.RecordLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/**
 * Saves a chain as it runs. An entry is a header, the model's state, and the rows since the entry
 * before. The header has the number of those rows, the warm-up sweeps done, the seconds so far, and
 * the two generators' states in 32-bit halves, which doubles hold exactly.
 */
final class ChainJournal<S> {
  private static final int FIRST_STREAM_FIELD = 3;

  private final Resumable<S> model;
  private final Chain<S> chain;
  private final RecordLog log;
  private final Pacer pacer = new Pacer();
  private int savedRows;
  private double earlierSeconds;

  /** Brings a new chain to where the file's last whole entry left it. */
  ChainJournal(Resumable<S> model, Chain<S> chain, Path file) {
    this.model = model;
    this.chain = chain;
    this.log = new RecordLog(file);
    List<double[]> arrays = new ArrayList<>();
    log.read(arrays::add);
    int at = 0;
    while (at < arrays.size() && at + 2 + arrays.get(at)[0] <= arrays.size()) {
      int end = at + 2 + (int) arrays.get(at)[0];
      restore(arrays.get(at), arrays.get(at + 1));
      chain.rows.addAll(arrays.subList(at + 2, end));
      at = end;
    }
    if (at < arrays.size()) {
      log.replace(arrays.subList(0, at));
    }
    savedRows = chain.rows.size();
  }

  /** How long the runs before this one had sampled. */
  double earlierSeconds() {
    return earlierSeconds;
  }

  void saveIfDue(DoubleSupplier seconds) {
    if (pacer.isDue()) {
      save(seconds.getAsDouble());
    }
  }

  void save(double seconds) {
    DoubleStream.Builder header = DoubleStream.builder();
    header.add(chain.rows.size() - savedRows).add(chain.warmedSweeps).add(seconds);
    for (RandomStream stream : List.of(chain.random, chain.recording)) {
      Arrays.stream(stream.state())
          .forEach(word -> header.add((int) (word >>> 32)).add((int) word));
    }
    List<double[]> entry =
        new ArrayList<>(List.of(header.build().toArray(), model.save(chain.state)));
    entry.addAll(chain.rows.subList(savedRows, chain.rows.size()));
    pacer.save(() -> log.append(entry));
    savedRows = chain.rows.size();
  }

  private void restore(double[] header, double[] state) {
    chain.warmedSweeps = (int) header[1];
    earlierSeconds = header[2];
    chain.random.setState(word(header, 0), word(header, 1));
    chain.recording.setState(word(header, 2), word(header, 3));
    model.restore(chain.state, state);
  }

  private static long word(double[] header, int index) {
    int at = FIRST_STREAM_FIELD + 2 * index;
    return ((long) header[at] << 32) | Integer.toUnsignedLong((int) header[at + 1]);
  }
}
