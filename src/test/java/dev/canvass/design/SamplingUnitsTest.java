package dev.canvass.design;

import static dev.canvass.design.DirectRun.assertCell;
import static dev.canvass.design.DirectRun.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Design;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Stochastic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What counts as one draw: trials, rows without weight, and the guess where no design is given. */
final class SamplingUnitsTest {
  private static final Columns SAMPLE = VillageSample.of(7, 2);
  private static final String ESTIMATES =
      "weight = 'w'; occasion = 'year'; [[estimate]]; statistic = ['mean', 'total']; by = '%s'; ";

  @TempDir private Path folder;

  private Map<String, Csv> rows(Columns sample, String right, String by, String more) {
    return DirectRun.rows(
        folder, sample, "formula = 'y ~ " + right + "'; " + ESTIMATES.formatted(by) + more);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "strata = 'stratum'; fpc = 'units'",
        "strata = 'village'; calibrated = '~ sex + x'",
        "strata = 'stratum'; psu = 'village'; fpc = ['villages', 'units']"
      })
  void trialsAreDrawnOneByOne(String design) {
    Columns counts =
        SAMPLE
            .with("units", row -> 500)
            .with("n", row -> 1 + row % 5)
            .with("y", row -> row * 7 % 11 % (2 + row % 5));
    List<Integer> parents = new ArrayList<>();
    List<Integer> outcomes = new ArrayList<>();
    for (int row = 0; row < counts.rows(); row++) {
      for (int trial = 0; trial < counts.number("n", row); trial++) {
        parents.add(row);
        outcomes.add(trial < counts.number("y", row) ? 1 : 0);
      }
    }
    Columns units =
        counts.select(parents.stream().mapToInt(row -> row).toArray()).with("y", outcomes::get);
    String more = "[design]; " + design + "; [response.y]; family = 'binomial'; ";
    for (String by : List.of("band", "id")) {
      assertSame(rows(counts, "1", by, more + "trials = 'n'"), rows(units, "1", by, more));
    }
  }

  @Test
  void aRowWithoutWeightIsLikeOneWithoutAnAnswer() {
    IntPredicate nobody = row -> row % 9 == 0 || SAMPLE.text("village", row).equals("v01");
    Columns weightless = SAMPLE.with("w", row -> nobody.test(row) ? 0 : SAMPLE.text("w", row));
    Columns silent = SAMPLE.with("y", row -> nobody.test(row) ? "" : SAMPLE.text("y", row));
    String more =
        "[[estimate]]; statistic = ['quantile', 'gini']; probability = 0.5; by = 'village';"
            + " [design]; ";
    for (String design : List.of("psu = 'village'", "replicates = 'repw'; replicate_scale = 1")) {
      assertSame(
          rows(VillageSample.withJackknife(weightless), "1", "sex", more + design),
          rows(VillageSample.withJackknife(silent), "1", "sex", more + design));
    }
  }

  @Test
  void aWeightedFitFollowsTheRowsThatHaveWeight() {
    IntPredicate nobody = row -> row % 3 == 0 || SAMPLE.text("village", row).equals("v01");
    Columns sample =
        SAMPLE
            .with("w", row -> nobody.test(row) ? 0 : SAMPLE.text("w", row))
            .with("y", row -> SAMPLE.number("y", row) + (nobody.test(row) ? 30 : 0));
    SurveyFit fit =
        Survey.of("y ~ 1 + (1 | village)", sample.data())
            .weight("w")
            .design(Design.of("village").weightedFit())
            .chains(1)
            .warmup(50)
            .draws(400)
            .thin(1)
            .fit();
    double[] mean = Moments.pool(fit.draws("beta[y,(Intercept)]"));
    Stochastic.assertNear(
        "mean",
        Moments.mean(mean),
        DirectRun.rows(folder, sample, "formula = 'y ~ 1'; weight = 'w'; [design]")
            .get("y mean")
            .number("direct"),
        Moments.sd(mean) / Math.sqrt(mean.length));
  }

  @Test
  void weightsOfZeroLeaveTheCheckOfTheDesignWorking() {
    Columns sample = SAMPLE.with("w", row -> row % 20 == 0 ? 0 : SAMPLE.number("y", row));
    SurveyFit fit =
        Survey.of("y ~ 1 + (1 | village)", sample.data())
            .weight("w")
            .chains(1)
            .warmup(50)
            .draws(100)
            .thin(1)
            .fit();
    assertThat(fit.checks()).anyMatch(check -> check.advice().contains("rise with the weights"));
  }

  @Test
  void anInfiniteCountIsNoCorrection() {
    String design = "[design]; strata = 'stratum'; psu = 'village'; ";
    String corrected = design + "fpc = 'villages'";
    Map<String, Csv> plain = rows(SAMPLE, "1", "stratum", design);
    assertSame(rows(SAMPLE.with("villages", row -> "Inf"), "1", "stratum", corrected), plain);
    Columns mixed =
        SAMPLE.with(
            "villages",
            row -> SAMPLE.text("stratum", row).equals("s0") ? "Inf" : SAMPLE.text("villages", row));
    Map<String, Csv> rows = rows(mixed, "1", "stratum", corrected);
    for (String stratum : List.of("s0", "s1")) {
      String name = "y total stratum " + stratum + " 1";
      double unsampled = stratum.equals("s0") ? 1 : 1 - 4 / 13.0;
      assertCell(
          rows, name, "direct_se", Math.sqrt(unsampled) * plain.get(name).number("direct_se"));
    }
    DirectRun.on(folder, mixed, ("formula = 'y ~ 1'; " + corrected).replace("; ", "\n"))
        .refused("is infinite", "Set weight");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          (1 | village/household)                     ; sex     ; village household
          (1 | household) + (1 | village)             ; sex     ; village household
          (1 | stratum/village/household)             ; sex     ; stratum village household
          (1 | village) + (1 | interviewer)           ; sex     ; village interviewer
          (1 | village:year) + (1 | year) + (1 | band); sex     ; village
          (1 | village/household)                     ; village ; household
          (1 | stratum/village/household)             ; stratum ; village household
          (1 | stratum/village/household)             ; village ; household
          """)
  void withoutADesignTheLargestErrorIsTaken(String terms, String by, String units) {
    Columns sample = SAMPLE.with("interviewer", row -> "i" + row % 31);
    List<Map<String, Csv>> designs =
        Stream.of(units.split(" ", -1))
            .map(unit -> rows(sample, "1", by, "[design]; psu = '" + unit + "'"))
            .toList();
    Map<String, Csv> guessed = rows(sample, terms, by, "");
    for (String name : guessed.keySet().stream().filter(each -> each.contains(by)).toList()) {
      double largest =
          designs.stream()
              .mapToDouble(rows -> rows.get(name).number("direct_se"))
              .max()
              .orElseThrow();
      assertThat(largest).isPositive();
      assertCell(guessed, name, "direct_se", largest);
    }
  }

  @Test
  void aDomainThatHappensToHaveOneVillageHasNoError() {
    Columns sample =
        SAMPLE.with("zone", row -> SAMPLE.text("village", row).equals("v01") ? "thin" : "rest");
    Map<String, Csv> rows = rows(sample, "(1 | village/household)", "zone", "");
    assertCell(rows, "y mean zone thin 1", "direct_se", Double.NaN);
    assertThat(rows.get("y mean zone rest 1").number("direct_se")).isPositive();
  }
}
