package dev.canvass.design.weighting;

import dev.canvass.design.Influence;
import dev.canvass.design.Linearised;
import dev.canvass.design.SampleDesign;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The population's units that the fitted rows stand for. The weights are scaled to each occasion's
 * population, and a row that keeps its own value then stands for w - 1 of the units that are filled
 * in (Sverchkov and Pfeffermann 2004). Units count by their members throughout, as they do in the
 * statistics.
 */
final class Representation {
  /**
   * A row that was certain to be drawn, or has no members, keeps this share of its weight, in case
   * it alone tells of a coefficient. A weight of 0 counts as this share of the least other one.
   */
  private static final double LEAST_SHARE = 1e-3;

  /** Clusters of unknown size count at their mean size over this many draws. */
  private static final int SIZE_DRAWS = 200;

  /** The units to be filled in that each of a row's units stands for. */
  final double[] weights;

  final List<Grouping> groupings;

  /** Each row's sampling unit. */
  final int[] samplingUnit;

  private final SampleDesign design;
  private final int[] fitted;
  private final int[] occasion;

  /**
   * The factor that turns a value per unit of {@link #weights} into one per unit of design weight.
   */
  private final double[] conversion;

  Representation(
      SampleTable table, SampleDesign design, Optional<Population> population, long seed) {
    Sample sample = table.sample();
    this.design = design;
    this.fitted = table.all().fitted();
    this.occasion = sample.occasion();
    this.samplingUnit = Vectors.pick(design.variance().samplingUnits(), fitted);
    double least = Arrays.stream(design.weights()).filter(w -> w > 0).min().orElseThrow();
    double[] given =
        Arrays.stream(Vectors.pick(design.weights(), fitted))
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
    double[] sizes = population.map(listed -> units(listed, seed)).orElse(totals);
    int kept = population.filter(Population::keepsSampledValues).isPresent() ? 1 : 0;
    this.weights = new double[given.length];
    this.conversion = new double[given.length];
    for (int row = 0; row < given.length; row++) {
      int j = occasion[row];
      double whole = members[row] * given[row] * (sizes[j] > 0 ? sizes[j] / totals[j] : 1);
      weights[row] = Math.max(whole - kept * members[row], LEAST_SHARE * whole);
      // Leaving the sampled units out is their finite-population correction, which must not count
      // twice.
      conversion[row] =
          (design.variance().isCorrected() ? Math.sqrt(weights[row] * whole) : weights[row])
              / given[row];
    }
    this.groupings =
        Grouping.all(sample, weights, term -> toFillIn(sample, term, population, kept, members));
  }

  /** Whether the design drew each trial of a row on its own. */
  boolean drawsTrials() {
    return design.variance().drawsTrials();
  }

  /**
   * The sampling error of the weighted sum of some rows' values. It is widened from the quantile of
   * Student's t to the normal's.
   *
   * @param spreads each row's {@link Influence.Trials#spreads}
   */
  Linearised error(int response, int[] rows, double[] values, double[] spreads) {
    List<Influence> influences = new ArrayList<>();
    for (int j : Arrays.stream(Vectors.pick(occasion, rows)).distinct().toArray()) {
      int[] own = IntStream.range(0, rows.length).filter(i -> occasion[rows[i]] == j).toArray();
      UnaryOperator<double[]> converted =
          all -> Arrays.stream(own).mapToDouble(i -> conversion[rows[i]] * all[i]).toArray();
      influences.add(
          Influence.ofTotal(
              j,
              Vectors.pick(fitted, Vectors.pick(rows, own)),
              converted.apply(values),
              new Influence.Trials(response, converted.apply(spreads))));
    }
    Linearised sum =
        influences.stream()
            .map(influence -> Linearised.of(0, design.variance().deviations(influence)))
            .reduce((first, second) -> first.plus(0, 1, second))
            .orElseThrow();
    double degrees = design.variance().degreesOfFreedom(influences);
    return sum.times(
        0,
        new TDistribution(null, degrees).inverseCumulativeProbability(0.975)
            / Normal.quantile(0.975));
  }

  /** Returns the population's members on each occasion. */
  private static double[] units(Population population, long seed) {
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

  /**
   * Returns a term's units to fill in, as {@code [level][occasion]}. Without a population there are
   * none.
   */
  private static double[][] toFillIn(
      Sample sample, int term, Optional<Population> population, int kept, double[] members) {
    RandomTerm own = sample.terms().get(term);
    double[][] units =
        population
            .map(listed -> listed.frame.levelMembers(term))
            .orElseGet(() -> new double[own.count()][sample.layout().occasions().size()]);
    for (int row = 0; row < sample.rows(); row++) {
      double[] sizes = units[own.level()[row]];
      sizes[sample.occasion()[row]] =
          Math.max(0, sizes[sample.occasion()[row]] - kept * members[row] * sample.unitsIn(row));
    }
    return units;
  }
}
