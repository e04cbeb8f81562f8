package dev.canvass.design;

import dev.canvass.formula.Levels;
import dev.canvass.math.Vectors;
import dev.canvass.sample.AllRows;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.HashSet;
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
 * @param cluster each row's {@link SampleTable#samplingUnits sampling unit}
 * @param occasion each row's, or {@link AllRows#UNKNOWN}
 * @param weights empty if there are none
 * @param y {@code [response][row]}; NaN where a direct estimate cannot use it
 * @param trials as {@link Sample#trials}
 */
public record SampleDesign(
    int[] cluster, int[] occasion, double[] weights, double[][] y, double[][] trials) {
  public static SampleDesign of(
      SampleTable sample, @Nullable String weight, Consumer<String> warnings) {
    AllRows all = sample.all();
    Table table = all.table();

    int[] occasion = all.occasions(sample.roles(), sample.sample());
    double[] weights = weight == null ? new double[0] : weights(sample, weight);
    double[][] y = Vectors.copy(all.y());
    IntPredicate unusable =
        row -> occasion[row] == AllRows.UNKNOWN || (weight != null && !(weights[row] > 0));
    int[] lost = Arrays.stream(all.incomplete()).filter(unusable).toArray();
    if (lost.length > 0) {
      warnings.accept(
          "%d rows of %s (first at row %d) have a response, but lack a positive weight or an occasion of the fit. They are left out of the direct estimates too."
              .formatted(lost.length, table.source(), table.rowNumber(lost[0])));
    }
    for (double[] values : y) {
      IntStream.of(lost).forEach(row -> values[row] = Double.NaN);
    }
    warnOfRepeats(sample, occasion, warnings);
    return new SampleDesign(
        Levels.of(sample.samplingUnits().columns(), table).codes(),
        occasion,
        weights,
        y,
        all.trials());
  }

  /** A unit that the fitted rows repeat is refused before this. */
  private static void warnOfRepeats(SampleTable sample, int[] occasion, Consumer<String> warnings) {
    AllRows all = sample.all();
    String unit = sample.roles().unit();
    int[] incomplete = all.incomplete();
    if (unit == null || incomplete.length == 0) {
      return;
    }
    int[] rows =
        all.having(
            IntStream.concat(Arrays.stream(all.fitted()), Arrays.stream(incomplete)).toArray(),
            unit);
    int[] ids =
        Levels.of(
                Stream.concat(
                        sample.roles().withoutOccasion(sample.groups().columns()).stream(),
                        Stream.of(unit))
                    .toList(),
                all.table().select(rows))
            .codes();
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

  private static double[] weights(SampleTable sample, String name) {
    Column fitted = sample.table().column(name);
    fitted.requireComplete();
    double[] weights = fitted.numbers();
    fitted.refuse(
        row -> weights[row] <= 0,
        row ->
            "is not positive. A weight is the number of units that this one stands for: correct"
                + " it.");
    return sample.all().table().column(name).numbers();
  }
}
