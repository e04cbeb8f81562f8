package dev.canvass.design;

import static dev.canvass.design.DirectRun.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms in which files hold replicate weights, against the plain form of the same design. */
final class ReplicatesTest {
  private static final int COUNT = VillageSample.STRATA * VillageSample.VILLAGES;
  private static final Columns SAMPLE = VillageSample.of(1, 1);
  private static final Columns PLAIN = VillageSample.withJackknife(SAMPLE);
  private static final String MODEL =
      "formula = 'y ~ 1'; weight = 'w'; [[estimate]]; statistic = ['mean', 'total']; by = 'sex';"
          + " [design]; replicates = '^repw'; replicate_scale = 0.75; replicate_centre ="
          + " 'estimate'";

  @TempDir private Path folder;

  private Run run(Columns sample) {
    return DirectRun.on(folder, sample, MODEL.replace("; ", "\n"));
  }

  private void assertSameAsPlain(Columns sample) {
    assertSame(DirectRun.rows(run(sample)), DirectRun.rows(run(PLAIN)));
  }

  /** A mean weight of 15 times the unit. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1.0 / 15, 1.0 / 12, 1e-6})
  void factorsAreMultipliedByTheWeights(double unit) {
    Columns scaled = SAMPLE.with("w", row -> unit * SAMPLE.number("w", row));
    Columns factors =
        VillageSample.withSeries(
            scaled, "repw", COUNT, (r, row) -> VillageSample.jackknife(SAMPLE, r, row));
    assertSame(
        DirectRun.rows(run(factors)), DirectRun.rows(run(VillageSample.withJackknife(scaled))));
  }

  @Test
  void wholeWeightsInOtherUnitsDoNotPassForFactors() {
    Columns normalised = SAMPLE.with("w", row -> SAMPLE.number("w", row) / 15);
    run(VillageSample.withJackknife(normalised).with("w", row -> SAMPLE.text("w", row)))
        .refused("0.067 times", "in the same units");
  }

  @Test
  void flagsAndACopyOfTheWeightsAreLeftOut() {
    assertThat(run(PLAIN).err()).isEmpty();
    assertThat(run(PLAIN.with("repw", row -> 1)).err()).contains("also matches \"repw\"");
    assertSameAsPlain(PLAIN.with("repw", row -> 1));
    assertSameAsPlain(PLAIN.with("repw_flag", row -> row % 3 == 0 ? "" : row % 2));
    assertSameAsPlain(PLAIN.with("repw_kind", row -> row % 2 == 0 ? "own" : "imputed"));
    assertSameAsPlain(PLAIN.with("repw_full", row -> PLAIN.text("w", row)));
  }

  @Test
  void theSeriesOfAnotherWeightIsLeftOut() {
    assertSameAsPlain(
        VillageSample.withSeries(
            PLAIN, "repwh", COUNT, (r, row) -> 15 * VillageSample.jackknife(SAMPLE, r, row)));
  }

  @Test
  void twoSeriesOfTheSameWeightAreRefusedUnlessEachColumnHasAScale() {
    Columns twice =
        VillageSample.withSeries(
            PLAIN, "repwb", COUNT, (r, row) -> PLAIN.number("repw" + (r + 1), row));
    run(twice).refused("more than one series", "\"repw1\", \"repwb1\"", "Narrow the pattern");
    String each = MODEL.replace("0.75", "[" + "0.375, ".repeat(2 * COUNT) + "]");
    assertSame(DirectRun.rows(folder, twice, each), DirectRun.rows(run(PLAIN)));
  }

  @Test
  void aStrayColumnWithinTheSeriesIsRefused() {
    run(PLAIN.with("repw0", row -> 1)).refused("\"repw0\"", "cannot be a replicate");
    run(PLAIN.with("repw13", row -> 150 + row)).refused("\"repw13\"", "cannot be a replicate");
  }

  /** The factors of a village's rows differ by up to a fifth, as after a new calibration. */
  @ParameterizedTest
  @ValueSource(strings = {"jackknife", "fay", "bootstrap"})
  void aBlurredUnitIsStillOneUnit(String method) {
    RandomGenerator random = Simulation.random(2);
    int count = method.equals("jackknife") ? COUNT : 40;
    double[][] drawn = new double[count][COUNT];
    for (double[] replicate : drawn) {
      Arrays.setAll(
          replicate, v -> method.equals("fay") ? 0.5 + random.nextInt(2) : 2 * random.nextInt(2));
    }
    Columns blurred =
        VillageSample.withSeries(
            SAMPLE.with("pair", row -> row / 20),
            "repw",
            count,
            (r, row) ->
                SAMPLE.number("w", row)
                    * random.nextDouble(0.9, 1.1)
                    * (method.equals("jackknife")
                        ? VillageSample.jackknife(SAMPLE, r, row)
                        : drawn[r][row / 10]));
    for (String by : List.of("village", "pair")) {
      assertThat(DirectRun.rows(folder, blurred, MODEL.replace("sex", by)).values())
          .filteredOn(row -> row.text("by").equals(by) && row.text("statistic").equals("mean"))
          .isNotEmpty()
          .allMatch(row -> row.text("direct_se").isEmpty() == by.equals("village"));
    }
  }

  /** Recalibration gives the replicates' matrix the full rank of 12. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void degreesOfFreedomAreTheUnitsLessTheStrata(double blur) {
    RandomGenerator random = Simulation.random(3);
    double[][] factors = new double[COUNT][SAMPLE.rows()];
    for (int r = 0; r < COUNT; r++) {
      int replicate = r;
      Arrays.setAll(
          factors[r],
          row ->
              VillageSample.jackknife(SAMPLE, replicate, row) * (1 + blur * random.nextGaussian()));
    }
    ReplicateUnits units =
        new ReplicateUnits(Vectors.ones(SAMPLE.rows()), factors, Vectors.ones(COUNT));
    assertThat(units.degreesOfFreedom(IntStream.range(0, SAMPLE.rows()).toArray()))
        .isCloseTo(COUNT - VillageSample.STRATA, within(1e-9 + 5 * blur));
  }

  @Test
  void thousandsOfSamplingUnitsAreToldApart() {
    int[] units = IntStream.range(0, 6000).map(row -> row / 3).toArray();
    RandomGenerator random = Simulation.random(1);
    double[][] factors = new double[80][];
    Arrays.setAll(factors, r -> Vectors.pick(random.doubles(2000, 0.5, 1.5).toArray(), units));
    ReplicateUnits found =
        new ReplicateUnits(Vectors.ones(units.length), factors, Vectors.ones(factors.length));
    assertThat(found.codes(IntStream.range(0, units.length).toArray())).isEqualTo(units);
  }
}
