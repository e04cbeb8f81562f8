package dev.canvass.design;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.Attributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How {@link AllRows} were drawn, and what they answered. A row that the model cannot use counts
 * here like any other.
 *
 * @param variances the design's. Where the sampling units are guessed, the finest guess is first,
 *     and the others follow.
 * @param guesses the columns of the sampling units of each variance after the first
 * @param occasion each row's, or {@link AllRows#UNKNOWN}
 * @param weights as they are given, with 0 for a missing one; empty if there are none
 * @param scales for each occasion, what multiplies the weights in a total
 * @param y {@code [response][row]}; NaN where a direct estimate cannot use it
 * @param trials as {@link Sample#trials}
 */
public record SampleDesign(
    List<SamplingVariance> variances,
    List<List<String>> guesses,
    int[] occasion,
    double[] weights,
    double[] scales,
    double[][] y,
    double[][] trials,
    Attributes attributes) {
  /**
   * What the settings say of the sample's columns.
   *
   * @param guesses the columns of other units that may have been drawn, in place of the design's
   * @param unit with the grouping columns, it follows a unit over the occasions
   * @param thresholds as for {@link Attributes#of}
   */
  public record Columns(
      DesignSettings design,
      List<List<String>> guesses,
      @Nullable String weight,
      @Nullable String unit,
      List<String> groupings,
      @Nullable String members,
      Map<String, Boolean> thresholds) {}

  public static SampleDesign of(
      AllRows all, int[] occasion, int occasions, Columns columns, Consumer<String> warnings) {
    String weight = columns.weight();
    DesignSettings design = columns.design();
    double[] given = weight == null ? new double[0] : weights(all, weight);
    double[][] y = usable(all, occasion, given, warnings);
    IntPredicate counts = row -> Arrays.stream(y).anyMatch(values -> !Double.isNaN(values[row]));
    Arrays.setAll(given, row -> given[row] > 0 ? given[row] : 0);
    int[] units = units(all, columns, occasions);
    warnOfRepeats(all, columns, occasion, warnings);
    Attributes attributes = attributes(all.table(), columns, counts, warnings);
    if (weight == null && design.calibrated() != null) {
      throw new InputException(
          "calibrated needs the calibrated weights. Set weight to their column.");
    }
    CalibrationVariables calibration =
        design.calibrated() == null
            ? null
            : new CalibrationVariables(all, design.calibrated(), occasion, occasions, given);
    List<SamplingVariance> variances = new ArrayList<>();
    double[] weights = given;
    if (design.replicates() != null) {
      if (weight == null) {
        throw new InputException(
            "replicates needs the full sample's weights too. Set weight to their column.");
      }
      int[] rows =
          calibration == null
              ? IntStream.range(0, given.length).filter(counts).toArray()
              : Arrays.stream(calibration.rows).flatMapToInt(Arrays::stream).toArray();
      ReplicateColumns found =
          new ReplicateColumns(all.table(), design, weight, given, rows, warnings);
      variances.add(
          new ReplicateWeights(design.replicates(), found, given, rows, occasion, calibration));
    } else {
      SamplingStages stages = new SamplingStages(all, design, occasion, occasions, units, given);
      stages.warnOfLoneUnits(warnings);
      if (weight == null && stages.isCorrected()) {
        warnOfImpliedWeights(design, warnings);
        weights = stages.weights();
      }
      variances.add(calibration == null ? stages : new CalibratedStages(stages, calibration));
    }
    for (List<String> guess : columns.guesses()) {
      variances.add(
          new SamplingStages(
              all, DesignSettings.ofClusters(guess), occasion, occasions, units, given));
    }
    return new SampleDesign(
        List.copyOf(variances),
        columns.guesses(),
        occasion,
        weights,
        Vectors.ones(occasions),
        y,
        all.trials(),
        attributes);
  }

  /** The variance of the design that is given, or of the finest guess at it. */
  public SamplingVariance variance() {
    return variances.get(0);
  }

  SampleDesign withScales(double[] factors) {
    return new SampleDesign(variances, guesses, occasion, weights, factors, y, trials, attributes);
  }

  public boolean hasWeights() {
    return weights.length > 0;
  }

  double weight(int row) {
    return hasWeights() ? weights[row] : 1;
  }

  private static void warnOfImpliedWeights(DesignSettings design, Consumer<String> warnings) {
    if (design.fpc().size() <= design.stages().size()) {
      warnings.accept(
          "No weight column is named, so the weights come from fpc. They hold only if all units within each %s are in the sample. Otherwise set weight."
              .formatted(String.join(":", design.stages().get(design.fpc().size() - 1))));
    }
  }

  /** A row with a weight of 0 stands for nobody, but its sampling unit was still drawn. */
  private static double[][] usable(
      AllRows all, int[] occasion, double[] weights, Consumer<String> warnings) {
    int[] lost =
        Arrays.stream(all.incomplete())
            .filter(
                row ->
                    occasion[row] == AllRows.UNKNOWN
                        || (weights.length > 0 && !(weights[row] >= 0)))
            .toArray();
    if (lost.length > 0) {
      warnings.accept(
          "%d rows of %s (first at row %d) have a response, but lack a positive weight or an occasion of the fit. They are left out of the direct estimates too."
              .formatted(lost.length, all.table().source(), all.table().rowNumber(lost[0])));
    }
    double[][] y = Vectors.copy(all.y());
    for (double[] values : y) {
      IntStream.of(lost).forEach(row -> values[row] = Double.NaN);
      IntStream.range(0, weights.length)
          .filter(row -> weights[row] == 0)
          .forEach(row -> values[row] = Double.NaN);
    }
    return y;
  }

  private static Attributes attributes(
      Table table, Columns columns, IntPredicate counts, Consumer<String> warnings) {
    Map<String, Boolean> thresholds = new LinkedHashMap<>(columns.thresholds());
    for (String name : columns.thresholds().keySet()) {
      if (table.find(name).isEmpty()) {
        thresholds.remove(name);
        warnings.accept(
            "%s has no column \"%s\", so the statistics at that threshold have no direct estimate. Add it."
                .formatted(table.source(), name));
      }
    }
    return Attributes.of(table, columns.members(), thresholds, counts);
  }

  /** A row is a unit of its own, unless an id follows it over the occasions. */
  private static int[] units(AllRows all, Columns columns, int occasions) {
    int[] units = IntStream.range(0, all.table().rows()).toArray();
    String unit = columns.unit();
    if (unit != null && occasions > 1 && all.table().find(unit).isPresent()) {
      int[] rows = all.having(List.of(unit));
      int[] ids = ids(all, columns, unit, rows);
      IntStream.range(0, rows.length).forEach(i -> units[rows[i]] = units.length + ids[i]);
    }
    return units;
  }

  private static int[] ids(AllRows all, Columns columns, String unit, int[] rows) {
    return Levels.of(
            Stream.concat(columns.groupings().stream(), Stream.of(unit)).toList(),
            all.table().select(rows))
        .codes();
  }

  /** A unit that the fitted rows repeat is refused before this. */
  private static void warnOfRepeats(
      AllRows all, Columns columns, int[] occasion, Consumer<String> warnings) {
    String unit = columns.unit();
    int[] incomplete = all.incomplete();
    if (unit == null || incomplete.length == 0) {
      return;
    }
    int[] rows =
        all.having(
            IntStream.concat(Arrays.stream(all.fitted()), Arrays.stream(incomplete)).toArray(),
            List.of(unit));
    int[] ids = ids(all, columns, unit, rows);
    record Key(int id, int occasion) {}
    Set<Key> seen = new HashSet<>();
    int[] repeats =
        IntStream.range(0, rows.length)
            .filter(
                i ->
                    occasion[rows[i]] != AllRows.UNKNOWN
                        && !seen.add(new Key(ids[i], occasion[rows[i]])))
            .map(i -> rows[i])
            .toArray();
    if (repeats.length > 0) {
      warnings.accept(
          "%d rows of %s (first at row %d) lack a covariate and repeat another row's \"%s\". The direct estimates count those units twice: remove the rows, or correct the ids."
              .formatted(
                  repeats.length, all.table().source(), all.table().rowNumber(repeats[0]), unit));
    }
  }

  private static double[] weights(AllRows all, String name) {
    Column fitted = all.table().select(all.fitted()).column(name);
    fitted.requireComplete();
    double[] weights = fitted.numbers();
    fitted.refuse(
        row -> weights[row] < 0,
        row ->
            "is negative. A weight is the number of units that this one stands for: correct it.");
    if (Arrays.stream(weights).noneMatch(weight -> weight > 0)) {
      throw new InputException(
          "Every row of %s that has a response has a weight of 0 in \"%s\". Name another column."
              .formatted(all.table().source(), name));
    }
    return all.table().column(name).numbers();
  }
}
