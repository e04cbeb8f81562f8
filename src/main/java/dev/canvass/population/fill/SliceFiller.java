package dev.canvass.population.fill;

import dev.canvass.math.KeyedNormals;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.census.SlicedCensus;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.ValueStore;
import dev.canvass.posterior.Posterior;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/**
 * Fills a slice in for a round of draws, with the kernel of {@link FillIn}.
 *
 * @param sizes the census's members in each {@code [breakdown][cell]}
 * @param medians {@code [draw of the round][outcome]}, once the census's are known; else empty
 */
record SliceFiller(
    Shared<Inquiry> inquiry,
    Shared<Posterior> posterior,
    Shared<double[][]> sizes,
    Shared<double[][]> medians,
    long seed,
    Round round)
    implements SlicedCensus.Work<SliceTally> {

  @Override
  public void run(SlicedCensus.Slice slice, ObjIntConsumer<SliceTally> output) {
    Round own = round.part(slice.copy(), slice.copies());
    Population population = Population.ofSlice(inquiry.get(), slice);
    double[][] ownSizes = population.listedSizes();
    List<SliceTally.Draw> done = new ArrayList<>();
    new FillIn(population, posterior.get(), seed)
        .rows(
            own.first(),
            own.count(),
            (tally, draw, row, ignored) -> {
              Map<SliceTally.Cell, BlockMeans> parts = new HashMap<>();
              if (medians.get().length == 0) {
                tally.values().sort(ordered(population, slice, ownSizes, draw, row, parts));
              } else {
                tally.values().sumAtMedians(row, medians.get()[draw - round.first()]);
              }
              done.add(new SliceTally.Draw(draw, row, parts));
              if (draw + 1 == own.end() || round.shardOf(draw + 1) != round.shardOf(draw)) {
                output.accept(
                    new SliceTally(slice.index(), slice.domains(), List.copyOf(done)),
                    round.shardOf(draw));
                done.clear();
              }
            });
  }

  /** A cell that lies wholly in the slice is evaluated here, exactly. Others are condensed. */
  private ValueStore.SortedCells ordered(
      Population population,
      SlicedCensus.Slice slice,
      double[][] ownSizes,
      int draw,
      double[] row,
      Map<SliceTally.Cell, BlockMeans> parts) {
    double phase = (KeyedNormals.key(seed, draw, slice.index()) >>> 11) * 0x1p-53;
    return (response, breakdown, cell, sorted, n) -> {
      int inCensus =
          SliceTally.cellInCensus(slice.domains()[breakdown], slice.frame().occasions(), cell);
      if (ownSizes[breakdown][cell] == sizes.get()[breakdown][inCensus]) {
        population.quantities.setOrdered(
            row, response, breakdown, cell, each -> each.of(sorted, n));
      } else {
        parts.put(
            new SliceTally.Cell(response, breakdown, inCensus), BlockMeans.of(sorted, n, phase));
      }
    };
  }
}
