package dev.canvass.population.fill;

import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.numerics.math.KeyedNormals;
import dev.canvass.population.frame.ClusterBootstrap;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Tally;
import dev.canvass.population.statistic.ValueStore;
import dev.canvass.runtime.parallel.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * One task of the fill-in: one slice at some draws. It takes a partition through all its draws
 * before the next, unless a statistic needs all of a draw's values together.
 */
final class SliceFiller {
  private final PopulationSlice slice;
  private final RoundInputs inputs;
  private final Quantities quantities;
  private final DrawLayout places;
  private final BatchFiller filler;
  private final Tally tally;

  SliceFiller(PopulationSlice slice, RoundInputs inputs) {
    this.slice = slice;
    this.inputs = inputs;
    this.quantities = slice.population.quantities;
    this.places = inputs.posterior().places();
    this.filler = new BatchFiller(inputs.posterior().sample(), inputs.seed());
    this.tally = new Tally(quantities, Batch.MOST_UNITS);
  }

  /** Gives each tally with the number of the shard that is to merge it. */
  void fill(Round draws, ObjIntConsumer<SliceTally> output) {
    double[][] rows = new double[draws.count()][quantities.width()];
    int early = quantities.needsValues() ? 0 : Math.max(0, slice.partitions() - 1);
    for (int number = 0; number < early; number++) {
      List<Partition> one = partitions(number, number + 1);
      for (int draw = draws.first(); draw < draws.end(); draw++) {
        add(one, inputs.parameters(draw), rows[draw - draws.first()]);
      }
    }
    List<Partition> rest = partitions(early, slice.partitions());
    Round round = inputs.round();
    List<SliceTally.Draw> done = new ArrayList<>();
    for (int draw = draws.first(); draw < draws.end(); draw++) {
      DrawParameters parameters = inputs.parameters(draw);
      double[] row = rows[draw - draws.first()];
      add(rest, parameters, row);
      addUnlisted(parameters);
      done.add(finish(draw, row));
      if (draw + 1 == draws.end() || round.shardOf(draw + 1) != round.shardOf(draw)) {
        output.accept(
            new SliceTally(slice.index, slice.domains, List.copyOf(done)), round.shardOf(draw));
        done.clear();
      }
    }
  }

  private List<Partition> partitions(int from, int to) {
    return IntStream.range(from, to).mapToObj(number -> slice.partition(number, places)).toList();
  }

  private void add(List<Partition> partitions, DrawParameters draw, double[] row) {
    Progress.stopIfInterrupted();
    tally.begin(row);
    for (Partition partition : partitions) {
      filler.fill(partition, 0, draw, tally);
    }
  }

  /** Fills in the clusters of unknown size, if there are any. */
  private void addUnlisted(DrawParameters draw) {
    ClusterBootstrap bootstrap = slice.population.bootstrap;
    if (bootstrap == null) {
      return;
    }
    int[] copies = bootstrap.copies(inputs.seed(), draw.draw);
    int next = copies.length;
    for (Map.Entry<Integer, Partition> template : slice.templates(bootstrap, places).entrySet()) {
      for (int copy = 0; copy < copies[template.getKey()]; copy++) {
        filler.fill(template.getValue(), next++ - template.getKey(), draw, tally);
      }
    }
  }

  /** Computes the statistics that need the values, as far as this slice can. */
  private SliceTally.Draw finish(int draw, double[] row) {
    ValueStore values = tally.values();
    Map<SliceTally.ResponseCell, BlockMeans> parts = new HashMap<>();
    if (inputs.medians().length > 0) {
      values.sumAtMedians(row, inputs.medians()[draw - inputs.round().first()]);
    } else if (quantities.needsValues()) {
      values.sort(ordered(draw, row, parts));
      if (slice.population.slices == 1) {
        values.sumAtMedians(row, quantities.medians(row));
        values.evaluateCustom(row);
      }
    }
    return new SliceTally.Draw(draw, row, parts);
  }

  /** A cell that lies wholly in the slice is evaluated here, exactly. Others are condensed. */
  private ValueStore.SortedCells ordered(
      int draw, double[] row, Map<SliceTally.ResponseCell, BlockMeans> parts) {
    double phase = (KeyedNormals.key(inputs.seed(), draw, slice.index) >>> 11) * 0x1p-53;
    int occasions = slice.population.frame.occasions();
    return (response, breakdown, cell, sorted, n) -> {
      int inWhole = SliceTally.cellInWhole(slice.domains[breakdown], occasions, cell);
      if (slice.sizes[breakdown][cell] == inputs.sizes()[breakdown][inWhole]) {
        quantities.setOrdered(row, response, breakdown, cell, each -> each.of(sorted, n));
      } else {
        parts.put(
            new SliceTally.ResponseCell(response, breakdown, inWhole),
            BlockMeans.of(sorted, n, phase));
      }
    };
  }
}
