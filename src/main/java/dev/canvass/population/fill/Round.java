package dev.canvass.population.fill;

import dev.canvass.parallel.WorkerPool;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Inquiry;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Sample;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Consecutive draws that workers fill in together.
 *
 * @param perShard how many of them one task completes
 */
record Round(int first, int count, int perShard) implements Serializable {
  int end() {
    return first + count;
  }

  int shards() {
    return (count + perShard - 1) / perShard;
  }

  int shardOf(int draw) {
    return (draw - first) / perShard;
  }

  Round shard(int shard) {
    return new Round(
        first + shard * perShard, Math.min(perShard, count - shard * perShard), perShard);
  }

  /** One of some nearly equal parts. */
  Round part(int index, int parts) {
    int from = count * index / parts;
    return new Round(first + from, count * (index + 1) / parts - from, perShard);
  }

  /** Remote workers are sent only this round's draws. */
  Shared<Posterior> share(Posterior posterior, Shared<Inquiry> inquiry, WorkerPool pool) {
    return pool.share(
        posterior,
        () -> {
          double[][] draws =
              new double[count][posterior.places().parameters() + posterior.places().extras()];
          for (int draw = 0; draw < count; draw++) {
            Arrays.setAll(draws[draw], posterior.at(first + draw));
          }
          int chains = posterior.chains();
          int length = posterior.drawsPerChain();
          int thin = posterior.thin();
          return () -> {
            Sample sample = inquiry.get().sample().sample();
            return new Posterior(
                sample,
                new DrawLayout(sample),
                (chain, draw, place) -> draws[chain * length + draw - first][place],
                chains,
                length,
                thin,
                0);
          };
        });
  }
}
