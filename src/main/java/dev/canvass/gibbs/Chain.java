package dev.canvass.gibbs;

import dev.canvass.numerics.math.RandomStream;
import java.util.ArrayList;
import java.util.List;

/** One chain, with the streams that belong to (seed, index). */
final class Chain<S> {
  final RandomStream random;
  final RandomStream recording;
  final S state;

  /** The parameters at the watched sweeps of the warm-up, and then the kept draws. */
  final List<double[]> rows = new ArrayList<>();

  int warmedSweeps;

  private final Model<S> model;
  private final Scheme<S> scheme;
  private final int parameters;
  private final int watched;

  /** Only the last {@code watched} sweeps of the warm-up are recorded. */
  Chain(Model<S> model, Scheme<S> scheme, long seed, int index, int watched) {
    this.model = model;
    this.scheme = scheme;
    this.parameters = model.parameters().size();
    this.watched = watched;
    this.random = new RandomStream(seed, RandomStream.Purpose.CHAIN, index);
    this.recording = new RandomStream(seed, RandomStream.Purpose.RECORD, index);
    this.state = model.start(random);
  }

  /** The warm-up sweeps and kept draws so far. */
  int steps() {
    return warmedSweeps + Math.max(0, rows.size() - watched);
  }

  /** Completes the warm-up, and returns the watched sweeps. */
  double[][] warmUp(int sweeps, Runnable afterStep) {
    while (warmedSweeps < sweeps) {
      scheme.apply(state, random);
      if (++warmedSweeps > sweeps - watched) {
        double[] values = new double[parameters];
        model.record(state, values);
        rows.add(values);
      }
      afterStep.run();
    }
    return rows.subList(0, watched).toArray(double[][]::new);
  }

  /** Completes the kept draws, and returns them. */
  double[][] keep(int draws, int thin, Runnable afterStep) {
    while (rows.size() - watched < draws) {
      for (int sweep = 0; sweep < thin; sweep++) {
        scheme.apply(state, random);
      }
      double[] values = new double[parameters + model.extras()];
      model.record(state, values);
      model.recordExtras(state, recording, values);
      rows.add(values);
      afterStep.run();
    }
    return rows.subList(watched, rows.size()).toArray(double[][]::new);
  }
}
