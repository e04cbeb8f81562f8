package dev.canvass.design;

import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The population's units that the fitted rows stand for. The weights are scaled to each occasion's
 * population, and a row that keeps its own value then stands for w - 1 of the units that are filled
 * in (Sverchkov and Pfeffermann 2004). Units count by their members throughout, as they do in the
 * statistics. Without weights, all rows weigh alike.
 */
public final class RepresentedUnits {
  /**
   * A row that was certain to be drawn, or has no members, keeps this share of its weight, in case
   * it alone tells of a coefficient. A weight of 0 counts as this share of the least other one.
   */
  private static final double LEAST_SHARE = 1e-3;

  /** Clusters of unknown size count at their mean size over this many draws. */
  private static final int SIZE_DRAWS = 200;

  /** Each row's design weight. */
  public final double[] given;

  /** The population's members that each of a row's units stands for. */
  public final double[] whole;

  /** Those of them that are filled in. */
  public final double[] unobserved;

  private final Sample sample;
  private final Optional<Population> population;

  /** The members that each of a row's units keeps out of the fill-in. */
  private final double[] kept;

  public RepresentedUnits(
      SampleTable table, SampleDesign design, Optional<Population> population, long seed) {
    this.sample = table.sample();
    this.population = population;
    int[] fitted = table.all().fitted();
    int[] occasion = sample.occasion();
    double least = Arrays.stream(design.weights()).filter(w -> w > 0).min().orElse(1);
    this.given =
        Arrays.stream(fitted)
            .mapToDouble(design::weight)
            .map(weight -> weight > 0 ? weight : LEAST_SHARE * least)
            .toArray();
    double[] members =
        Arrays.stream(fitted)
            .mapToDouble(design.attributes()::members)
            .map(count -> count > 0 ? count : LEAST_SHARE)
            .toArray();
    double[] totals = new double[sample.layout().occasions().size()];
    IntStream.range(0, given.length)
        .forEach(row -> totals[occasion[row]] += given[row] * members[row] * sample.unitsIn(row));
    double[] sizes = population.map(listed -> members(listed, seed)).orElse(totals);
    this.kept =
        population.filter(Population::keepsSampledValues).isPresent()
            ? members
            : new double[given.length];
    this.whole = new double[given.length];
    this.unobserved = new double[given.length];
    for (int row = 0; row < given.length; row++) {
      int j = occasion[row];
      whole[row] = members[row] * given[row] * (sizes[j] > 0 ? sizes[j] / totals[j] : 1);
      unobserved[row] = Math.max(whole[row] - kept[row], LEAST_SHARE * whole[row]);
    }
  }

  /**
   * A term's members to fill in, as {@code [level][occasion]}. Without a population there are none.
   */
  public double[][] toFillIn(int term) {
    RandomTerm own = sample.terms().get(term);
    double[][] units =
        population
            .map(listed -> listed.frame.levelMembers(term))
            .orElseGet(() -> new double[own.count()][sample.layout().occasions().size()]);
    for (int row = 0; row < sample.rows(); row++) {
      double[] sizes = units[own.level()[row]];
      sizes[sample.occasion()[row]] =
          Math.max(0, sizes[sample.occasion()[row]] - kept[row] * sample.unitsIn(row));
    }
    return units;
  }

  /** The population's members on each occasion. */
  private static double[] members(Population population, long seed) {
    double[][] ofGroup = population.frame.groupMembers();
    double[] units = new double[population.frame.occasions()];
    Arrays.stream(ofGroup).forEach(sizes -> Vectors.addScaled(units, 1, sizes, units.length));
    for (int draw = 0; population.bootstrap != null && draw < SIZE_DRAWS; draw++) {
      int[] copies = population.bootstrap.copies(seed, draw);
      for (int group = 0; group < copies.length; group++) {
        Vectors.addScaled(units, (double) copies[group] / SIZE_DRAWS, ofGroup[group], units.length);
      }
    }
    return units;
  }
}
