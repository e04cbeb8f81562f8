package dev.canvass.design.weighting;

import dev.canvass.design.Influence;
import dev.canvass.design.Linearised;
import dev.canvass.design.RepresentedUnits;
import dev.canvass.design.SampleDesign;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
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

/** The {@link RepresentedUnits} of a weighted fit, and the sampling error of a sum over them. */
final class Representation {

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
    RepresentedUnits units = new RepresentedUnits(table, design, population, seed);
    this.weights = units.unobserved;
    this.conversion = new double[weights.length];
    // Leaving the sampled units out is their finite-population correction, which must not count
    // twice.
    Arrays.setAll(
        conversion,
        row ->
            (design.variance().isCorrected()
                    ? Math.sqrt(weights[row] * units.whole[row])
                    : weights[row])
                / units.given[row]);
    this.groupings = Grouping.all(sample, weights, units::toFillIn);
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
}
