package dev.canvass.design;

import dev.canvass.formula.Levels;
import dev.canvass.sample.AllRows;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How {@link AllRows} were drawn, and what they answered. A row that the model cannot use counts
 * here like any other.
 *
 * @param cluster each row's {@link SampleTable#samplingUnits sampling unit}
 * @param occasion each row's, or {@link AllRows#UNKNOWN}
 * @param weights empty if there are none
 * @param y {@code [response][row]}; NaN where a direct estimate cannot use it
 */
public record SampleDesign(int[] cluster, int[] occasion, double[] weights, double[][] y) {
  public static SampleDesign of(
      SampleTable sample, @Nullable String weight, Consumer<String> warnings) {
    AllRows all = sample.all();
    Table table = all.table();
    List<String> responses = sample.roles().formula().responses();
    int[] occasion = all.occasions(sample.roles(), sample.sample());
    double[] weights = weight == null ? new double[0] : weights(sample, weight);
    double[][] y =
        responses.stream().map(name -> table.column(name).numbers()).toArray(double[][]::new);
    IntPredicate unusable =
        row -> occasion[row] == AllRows.UNKNOWN || (weight != null && !(weights[row] > 0));
    int[] lost = Arrays.stream(all.incomplete(sample.roles())).filter(unusable).toArray();
    if (lost.length > 0) {
      warnings.accept(
          "%d rows of %s (first at row %d) have a response, but lack a positive weight or an occasion of the fit. They are left out of the direct estimates too."
              .formatted(lost.length, table.source(), table.rowNumber(lost[0])));
    }
    for (double[] values : y) {
      IntStream.of(lost).forEach(row -> values[row] = Double.NaN);
    }
    return new SampleDesign(
        Levels.of(sample.samplingUnits().columns(), table).codes(), occasion, weights, y);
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
