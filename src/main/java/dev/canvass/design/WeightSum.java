package dev.canvass.design;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The population's size as the weights of some rows of one occasion estimate it. Valid weights miss
 * it by chance, and those are to be told from weights that were written in other units.
 *
 * @param sampled the members of the rows themselves
 * @param relativeError the sum's coefficient of variation
 */
record WeightSum(double total, double sampled, double relativeError) {
  /** A sum is far if it is so many standard errors off, on the log scale. */
  private static final double STANDARD_ERRORS = 4;

  /** A list that is a few years old can be this many times off, whatever the design. */
  private static final double ALWAYS_NEAR = 1.2;

  /** The standard error from a few sampling units would excuse any sum, so it has this limit. */
  private static final double ALWAYS_FAR = 3;

  /** A sum within this share of the size is not worth scaling. */
  private static final double SLIGHT = 0.02;

  /** The number of rows may have been random itself, which no design's variance allows for. */
  static WeightSum of(SampleDesign design, int[] rows, int occasion) {
    double typical =
        Arrays.stream(rows)
            .mapToDouble(design.attributes()::members)
            .filter(members -> members >= 0)
            .average()
            .orElse(1);
    IntToDoubleFunction members =
        row -> design.attributes().members(row) >= 0 ? design.attributes().members(row) : typical;
    IntToDoubleFunction trials = row -> StageUnits.unitsIn(design.trials(), row);
    double[] values =
        Arrays.stream(rows)
            .mapToDouble(row -> members.applyAsDouble(row) * trials.applyAsDouble(row))
            .toArray();
    double total = 0;
    for (int i = 0; i < rows.length; i++) {
      total += design.weight(rows[i]) * values[i];
    }
    Influence influence = Influence.ofTotal(occasion, rows, values, null);
    double variance =
        design.variances().stream()
            .mapToDouble(each -> each.deviations(influence).variance())
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    double ofCount = 1 / Math.sqrt(Arrays.stream(rows).mapToDouble(trials).sum());
    return new WeightSum(
        total, Arrays.stream(values).sum(), Math.max(Math.sqrt(variance) / total, ofCount));
  }

  /**
   * Weights with a mean of 1 come near the size if most units are sampled. They still stand for
   * none of the unsampled ones, so those are compared too.
   */
  boolean isFarFrom(double size, double relativeErrorOfSize) {
    double off = Math.abs(Math.log(total / size));
    double chance = STANDARD_ERRORS * Math.hypot(relativeError, relativeErrorOfSize);
    return off > Math.min(Math.log(ALWAYS_FAR), Math.max(Math.log(ALWAYS_NEAR), chance))
        || (off > SLIGHT && total - sampled < (size - sampled) / ALWAYS_FAR);
  }
}
