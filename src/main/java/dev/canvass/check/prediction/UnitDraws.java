package dev.canvass.check.prediction;

import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.runtime.parallel.Heap;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The sampled units' log likelihood and replicates at the posterior draws, for other programs.
 *
 * @param units in the order of their first rows
 * @param logLikelihood {@code [unit][chain, stored draw]}: log p(y_i | other units, parameters)
 * @param replicates the units' replicates at the same draws
 * @param stride the thinning that makes the stored draws fit the heap
 */
public record UnitDraws(
    List<ObservedUnit> units, double[][] logLikelihood, Replicates replicates, int stride) {
  private static final long MOST_STORED = 1 << 24;

  public static UnitDraws of(Posterior posterior, int threads, DoubleConsumer progress) {
    return of(posterior, threads, progress, MOST_STORED);
  }

  /** Stores at most about {@code most} values of the log likelihood, and as many replicates. */
  public static UnitDraws of(Posterior posterior, int threads, DoubleConsumer progress, long most) {
    List<ObservedUnit> units = Reweighting.unitsOf(posterior.sample());
    int perChain = posterior.drawsPerChain();
    int stride = (int) Math.min(perChain, ((long) units.size() * posterior.draws() - 1) / most + 1);
    int[] stored =
        IntStream.range(0, posterior.draws())
            .filter(draw -> draw % perChain % stride == 0)
            .toArray();
    Replicates replicates = new Replicates(units, stored, most);
    double values = replicates.share() * units.stream().mapToLong(ObservedUnit::items).sum();
    Heap.require(
        8.0 * stored.length * (units.size() + values),
        "Keeping the log likelihood and the replicates of %d units".formatted(units.size()),
        "Fit again with fewer draws");
    double[][] logLikelihood = new double[units.size()][];
    Reweighting.Listener keeper =
        new Reweighting.Listener() {
          @Override
          public void logLikelihood(int unit, double[] atDraws) {
            logLikelihood[unit] = Vectors.pick(atDraws, stored);
          }

          @Override
          public void forecast(int unit, Forecast forecast) {
            replicates.draw(unit, forecast);
          }
        };
    new Reweighting(posterior, units, keeper).deleteAll(threads, progress);
    return new UnitDraws(units, logLikelihood, replicates, stride);
  }
}
