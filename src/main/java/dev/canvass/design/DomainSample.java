package dev.canvass.design;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Some rows of one occasion, whose weighted sums estimate a domain's. A row counts by its members.
 * A <em>spread</em> gives each row's {@link Influence.Trials#spreads} for one member.
 */
record DomainSample(
    SampleDesign design, SamplingVariance variance, int response, int[] rows, int occasion) {
  /** A standard error below this share of its estimate is the arithmetic's rounding. */
  private static final double ROUNDING = 1e-13;

  /**
   * Horvitz and Thompson's. Equal weights cannot say how large the domain is, so they give none.
   */
  Linearised total(IntToDoubleFunction ofRow, IntToDoubleFunction spread) {
    if (!design.hasWeights()) {
      return Linearised.NONE;
    }
    double scale = design.scales()[occasion];
    Influence influence =
        Influence.ofTotal(occasion, rows, perWeight(ofRow, scale), trials(spread, scale));
    return withoutRounding(Linearised.of(scale * sum(ofRow), variance.deviations(influence)));
  }

  /**
   * The ratio of two totals. With units for the second, it is Hajek's mean. The spread is that of
   * the first less the ratio times the second.
   */
  Linearised ratio(
      IntToDoubleFunction above, IntToDoubleFunction below, IntToDoubleFunction spread) {
    double size = sum(below);
    double ratio = sum(above) / size;
    return scaleFree(
        ratio,
        new Influence(
            occasion,
            rows,
            perWeight(row -> above.applyAsDouble(row) - ratio * below.applyAsDouble(row), 1 / size),
            perWeight(below, 1 / size),
            trials(spread, 1 / size)));
  }

  /** The mean of rows that are single units. */
  Linearised mean(IntToDoubleFunction ofRow) {
    return ratio(ofRow, row -> 1, row -> 0);
  }

  /**
   * An estimate from single units that the weights' scale does not change, given its derivative in
   * one member's weight.
   */
  Linearised withInfluence(double estimate, IntToDoubleFunction influence) {
    return scaleFree(
        estimate,
        new Influence(
            occasion,
            rows,
            perWeight(influence, 1),
            perWeight(row -> 1, 1 / sum(row -> 1)),
            trials(row -> 0, 1)));
  }

  double weight(int row) {
    return design.weight(row) * design.attributes().members(row);
  }

  double sum(IntToDoubleFunction ofRow) {
    return Arrays.stream(rows).mapToDouble(row -> weight(row) * ofRow.applyAsDouble(row)).sum();
  }

  /** One draw has deviations of 0, which would claim that the estimate is exact. */
  private Linearised scaleFree(double estimate, Influence influence) {
    Linearised found = Linearised.of(estimate, variance.deviations(influence));
    return variance.areOneDraw(rows, occasion)
        ? found.times(estimate, Double.NaN)
        : withoutRounding(found);
  }

  /** Units that all answer 0.1 must show a standard error of 0, as those that answer 1 do. */
  private static Linearised withoutRounding(Linearised found) {
    return found.standardError() < ROUNDING * Math.abs(found.estimate())
        ? found.times(found.estimate(), 0)
        : found;
  }

  private Influence.Trials trials(IntToDoubleFunction spread, double factor) {
    return new Influence.Trials(response, perWeight(spread, factor));
  }

  private double[] perWeight(IntToDoubleFunction ofRow, double factor) {
    return Arrays.stream(rows)
        .mapToDouble(row -> factor * design.attributes().members(row) * ofRow.applyAsDouble(row))
        .toArray();
  }
}
