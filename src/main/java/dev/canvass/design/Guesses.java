package dev.canvass.design;

import dev.canvass.formula.Nesting;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.Breakdown;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the guesses at the sampling units that bear on a breakdown. A domain that by definition
 * lies within one village does not depend on which villages were drawn, so only finer units tell of
 * its error.
 */
final class Guesses {
  private Guesses() {}

  /**
   * Domains that each have one village may have it by the sample's chance, unless they are named by
   * the villages' column.
   *
   * @param domains each row's, or a negative number
   */
  static List<SamplingVariance> variancesFor(
      SampleDesign design, Breakdown breakdown, int[] domains) {
    List<SamplingVariance> kept = new ArrayList<>(List.of(design.variance()));
    int[] rows = IntStream.range(0, domains.length).filter(row -> domains[row] >= 0).toArray();
    int[] own = Vectors.pick(domains, rows);
    for (int guess = 0; guess < design.guesses().size(); guess++) {
      SamplingVariance variance = design.variances().get(guess + 1);
      int[] units = Vectors.pick(variance.samplingUnits(), rows);
      boolean named = ownColumns(design.guesses(), guess).anyMatch(breakdown.columns()::contains);
      boolean within = Nesting.nests(units, own) && (named || !Nesting.nests(own, units));
      if (!within) {
        kept.add(variance);
      }
    }
    return kept;
  }

  /** The own column of region:village is the village, if the regions are a guess too. */
  private static Stream<String> ownColumns(List<List<String>> guesses, int guess) {
    List<String> columns = guesses.get(guess);
    return columns.stream()
        .filter(
            column ->
                guesses.stream()
                    .noneMatch(other -> other.size() < columns.size() && other.contains(column)));
  }
}
