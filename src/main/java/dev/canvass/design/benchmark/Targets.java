package dev.canvass.design.benchmark;

import dev.canvass.data.table.Spelling;
import dev.canvass.design.Direct;
import dev.canvass.design.DirectEstimator;
import dev.canvass.design.JointErrors;
import dev.canvass.design.SampleDesign;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The figures that the domains are to add up to, one for each cell of a breakdown. */
public final class Targets {
  /**
   * The errors of up to this many cells are drawn from their covariances, which spares a pass over
   * the sample.
   */
  private static final int FEW_CELLS = 100;

  private final String source;
  private final double[] values;
  private final double[] standardErrors;

  /** The direct estimates that the figures are; empty if they were given. */
  private final List<Direct> direct;

  /** Draws the errors of all the figures. */
  private final Function<RandomGenerator, double[]> errors;

  /**
   * The errors are vectors over the cells, whose sum with standard normal weights is the figures'
   * error.
   */
  private Targets(String source, double[] values, List<Direct> direct, double[][] errors) {
    this(
        source,
        values,
        direct,
        IntStream.range(0, values.length)
            .mapToDouble(cell -> Arrays.stream(errors).mapToDouble(e -> e[cell] * e[cell]).sum())
            .map(Math::sqrt)
            .toArray(),
        random -> {
          double[] sum = new double[values.length];
          for (double[] error : errors) {
            Vectors.addScaled(sum, random.nextGaussian(), error, sum.length);
          }
          return sum;
        });
  }

  private Targets(
      String source,
      double[] values,
      List<Direct> direct,
      double[] standardErrors,
      Function<RandomGenerator, double[]> errors) {
    this.source = source;
    this.values = values;
    this.direct = direct;
    this.standardErrors = standardErrors;
    this.errors = errors;
  }

  /**
   * Makes targets with independent errors. A standard error of NaN means that the figure is exact.
   */
  public static Targets independent(String source, double[] values, double[] standardErrors) {
    double[] sds = Arrays.stream(standardErrors).map(sd -> sd > 0 ? sd : 0).toArray();
    return new Targets(
        source,
        values,
        List.of(),
        sds,
        random -> Arrays.stream(sds).map(sd -> sd > 0 ? sd * random.nextGaussian() : 0).toArray());
  }

  /**
   * Takes the direct estimates as targets. Refuses a cell that has unobserved units and no direct
   * estimate with a standard error.
   */
  public static Targets direct(Population population, SampleDesign design, Series series) {
    Estimates blank = Estimates.withoutDraws(population);
    double[] sizes = blank.sizes[series.breakdown()];
    Function<Estimates.TargetSource, Direct> estimator = Direct.of(blank, design);
    List<Direct> direct =
        IntStream.range(0, sizes.length)
            .mapToObj(cell -> estimator.apply(new Estimates.TargetSource(series, cell, -1)))
            .toList();
    double[] unobserved = new ObservedPart(population, series).unobserved;
    List<String> lacking =
        IntStream.range(0, sizes.length)
            .filter(cell -> unobserved[cell] > 0 && Double.isNaN(direct.get(cell).standardError()))
            .mapToObj(cell -> population.cellName(series.breakdown(), cell))
            .toList();
    boolean areaLevel = population.quantities.layout.areaLevel();
    if (!lacking.isEmpty()) {
      throw new InputException(
          "A benchmark's target is the direct estimate, and there is none with a standard error for %s. %s"
              .formatted(
                  Spelling.list(lacking),
                  areaLevel
                      ? "It needs one for each of its areas. Give the target as a number or a file."
                      : !design.hasWeights() && series.indicator().equals(Indicator.Sum.TOTAL)
                          ? "A total needs weights: set weight, or benchmark the mean."
                          : "It needs two sampling units there. Benchmark within larger domains, or"
                              + " give the targets in a file."));
    }
    String source = "the direct estimate";
    double[] values = direct.stream().mapToDouble(Direct::estimate).toArray();
    double[] sds =
        IntStream.range(0, sizes.length)
            .mapToDouble(cell -> unobserved[cell] > 0 ? direct.get(cell).standardError() : 0)
            .toArray();
    if (areaLevel) {
      return independent(source, values, sds);
    }
    JointErrors joint = new DirectEstimator(design, population).errors(series, sds);
    return sizes.length <= FEW_CELLS
        ? new Targets(source, values, direct, joint.vectors())
        : new Targets(source, values, direct, sds, joint::draw);
  }

  /** Where the figures come from, such as "the direct estimate". */
  public String source() {
    return source;
  }

  public double[] values() {
    return values;
  }

  boolean areExact() {
    return Arrays.stream(standardErrors).noneMatch(error -> error > 0);
  }

  /** How many of the sample's respondents a figure rests on; infinite if it was given. */
  double respondents(int cell) {
    return direct.isEmpty() ? Double.POSITIVE_INFINITY : direct.get(cell).respondents();
  }

  double standardError(int cell) {
    return standardErrors[cell];
  }

  /** Returns the figures plus one draw of their errors. */
  double[] draw(RandomGenerator random) {
    double[] drawn = errors.apply(random);
    Vectors.addScaled(drawn, 1, values, drawn.length);
    return drawn;
  }
}
