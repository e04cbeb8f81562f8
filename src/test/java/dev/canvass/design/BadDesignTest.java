package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each refusal names its cause and a remedy. */
final class BadDesignTest {
  private static final Columns SAMPLE =
      Columns.of(
              List.of("stratum", "village", "villages", "homes", "w", "persons", "y"),
              IntStream.range(0, 8)
                  .mapToObj(row -> List.of(row < 4 ? "a" : "b", row / 2 % 2, 10, 5, 12, 2, row))
                  .toList())
          .with("repw1", row -> row / 2 % 2 * 24)
          .with("repw2", row -> 24 - row / 2 % 2 * 24);

  private static final String STAGES =
      "strata = 'stratum'; psu = 'village'; fpc = ['villages', 'homes']; [population]; members ="
          + " 'persons'";
  private static final String REPLICATES = "replicates = '^repw'; replicate_scale = 0.5";

  @TempDir private Path folder;

  private Run run(Columns sample, String design) {
    return DirectRun.on(
        folder, sample, "formula = 'y ~ 1'\nweight = 'w'\n[design]\n" + design.replace("; ", "\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          villages | 11  | second population count for stratum "a", which also has 10 | Correct it
          homes    | 6   | second population count for sampling unit "a:0"            | Correct it
          stratum  | ''  | missing         | fill it in
          village  | ''  | missing         | fill it in
          villages | ''  | missing         | fill it in
          w        | ''  | missing         | fill it in
          w        | -1  | is negative     | correct it
          persons  | 1.5 | is fractional   | An equivalence scale belongs in the response
          persons  | -1  | is negative     | Correct it
          persons  | ''  | is missing      | Fill in
          """)
  void aBadCellIsPlaced(String column, String value, String cause, String remedy) {
    run(SAMPLE.withCell(column, 1, value), STAGES)
        .refused("row 3, column \"" + column + '"', cause, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          replicates = 'repw('; replicate_scale = 1        | not a regular expression | such as "^repw"
          replicates = 'repw1'; replicate_scale = 1        | matches 1 of the columns | Give a pattern
          replicates = 'repw'                              | needs "replicate_scale"  | for a jackknife
          replicates = 'repw'; replicate_scale = -1        | line 6: replicate_scale  | a positive number
          replicates = 'repw'; replicate_scale = 0         | line 6: replicate_scale  | a positive number
          replicates = 'repw'; replicate_scale = [1, 1, 1] | has 3 numbers            | one for each
          replicates = 'repw'; replicate_scale = 1; replicate_centre = 'mse' | mse    | estimate
          replicates = 'repw'; replicate_scale = 1; strata = 'stratum' | cannot be combined | Remove
          replicate_scale = 1                              | needs "replicates"       | Add a line
          fpc = ['villages', 'homes']                      | fpc names 2 columns      | in psu
          calibrated = 'stratum'                           | without a left side      | such as "~ sex
          calibrated = '~ .'                               | no dot                   | such as "~ sex
          calibrated = '~ stratun'                         | no column "stratun"      | "stratum"
          psu = 'vilage'                                   | no column "vilage"       | "village"
          """)
  void aBadSettingIsNamed(String design, String cause, String remedy) {
    run(SAMPLE, design).refused(cause, remedy);
  }

  @Test
  void aCorrectionCannotBeSmallerThanTheSample() {
    run(SAMPLE.with("homes", row -> 1), STAGES)
        .refused("smaller than the sample: 2 sampling units were drawn from sampling unit \"a:0\"");
    run(SAMPLE.with("villages", row -> 0.2), STAGES)
        .refused("smaller than the sample", "not the sampling fraction", "Correct it");
  }

  @Test
  void replicatesMustBeOnTheWeightsScale() {
    run(SAMPLE.withCell("repw2", 1, ""), REPLICATES).refused("row 3", "is missing", "with 0");
    run(SAMPLE.with("w", row -> 144), REPLICATES).refused("0.083 times", "in the same units");
    DirectRun.on(folder, SAMPLE, "formula = 'y ~ 1'\n[design]\n" + REPLICATES.replace("; ", "\n"))
        .refused("needs the full sample's weights", "Set weight");
  }

  @Test
  void weightsCannotAllBeZero() {
    run(SAMPLE.with("w", row -> 0), STAGES).refused("has a weight of 0", "Name another column");
  }

  @Test
  void calibrationNeedsItsVariablesAndTheWeights() {
    run(SAMPLE.withCell("persons", 1, ""), "calibrated = '~ persons'")
        .refused("row 3", "calibrated names it");
    DirectRun.on(folder, SAMPLE, "formula = 'y ~ 1'\n[design]\ncalibrated = '~ stratum'")
        .refused("needs the calibrated weights", "Set weight");
  }

  @Test
  void inequalityOfNegativeValuesIsWarnedOf() {
    String gini = "[[estimate]]; statistic = 'gini'";
    assertThat(run(SAMPLE, gini).succeeded().err()).isEmpty();
    assertThat(run(SAMPLE.withCell("y", 1, -9), gini).succeeded().err())
        .contains("\"y\" has negative values", "empty those cells");
  }
}
