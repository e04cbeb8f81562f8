package dev.canvass.population.fill;

import dev.canvass.model.ResponsePattern;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.population.Population;
import dev.canvass.population.statistic.Placement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Packs runs of one pattern into batches, in the order that they are given. */
final class BatchPacker {
  /**
   * Some units, and the one that stands for their total.
   *
   * @param mean one unit with their mean covariates
   */
  record Summed(AlikeUnits mean, List<AlikeUnits> units) {}

  private final Population population;
  private final Placer placer;
  private final DrawLayout places;
  private final int[][] levels;

  /** The levels are those of {@link Partition#levels}. */
  BatchPacker(Population population, Placer placer, DrawLayout places, int[][] levels) {
    this.population = population;
    this.placer = placer;
    this.places = places;
    this.levels = levels;
  }

  List<Batch> units(ResponsePattern pattern, List<AlikeUnits> runs) {
    List<Batch> batches = new ArrayList<>();
    List<AlikeUnits> open = new ArrayList<>();
    int units = 0;
    for (AlikeUnits whole : runs) {
      AlikeUnits run = whole;
      if (run.units() > Batch.MOST_UNITS) {
        int repeats = (run.units() - 1) / Batch.MOST_UNITS;
        AlikeUnits full = run.resized(Batch.MOST_UNITS, run.stream() + 1);
        batches.add(batch(pattern, List.of(full), repeats));
        run = run.resized(run.units() - repeats * Batch.MOST_UNITS, run.stream());
      }
      if (units + run.units() > Batch.MOST_UNITS) {
        batches.add(batch(pattern, open, 1));
        open = new ArrayList<>();
        units = 0;
      }
      open.add(run);
      units += run.units();
    }
    if (!open.isEmpty()) {
      batches.add(batch(pattern, open, 1));
    }
    return batches;
  }

  List<Batch> sums(ResponsePattern pattern, List<Summed> all) {
    List<Batch> sums = new ArrayList<>();
    for (int at = 0; at < all.size(); at += Batch.MOST_UNITS) {
      sums.add(
          oneBatchOfSums(pattern, all.subList(at, Math.min(at + Batch.MOST_UNITS, all.size()))));
    }
    return sums;
  }

  /**
   * Packs the totals of some sets of units. A breakdown counts a set's total if the set lies within
   * one domain, and otherwise counts its units.
   */
  private Batch oneBatchOfSums(ResponsePattern pattern, List<Summed> sets) {
    List<AlikeUnits> totals = new ArrayList<>();
    List<AlikeUnits> units = new ArrayList<>();
    boolean needsUnits = !population.quantities.areLinear();
    for (Summed set : sets) {
      BitSet dividing = placer.dividing(set.units());
      BitSet others = (BitSet) dividing.clone();
      others.flip(0, population.frame.breakdowns().size());
      needsUnits |= !dividing.isEmpty();
      set.units().forEach(run -> units.add(run.givenSum(totals.size(), others)));
      totals.add(
          set.mean().asTotal(set.units().stream().mapToDouble(AlikeUnits::units).sum(), dividing));
    }
    List<Batch> parts = needsUnits ? units(pattern, units) : List.of();
    return batch(totals, 1, placer.place(pattern, totals, true), parts);
  }

  private Batch batch(ResponsePattern pattern, List<AlikeUnits> runs, int repeats) {
    return batch(runs, repeats, placer.place(pattern, runs, false), List.of());
  }

  private Batch batch(List<AlikeUnits> runs, int repeats, Placement placement, List<Batch> parts) {
    int[][] levelOfGroup = population.frame.groups().level();
    return new Batch(
        runs,
        repeats,
        placement,
        parts,
        (term, group) -> Arrays.binarySearch(levels[term], levelOfGroup[term][group]),
        population.sample.sample(),
        places);
  }
}
