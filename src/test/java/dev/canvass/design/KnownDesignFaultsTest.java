package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference inputs whose direct estimates are known from R's survey package. */
final class KnownDesignFaultsTest {
  @TempDir private Path folder;

  private static Run direct(String fault) {
    return Run.canvass("direct", Needs.shared("faults/" + fault + "/model.toml"));
  }

  @ParameterizedTest
  @CsvSource({
    "replicate-pattern-too-wide, y total, direct_se, 54580477, 0.5",
    "replicates-factors, y mean, direct_se, 3.711, 0.0005",
    "zero-weights, y mean, direct, 118.4, 0.05",
    "zero-weights, y mean, direct_se, 1.205, 0.0005",
    "zero-weights, y total, direct, 96949954, 0.5",
    "zero-weights, y total, direct_se, 3807709, 0.5",
    "normalised-weights-totals, y total, direct, 53209, 0.5"
  })
  void theFigureIsRight(String fault, String name, String column, double right, double rounding) {
    assertThat(DirectRun.rows(direct(fault)).get(name).number(column))
        .isCloseTo(right, within(rounding));
  }

  @Test
  void areasOfOneRecalibratedUnitHaveNoStandardError() {
    assertThat(DirectRun.rows(direct("replicates-recalibrated")).values())
        .filteredOn(row -> row.text("by").equals("area"))
        .hasSize(12)
        .allMatch(row -> row.text("direct_se").isEmpty() && row.text("unreliable").equals("TRUE"));
  }

  /** R's 0.714 regresses with the weights before calibration, which the file does not have. */
  @Test
  void calibratedWeightsCanBeDeclared() {
    Columns sample = Columns.read(Needs.shared("faults/calibrated-weights/sample.csv"));
    String model = "formula = 'y ~ 1'; weight = 'w'; [design]; psu = 'area'; calibrated = '~ x'";
    assertThat(DirectRun.rows(folder, sample, model).get("y mean").number("direct_se"))
        .isCloseTo(0.714, within(0.001));
  }

  @Test
  void aBenchmarkToDirectTotalsScalesNormalisedWeights() {
    Path model = Needs.shared("faults/normalised-weights-totals/benchmark.toml");
    SurveyFit fit = Survey.read(model).asWritten().chains(1).warmup(50).draws(50).thin(1).fit();
    assertThat(fit.estimate("total[y]").direct()).isCloseTo(53_209, within(0.5));
    assertThat(fit.estimate("total[y]").estimate()).isCloseTo(53_209, within(0.5));
  }
}
